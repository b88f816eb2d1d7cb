scan39_find_opencv(core imgproc imgcodecs videoio)
find_package(Threads REQUIRED)

# The objects stand apart from the library so that its modules can take those that they need too.
file(GLOB opencv_sources CONFIGURE_DEPENDS src/*.cpp src/capture/*.cpp src/picture/*.cpp)
list(FILTER opencv_sources EXCLUDE REGEX "/opencv_source\\.cpp$")
if(UNIX)
  file(GLOB pipe_sources CONFIGURE_DEPENDS src/capture/pipe/*.cpp)
  list(APPEND opencv_sources ${pipe_sources})
endif()
add_library(scan39_opencv_objects OBJECT ${opencv_sources})
scan39_set_warnings(scan39_opencv_objects)
scan39_mark_dll(scan39_opencv_objects SCAN39_BUILDING_OPENCV_DLL)
target_include_directories(scan39_opencv_objects PUBLIC include src)
target_link_libraries(scan39_opencv_objects PUBLIC scan39::core opencv_core opencv_imgproc)
set_target_properties(scan39_opencv_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

add_library(scan39_opencv $<TARGET_OBJECTS:scan39_opencv_objects>)
add_library(scan39::opencv ALIAS scan39_opencv)
scan39_export_only_namespace(scan39_opencv)
target_include_directories(scan39_opencv PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
# Programs count on getting all four modules of OpenCV from this target, also where it does not load the last two.
target_link_libraries(scan39_opencv
  PUBLIC scan39::core opencv_core opencv_imgproc opencv_imgcodecs opencv_videoio PRIVATE ${CMAKE_THREAD_LIBS_INIT})
set_target_properties(scan39_opencv PROPERTIES OUTPUT_NAME scan39-opencv EXPORT_NAME opencv
  VERSION ${PROJECT_VERSION} SOVERSION ${scan39_cxx_soversion})

include(${PROJECT_SOURCE_DIR}/cmake/Modules.cmake)
scan39_add_part(videoio src/capture/opencv_source.cpp LIBRARIES opencv_videoio)
scan39_add_part(imgcodecs src/picture/decoders/opencv.cpp LIBRARIES opencv_imgcodecs)

include(${PROJECT_SOURCE_DIR}/cmake/OptionalParts.cmake)
scan39_optional_part(V4L2 src/capture/v4l2/*.cpp BUILT_IN HEADER linux/videodev2.h PACKAGES linux-libc-dev)
scan39_optional_part(PNG src/picture/decoders/png.cpp BUILT_IN MODULES libpng>=1.6 PACKAGES libpng-dev)
scan39_optional_part(JPEG src/picture/decoders/jpeg.cpp BUILT_IN MODULES libjpeg PACKAGES libjpeg-dev)
scan39_optional_part(FFMPEG src/capture/ffmpeg/*.cpp MODULES libavformat>=59 libavcodec libavutil libswscale
  PACKAGES libavformat-dev libavcodec-dev libswscale-dev)
scan39_optional_part(GSTREAMER src/capture/gstreamer/*.cpp MODULES gstreamer-app-1.0>=1.16 gstreamer-video-1.0
  PACKAGES libgstreamer-plugins-base1.0-dev)
scan39_optional_part(GIF src/picture/decoders/gif.cpp HEADER gif_lib.h LIBRARY gif PACKAGES libgif-dev)
scan39_optional_part(HEIF src/picture/decoders/heif.cpp MODULES libheif>=1.12 PACKAGES libheif-dev)
scan39_optional_part(SVG src/picture/decoders/svg.cpp MODULES librsvg-2.0>=2.52 PACKAGES librsvg2-dev)
scan39_optional_part(TIFF src/picture/decoders/tiff.cpp MODULES libtiff-4 PACKAGES libtiff-dev)
scan39_optional_part(WEBP src/picture/decoders/webp.cpp MODULES libwebpdemux PACKAGES libwebp-dev)
