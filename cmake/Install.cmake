# cmake --install: libraries, headers, programs, and the files for find_package and pkg-config. Every path in
# them is relative, so the prefix can be chosen at install time and moved afterwards.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/scan39)

# All that is installed, without tests or samples.
add_custom_target(scan39_installed)

# Lets a target that is installed in `directory` find the libraries of its own prefix.
function(scan39_prepare_install target directory)
  add_dependencies(scan39_installed ${target})
  cmake_path(ABSOLUTE_PATH directory BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${directory} OUTPUT_VARIABLE to_libraries)
  if(BUILD_SHARED_LIBS AND APPLE)
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH "@loader_path/${to_libraries}")
  elseif(BUILD_SHARED_LIBS AND NOT WIN32)  # Windows looks beside the program, where the DLLs are installed.
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH "$ORIGIN/${to_libraries}")
  endif()
endfunction()

# scan39_install_library(COMPONENT INCLUDE_DIRECTORY DESCRIPTION [REQUIRES ...] [LIBS ...] [CFLAGS ...])
# The last three are for pkg-config.
function(scan39_install_library component include_directory description)
  cmake_parse_arguments(PARSE_ARGV 3 pc "" "" "REQUIRES;LIBS;CFLAGS")
  set(target scan39_${component})
  scan39_prepare_install(${target} ${CMAKE_INSTALL_LIBDIR})
  install(TARGETS ${target} EXPORT ${target} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${target} NAMESPACE scan39:: FILE scan39-${component}-targets.cmake DESTINATION ${package_dir})
  install(DIRECTORY ${include_directory}/ TYPE INCLUDE)

  get_target_property(name ${target} OUTPUT_NAME)
  set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR BASE_DIRECTORY ${pc_dir} OUTPUT_VARIABLE to_headers)
  list(JOIN pc_REQUIRES ", " requires)
  list(JOIN pc_LIBS " " libs)
  list(JOIN pc_CFLAGS " " cflags)
  configure_file(cmake/scan39.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

# A static library is of no use without what it needs, so that is listed even without pkg-config --static.
if(BUILD_SHARED_LIBS)
  scan39_install_library(core sdk/include "${PROJECT_DESCRIPTION}")
  set(c_needs "")
else()
  string(TOLOWER "${scan39_found}" found_modules)
  list(TRANSFORM found_modules REPLACE "^hwy$" libhwy)
  scan39_install_library(core sdk/include "${PROJECT_DESCRIPTION}"
    REQUIRES ${found_modules} LIBS -l${scan39_cxx_runtime} -lm -pthread)
  set(c_needs REQUIRES scan39)
endif()

if(TARGET scan39_c)
  scan39_install_library(c bindings/c/include "The C API of scan39" ${c_needs})
endif()

if(TARGET scan39_opencv)
  # OpenCV's own opencv4.pc would link all of OpenCV, and Debian ships it only with all of OpenCV.
  get_target_property(opencv_libraries scan39_opencv INTERFACE_LINK_LIBRARIES)
  list(FILTER opencv_libraries INCLUDE REGEX "^opencv_")
  list(TRANSFORM opencv_libraries REPLACE "^opencv_" "" OUTPUT_VARIABLE opencv_modules)
  list(TRANSFORM opencv_libraries PREPEND -l)
  if(NOT BUILD_SHARED_LIBS)
    get_property(part_flags TARGET scan39_opencv PROPERTY SCAN39_PART_FLAGS)
    list(APPEND opencv_libraries ${part_flags})
  endif()
  scan39_find_opencv(core)
  get_target_property(opencv_flags opencv_core INTERFACE_INCLUDE_DIRECTORIES)
  list(TRANSFORM opencv_flags PREPEND -isystem)  # Its headers draw warnings in C++20.
  scan39_install_library(opencv sdk/opencv/include "cv::Mat views, capture and overlays for scan39"
    REQUIRES scan39 LIBS ${opencv_libraries} CFLAGS ${opencv_flags})
  get_property(modules TARGET scan39_opencv PROPERTY SCAN39_MODULES)
  foreach(module IN LISTS modules)
    scan39_prepare_install(${module} ${CMAKE_INSTALL_LIBDIR})
    install(TARGETS ${module} DESTINATION ${CMAKE_INSTALL_LIBDIR})
  endforeach()
  install(FILES cmake/Scan39OpenCV.cmake DESTINATION ${package_dir})
endif()

if(TARGET scan39_gstreamer)
  scan39_prepare_install(scan39_gstreamer ${CMAKE_INSTALL_LIBDIR}/gstreamer-1.0)
  install(TARGETS scan39_gstreamer DESTINATION ${CMAKE_INSTALL_LIBDIR}/gstreamer-1.0)
endif()

foreach(program IN ITEMS scan39_cli scan39_viewer)
  if(TARGET ${program})
    scan39_prepare_install(${program} ${CMAKE_INSTALL_BINDIR})
    install(TARGETS ${program})
  endif()
endforeach()

if(TARGET scan39_cli AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  install(FILES sdk/programs/serve/serve.toml DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/scan39)
  set(scan39_unit ${PROJECT_SOURCE_DIR}/sdk/programs/serve/scan39.service)
endif()

configure_file(cmake/scan39Config.cmake.in package/scan39Config.cmake @ONLY)
write_basic_package_version_file(package/scan39ConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/scan39 RENAME copyright)

if(PROJECT_IS_TOP_LEVEL AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  include(cmake/Deb.cmake)
endif()
