find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# What the program and the viewer share: the command line, and output that is safe to show.
file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(scan39_program_common STATIC ${common_sources})
scan39_set_warnings(scan39_program_common)
target_include_directories(scan39_program_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(scan39_program_common
  PUBLIC scan39::opencv PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
# CLI11 runs once, and optimising it would take longer than the rest of the program's build.
if(NOT MSVC)
  set_source_files_properties(common/arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
if(WIN32)
  enable_language(RC)
  target_sources(scan39_program_common INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/common/windows/utf8.rc)
  target_include_directories(scan39_program_common INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/common/windows)
  target_link_options(scan39_program_common INTERFACE $<$<BOOL:${MSVC}>:/MANIFEST:NO>)
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(scan39_cli ${cli_sources})
scan39_set_warnings(scan39_cli)
target_link_libraries(scan39_cli PRIVATE scan39_program_common)
set_target_properties(scan39_cli PROPERTIES OUTPUT_NAME scan39)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Scripts start it once a file, so it must not load the parts of OpenCV that it does not call.
  target_link_options(scan39_cli PRIVATE "LINKER:--as-needed")
endif()

add_library(scan39_demo STATIC demo/demo.cpp)
scan39_set_warnings(scan39_demo)
target_link_libraries(scan39_demo PUBLIC scan39_scenes scan39_program_common)

add_executable(scan39_demo_clip demo/main.cpp)
scan39_set_warnings(scan39_demo_clip)
target_link_libraries(scan39_demo_clip PRIVATE scan39_demo)
set_target_properties(scan39_demo_clip PROPERTIES OUTPUT_NAME scan39-demo-clip)

scan39_find_opencv(highgui)
file(GLOB viewer_sources CONFIGURE_DEPENDS viewer/*.cpp)
add_executable(scan39_viewer ${viewer_sources})
scan39_set_warnings(scan39_viewer)
target_link_libraries(scan39_viewer PRIVATE scan39_demo opencv_highgui)
set_target_properties(scan39_viewer PROPERTIES OUTPUT_NAME scan39-viewer)
