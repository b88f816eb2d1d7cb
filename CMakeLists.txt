cmake_minimum_required(VERSION 3.22)

file(READ sdk/include/scan39/version.h version_header)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sdk/include/scan39/version.h)
string(REGEX MATCH "_MAJOR ([0-9]+)[^0-9]+39_VERSION_MINOR ([0-9]+)[^0-9]+39_VERSION_PATCH ([0-9]+)" _
  "${version_header}")
project(scan39 VERSION ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3}
  DESCRIPTION "Code 39 reader for live camera streams" LANGUAGES C CXX)

# The C++ structs grow with each minor version, so programs must be built again. The C API keeps its ABI.
set(scan39_cxx_soversion ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

option(BUILD_SHARED_LIBS "Build shared libraries" ${PROJECT_IS_TOP_LEVEL})
option(SCAN39_OPENCV "Build scan39::opencv" ON)
option(SCAN39_PROGRAMS "Build the programs and samples (needs SCAN39_OPENCV)" ${PROJECT_IS_TOP_LEVEL})
option(SCAN39_C "Build scan39::c" ON)
option(SCAN39_INSTALL "Add the rules for cmake --install and cpack" ${PROJECT_IS_TOP_LEVEL})
option(SCAN39_TESTS "Build the tests" OFF)
option(SCAN39_BENCH "Build the benchmarks" OFF)
option(SCAN39_FUZZ "Build the fuzzers (needs Clang; see scripts/fuzz.sh)" OFF)
option(SCAN39_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(SCAN39_GSTREAMER AUTO CACHE STRING "Build the GStreamer element: ON, OFF, or AUTO where it can be built")
endif()

if((CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11) OR
   (CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14))
  message(FATAL_ERROR "scan39 needs GCC 11, Clang 14 or newer, and this is "
                      "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}.")
endif()

if(WIN32)
  set(CMAKE_SHARED_LIBRARY_PREFIX "")  # The same names from MinGW as from MSVC, which C# relies on.
endif()
set(scan39_cxx_runtime stdc++)
if(APPLE)
  set(scan39_cxx_runtime c++)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Exports.cmake)
include(cmake/Warnings.cmake)

add_subdirectory(sdk)
add_subdirectory(samples/scenes)
if(SCAN39_OPENCV)
  include(cmake/Scan39OpenCV.cmake)
  add_subdirectory(sdk/opencv)
  if(SCAN39_PROGRAMS)
    add_subdirectory(samples)
  endif()
endif()
add_subdirectory(bindings)
if(SCAN39_INSTALL)
  include(cmake/Install.cmake)
elseif(NOT PROJECT_IS_TOP_LEVEL)
  # A project that includes scan39 builds only the parts that it links.
  set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()
if(SCAN39_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SCAN39_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(SCAN39_BENCH)
  add_subdirectory(bench)
  add_subdirectory(sdk/training)
endif()
