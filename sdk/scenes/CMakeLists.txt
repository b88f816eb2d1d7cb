# Draws scenes for the tests, the benchmarks, the fuzzers and the demo. It takes scan39's headers and leaves
# the choice between scan39::core and scan39_objects to whoever links it.
file(GLOB scenes_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(scan39_scenes STATIC EXCLUDE_FROM_ALL ${scenes_sources})
scan39_set_warnings(scan39_scenes)
target_include_directories(scan39_scenes PUBLIC include ${PROJECT_SOURCE_DIR}/sdk/include)
target_compile_features(scan39_scenes PUBLIC cxx_std_20)
# Fused multiply-adds would give other pixels on other processors.
if(NOT MSVC)
  target_compile_options(scan39_scenes PRIVATE -O2 -ftree-vectorize -fno-math-errno -ffp-contract=off)
endif()
set_target_properties(scan39_scenes PROPERTIES POSITION_INDEPENDENT_CODE ON)
