# cpack: one .deb with all that was built. dpkg-shlibdeps works out the libraries that it depends on.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "The scan39 project" CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "Libraries, headers and programs that read, print and grade Code 39 labels.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(BUILD_SHARED_LIBS)
  # Written here because CPack's own generator trips over the plug-in, which has no SONAME.
  set(control ${PROJECT_BINARY_DIR}/debian)
  math(EXPR next_minor "${PROJECT_VERSION_MINOR} + 1")
  set(from_this "scan39 (>= ${scan39_cxx_soversion})")
  set(only_this "${scan39_cxx_soversion} ${from_this}, scan39 (<< ${PROJECT_VERSION_MAJOR}.${next_minor})")
  file(WRITE ${control}/shlibs
    "libscan39 ${only_this}\nlibscan39-c ${PROJECT_VERSION_MAJOR} ${from_this}\nlibscan39-opencv ${only_this}\n")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/shlibs)
else()
  list(TRANSFORM found_modules REPLACE "^(lib)?(.+)$" "lib\\2-dev" OUTPUT_VARIABLE found_packages)
  list(JOIN found_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
endif()

# Only programs that are built against scan39::opencv need these.
list(TRANSFORM opencv_modules REPLACE "(.+)" "libopencv-\\1-dev" OUTPUT_VARIABLE opencv_packages)
if(TARGET scan39_opencv)
  if(NOT BUILD_SHARED_LIBS)
    get_property(part_packages TARGET scan39_opencv PROPERTY SCAN39_PART_PACKAGES)
    list(APPEND opencv_packages ${part_packages})
  endif()
  list(APPEND opencv_packages poppler-utils)  # And only PDF files need this.
endif()
list(JOIN opencv_packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

if(TARGET scan39_gstreamer)
  pkg_get_variable(CPACK_SCAN39_PLUGINS_TO gstreamer-1.0 pluginsdir)
  set(CPACK_SCAN39_PLUGINS_FROM ${CMAKE_INSTALL_LIBDIR}/gstreamer-1.0)
  list(APPEND CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebPlugin.cmake)
endif()
if(scan39_unit)
  set(CPACK_SCAN39_UNIT ${scan39_unit})
  list(APPEND CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebUnit.cmake)
endif()

include(CPack)
