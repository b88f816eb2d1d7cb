# Each NAME_fuzzer.cpp is a libFuzzer target. scripts/fuzz.sh sets the compiler and the sanitizers.
file(GLOB fuzzer_sources CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS fuzzer_sources)
  cmake_path(GET source STEM fuzzer)
  add_executable(${fuzzer} ${source})
  scan39_set_warnings(${fuzzer})
  target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
  target_include_directories(${fuzzer} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${fuzzer} PRIVATE scan39_objects scan39_scenes $<TARGET_NAME_IF_EXISTS:scan39::c>)
endforeach()

# The walk over a picture file's headers is part of scan39::opencv, but needs no OpenCV.
set(opencv_sources ${PROJECT_SOURCE_DIR}/sdk/opencv/src)
target_sources(picture_fuzzer PRIVATE ${opencv_sources}/picture/header.cpp ${opencv_sources}/picture/tiff.cpp)
target_include_directories(picture_fuzzer PRIVATE ${opencv_sources})

# Drawing the input is not what is tested, and would take most of the time.
target_compile_options(scan39_scenes PRIVATE -fno-sanitize=all)
