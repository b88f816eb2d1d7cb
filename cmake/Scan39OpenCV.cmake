# Defines the target opencv_<module> for each module named. Debian ships OpenCV's own CMake files only
# with libopencv-dev, which brings in all of OpenCV, so the packages of single modules are accepted too.
function(scan39_find_opencv)
  # OpenCV's files accept only the major version that is asked for, so none is.
  find_package(OpenCV QUIET COMPONENTS ${ARGN})
  if(OpenCV_FOUND AND OpenCV_VERSION VERSION_LESS 4.5)
    message(FATAL_ERROR "scan39 needs OpenCV 4.5 or newer, and found ${OpenCV_VERSION} in ${OpenCV_DIR}. Point "
                        "OpenCV_DIR at another, or build scan39 with -DSCAN39_OPENCV=OFF.")
  endif()
  foreach(module IN LISTS ARGN)
    if(TARGET opencv_${module})
      continue()
    endif()
    find_path(SCAN39_OPENCV_${module}_INCLUDE opencv2/${module}.hpp PATH_SUFFIXES opencv4 opencv5)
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
