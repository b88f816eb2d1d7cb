# Defines the target opencv_<module> for each module named. Debian ships OpenCV's own CMake files only
# with libopencv-dev, which brings in all of OpenCV, so the packages of single modules are accepted too.
function(scan39_find_opencv)
  find_package(OpenCV 4 QUIET COMPONENTS ${ARGN})
  foreach(module IN LISTS ARGN)
    if(TARGET opencv_${module})
      continue()
    endif()
    find_path(SCAN39_OPENCV_${module}_INCLUDE opencv2/${module}.hpp PATH_SUFFIXES opencv4)
    find_library(SCAN39_OPENCV_${module}_LIBRARY opencv_${module})
    mark_as_advanced(SCAN39_OPENCV_${module}_INCLUDE SCAN39_OPENCV_${module}_LIBRARY)
    if(NOT SCAN39_OPENCV_${module}_INCLUDE OR NOT SCAN39_OPENCV_${module}_LIBRARY)
      message(FATAL_ERROR "OpenCV's ${module} module was not found. Install it (on Debian, "
                          "libopencv-${module}-dev), or build scan39 with -DSCAN39_OPENCV=OFF.")
    endif()
    add_library(opencv_${module} UNKNOWN IMPORTED)
    set_target_properties(opencv_${module} PROPERTIES
      IMPORTED_LOCATION ${SCAN39_OPENCV_${module}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${SCAN39_OPENCV_${module}_INCLUDE})
  endforeach()
endfunction()
