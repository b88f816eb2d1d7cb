find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_library(ZINT_LIBRARY zint REQUIRED)

add_library(scan39_bench_common STATIC common/families.cpp common/foreign.cpp)
scan39_set_warnings(scan39_bench_common)
target_include_directories(scan39_bench_common PUBLIC .)
target_link_libraries(scan39_bench_common PUBLIC scan39_scenes PRIVATE ${ZINT_LIBRARY})

# The programs only drive the library, so they are compiled for a quick build.
function(scan39_add_bench name)
  add_executable(${name}_bench ${ARGN})
  scan39_set_warnings(${name}_bench)
  target_compile_options(${name}_bench PRIVATE -O1)
  target_link_libraries(${name}_bench PRIVATE scan39_bench_common scan39_objects)
endfunction()

scan39_add_bench(families reading/families_bench.cpp)
target_link_libraries(families_bench PRIVATE CLI11::CLI11)
scan39_add_bench(hints reading/hints_bench.cpp)
target_link_libraries(hints_bench PRIVATE CLI11::CLI11)
scan39_add_bench(read_rate reading/read_rate_bench.cpp reading/chart.cpp)
if(SCAN39_OPENCV)
  scan39_find_opencv(core imgproc imgcodecs)
  scan39_add_bench(stage_picture reading/stage_picture_bench.cpp)
  target_link_libraries(stage_picture_bench PRIVATE opencv_core opencv_imgproc opencv_imgcodecs)
endif()
scan39_add_bench(speed speed/speed_bench.cpp speed/frames.cpp speed/stages.cpp speed/streams.cpp
  speed/worst_frames.cpp)
target_link_libraries(speed_bench PRIVATE benchmark::benchmark)
scan39_add_bench(memory speed/memory_bench.cpp)

add_subdirectory(stream)
