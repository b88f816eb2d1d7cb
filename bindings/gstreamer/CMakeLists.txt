file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(scan39_gstreamer MODULE ${sources})
scan39_set_warnings(scan39_gstreamer)
scan39_export_only(scan39_gstreamer "gst_plugin_scan39_*")
target_link_libraries(scan39_gstreamer PRIVATE scan39::core PkgConfig::scan39_gst)
target_compile_definitions(scan39_gstreamer PRIVATE PACKAGE="scan39" SCAN39_VERSION_TEXT="${PROJECT_VERSION}")
# In a folder of its own, since GStreamer loads every library on GST_PLUGIN_PATH.
set_target_properties(scan39_gstreamer PROPERTIES OUTPUT_NAME gstscan39
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gstreamer-1.0
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
