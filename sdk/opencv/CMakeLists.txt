scan39_find_opencv(core imgproc imgcodecs videoio)

file(GLOB_RECURSE opencv_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(scan39_opencv ${opencv_sources})
add_library(scan39::opencv ALIAS scan39_opencv)
scan39_set_warnings(scan39_opencv)
scan39_export_only_namespace(scan39_opencv)
target_include_directories(scan39_opencv PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(scan39_opencv PRIVATE src)
target_link_libraries(scan39_opencv
  PUBLIC scan39::core opencv_core opencv_imgproc opencv_imgcodecs opencv_videoio)
set_target_properties(scan39_opencv PROPERTIES OUTPUT_NAME scan39-opencv EXPORT_NAME opencv
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
