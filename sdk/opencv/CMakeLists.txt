scan39_find_opencv(core imgproc imgcodecs videoio)
find_package(Threads REQUIRED)

file(GLOB opencv_sources CONFIGURE_DEPENDS src/*.cpp src/capture/*.cpp src/picture/*.cpp)
add_library(scan39_opencv ${opencv_sources})
add_library(scan39::opencv ALIAS scan39_opencv)
scan39_set_warnings(scan39_opencv)
scan39_export_only_namespace(scan39_opencv)
scan39_mark_dll(scan39_opencv SCAN39_BUILDING_OPENCV_DLL)
target_include_directories(scan39_opencv PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(scan39_opencv PRIVATE src)
target_link_libraries(scan39_opencv
  PUBLIC scan39::core opencv_core opencv_imgproc opencv_imgcodecs opencv_videoio PRIVATE ${CMAKE_THREAD_LIBS_INIT})
set_target_properties(scan39_opencv PROPERTIES OUTPUT_NAME scan39-opencv EXPORT_NAME opencv
  VERSION ${PROJECT_VERSION} SOVERSION ${scan39_cxx_soversion}
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

include(${PROJECT_SOURCE_DIR}/cmake/OptionalParts.cmake)
scan39_optional_part(V4L2 src/capture/v4l2/*.cpp HEADER linux/videodev2.h PACKAGES linux-libc-dev)
scan39_optional_part(FFMPEG src/capture/ffmpeg/*.cpp MODULES libavformat>=59 libavcodec libavutil libswscale
  PACKAGES libavformat-dev libavcodec-dev libswscale-dev)
scan39_optional_part(GSTREAMER src/capture/gstreamer/*.cpp MODULES gstreamer-app-1.0>=1.16 gstreamer-video-1.0
  PACKAGES libgstreamer-plugins-base1.0-dev)
scan39_optional_part(GIF src/picture/decoders/gif.cpp HEADER gif_lib.h LIBRARY gif PACKAGES libgif-dev)
scan39_optional_part(HEIF src/picture/decoders/heif.cpp MODULES libheif>=1.12 PACKAGES libheif-dev)
scan39_optional_part(JPEG src/picture/decoders/jpeg.cpp MODULES libjpeg PACKAGES libjpeg-dev)
scan39_optional_part(TIFF src/picture/decoders/tiff.cpp MODULES libtiff-4 PACKAGES libtiff-dev)
scan39_optional_part(WEBP src/picture/decoders/webp.cpp MODULES libwebpdemux PACKAGES libwebp-dev)
