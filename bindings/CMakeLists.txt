if(SKBUILD_PROJECT_NAME STREQUAL "scan39")
  add_subdirectory(python)
endif()
