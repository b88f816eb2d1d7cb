# Run by cpack: adds the systemd unit, which names /usr/bin and so belongs to the .deb alone.
if(CPACK_GENERATOR STREQUAL "DEB")
  file(COPY ${CPACK_SCAN39_UNIT} DESTINATION ${CPACK_TEMPORARY_DIRECTORY}/usr/lib/systemd/system
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
endif()
