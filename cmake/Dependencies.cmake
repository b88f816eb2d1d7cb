# Highway and oneTBB: the system's, or else a pinned release, which is compiled into scan39's core library so
# that nothing more has to be installed. Defines the target scan39_dependencies, and the list scan39_found of
# the packages that were taken from the system.
include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

set(SCAN39_FETCH AUTO CACHE STRING "Fetch Highway and oneTBB: ON, OFF, or AUTO where they are missing or too old")
add_library(scan39_dependencies INTERFACE)
set(scan39_found "")
set(scan39_fetched_objects "")

# scan39_find_or_fetch(PACKAGE LEAST_VERSION TARGET DEBIAN_PACKAGE URL SHA256)
# Sets `sources` to the folder of what was fetched, or to nothing.
function(scan39_find_or_fetch package least target debian_package url sha256)
  set(sources "" PARENT_SCOPE)
  set(lack "")
  if(NOT SCAN39_FETCH OR SCAN39_FETCH STREQUAL "AUTO")
    find_package(${package} ${least} QUIET CONFIG)
    if(${package}_FOUND)
      target_link_libraries(scan39_dependencies INTERFACE ${target})
      set(scan39_found ${scan39_found} ${package} PARENT_SCOPE)
      return()
    endif()
    list(REMOVE_DUPLICATES ${package}_CONSIDERED_VERSIONS)
    set(lack "scan39 needs ${package} ${least} or newer, and found none. ")
    if(${package}_CONSIDERED_VERSIONS)
      string(REPLACE "none" "only ${${package}_CONSIDERED_VERSIONS}" lack "${lack}")
    endif()
  endif()
  string(TOUPPER "FETCHCONTENT_SOURCE_DIR_${package}" local_sources)
  if(NOT SCAN39_FETCH)
    message(FATAL_ERROR "${lack}Install it (on Debian, ${debian_package}), or build with -DSCAN39_FETCH=AUTO.")
  elseif(${local_sources})
    message(STATUS "${lack}Building ${package} from ${${local_sources}}")
  else()
    message(NOTICE "${lack}Fetching ${url}. Offline, unpack that into a folder and give -D${local_sources}=FOLDER.")
  endif()
  # The folder does not exist, so the package's own CMake files, with their options and install rules, stay out.
  FetchContent_Declare(${package} URL ${url} URL_HASH SHA256=${sha256} SOURCE_SUBDIR sources-only)
  FetchContent_MakeAvailable(${package})
  FetchContent_GetProperties(${package} SOURCE_DIR folder)
  set(sources ${folder} PARENT_SCOPE)
endfunction()

# scan39_add_fetched(TARGET SOURCE...)
macro(scan39_add_fetched target)
  add_library(${target} OBJECT ${ARGN})
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17 POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${target} PRIVATE $<TARGET_PROPERTY:scan39_dependencies,INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:scan39_dependencies,INTERFACE_COMPILE_DEFINITIONS>)
  list(APPEND scan39_fetched_objects $<TARGET_OBJECTS:${target}>)
endmacro()

scan39_find_or_fetch(hwy 1.0.3 hwy::hwy libhwy-dev
  https://github.com/google/highway/archive/refs/tags/1.0.3.tar.gz
  566fc77315878473d9a6bd815f7de78c73734acdcb745c3dde8579560ac5440e)
if(sources)
  target_include_directories(scan39_dependencies SYSTEM INTERFACE ${sources})
  target_compile_definitions(scan39_dependencies INTERFACE HWY_STATIC_DEFINE)
  # WebAssembly has one instruction set, for which the headers are enough.
  if(NOT WASI)
    scan39_add_fetched(scan39_hwy ${sources}/hwy/targets.cc)
  endif()
endif()

if(WASI)  # It has no threads.
  return()
endif()

scan39_find_or_fetch(TBB 2021.5 TBB::tbb libtbb-dev
  https://github.com/oneapi-src/oneTBB/archive/refs/tags/v2021.8.0.tar.gz
  eee380323bb7ce864355ed9431f85c43955faaae9e9bce35c62b372d7ffd9f8b)
if(sources)
  find_package(Threads REQUIRED)
  target_include_directories(scan39_dependencies SYSTEM INTERFACE ${sources}/include)
  target_link_libraries(scan39_dependencies INTERFACE ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS})
  # The last two stand in for the header that would make a DLL export all of TBB.
  target_compile_definitions(scan39_dependencies INTERFACE __TBB_NO_IMPLICIT_LINKAGE=1
    __TBB_detail__export_H TBB_EXPORT=)
  file(GLOB tbb_sources ${sources}/src/tbb/*.cpp)
  # In one piece it compiles far faster. That leaves no room for its pipelines, which scan39 does not use.
  list(FILTER tbb_sources EXCLUDE REGEX "/parallel_pipeline.cpp$")
  scan39_add_fetched(scan39_tbb ${tbb_sources})
  set_target_properties(scan39_tbb PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # As oneTBB's own build has them for a static library.
  target_compile_definitions(scan39_tbb PRIVATE __TBB_BUILD __TBB_DYNAMIC_LOAD_ENABLED=0
    __TBB_SOURCE_DIRECTLY_INCLUDED=1 $<$<PLATFORM_ID:Darwin>:_XOPEN_SOURCE>)
  target_compile_options(scan39_tbb PRIVATE $<$<CXX_COMPILER_ID:GNU>:-flifetime-dse=1>)
  if(NOT MSVC AND CMAKE_SYSTEM_PROCESSOR MATCHES "AMD64|amd64|i.86|x86")
    target_compile_options(scan39_tbb PRIVATE -mrtm -mwaitpkg)
  endif()
endif()
