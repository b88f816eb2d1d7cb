# The objects stand apart from the library so that tests and benchmarks can reach the hidden stages.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
if(WASI)
  # The browser's module only reads, and on one thread.
  list(FILTER core_sources EXCLUDE REGEX "/src/(grade/|print/|pipeline/(pipeline|scheduler|cycle_queue)\\.|support/(workers|cpu_quota)\\.)")
endif()
add_library(scan39_objects OBJECT ${core_sources})
scan39_set_warnings(scan39_objects)
target_include_directories(scan39_objects PUBLIC include src PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
if(NOT SCAN39_WEIGHTS)  # ./dev train names a folder of its own.
  set(SCAN39_WEIGHTS ${CMAKE_CURRENT_SOURCE_DIR}/src/score/weights)
endif()
foreach(network gate survey glance close_look)
  scan39_embed(${SCAN39_WEIGHTS}/${network}.bin generated/weights/${network}.inc)
endforeach()
target_link_libraries(scan39_objects PUBLIC scan39_dependencies INTERFACE ${scan39_fetched_objects})
target_compile_features(scan39_objects PUBLIC cxx_std_20)
target_compile_definitions(scan39_objects PRIVATE SCAN39_VERSION_TEXT="${PROJECT_VERSION}")
scan39_mark_dll(scan39_objects SCAN39_BUILDING_CORE_DLL)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS src/*_kernels.cpp)
if(NOT MSVC)
  target_compile_options(scan39_objects PRIVATE -fno-math-errno -ffp-contract=off)
  # The plain loops beside the kernels are the scalar baseline, so the compiler must leave them scalar.
  set_source_files_properties(${kernel_sources} PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC would otherwise work out all products of a tile before it adds any, and run out of registers.
  set_property(SOURCE src/score/network_kernels.cpp APPEND PROPERTY COMPILE_OPTIONS -fno-tree-ter)
endif()
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "AMD64|x86")
  # GCC does not align the stack for AVX on Windows, yet stores vectors there as if it did (its bug 54412).
  target_compile_options(scan39_objects PUBLIC -Wa,-muse-unaligned-vector-move)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  # Every such processor has NEON. This turns off Highway's run-time choice there, which builds the kernels
  # for the AES extension: GCC then cannot put vectors in a std::array, and a Raspberry Pi 4 lacks it.
  target_compile_definitions(scan39_objects PUBLIC TOOLCHAIN_MISS_SYS_AUXV_H)
endif()
set_target_properties(scan39_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

# TBB is not built for ThreadSanitizer, which would take each hand-over of a task for a race. The one file that
# holds TBB's code is left uninstrumented too, and announces the hand-overs. No report is suppressed.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  set_source_files_properties(src/support/workers.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS SCAN39_THREAD_SANITIZER)
endif()

# Precompiled headers take a third off these builds. The others share their objects through ccache instead.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=" OR CMAKE_CROSSCOMPILING)
  target_precompile_headers(scan39_objects PRIVATE <algorithm> <array> <chrono> <cmath> <functional> <memory>
    <optional> <span> <string> <vector>)
  set_source_files_properties(${kernel_sources} src/support/workers.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endif()

add_library(scan39_core $<TARGET_OBJECTS:scan39_objects> ${scan39_fetched_objects})
add_library(scan39::core ALIAS scan39_core)
scan39_export_only_namespace(scan39_core)
if(UNIX AND NOT APPLE)
  # TBB's threads outlive the last reader, and crash if a host such as Mono unloads their code.
  target_link_options(scan39_core PRIVATE "LINKER:-z,nodelete")
endif()
target_include_directories(scan39_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
get_property(needed TARGET scan39_dependencies PROPERTY INTERFACE_LINK_LIBRARIES)
target_link_libraries(scan39_core PRIVATE ${needed})
target_compile_features(scan39_core PUBLIC cxx_std_20)
set_target_properties(scan39_core PROPERTIES OUTPUT_NAME scan39 EXPORT_NAME core
  VERSION ${PROJECT_VERSION} SOVERSION ${scan39_cxx_soversion})
