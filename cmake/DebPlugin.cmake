# Run by cpack: moves the GStreamer plug-in to the one folder in which the system's GStreamer looks.
set(from ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/${CPACK_SCAN39_PLUGINS_FROM})
set(to ${CPACK_TEMPORARY_DIRECTORY}${CPACK_SCAN39_PLUGINS_TO})
if(CPACK_GENERATOR STREQUAL "DEB" AND NOT EXISTS ${to})
  cmake_path(GET to PARENT_PATH parent)
  file(MAKE_DIRECTORY ${parent})
  file(RENAME ${from} ${to})
endif()
