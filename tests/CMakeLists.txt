# A cross build has no GoogleTest of its target's, unless its sources are named.
if(SCAN39_GTEST_SOURCES)
  add_library(scan39_gtest STATIC ${SCAN39_GTEST_SOURCES}/src/gtest-all.cc ${SCAN39_GTEST_SOURCES}/src/gtest_main.cc)
  add_library(GTest::gtest_main ALIAS scan39_gtest)
  target_include_directories(scan39_gtest SYSTEM PUBLIC ${SCAN39_GTEST_SOURCES}/include PRIVATE ${SCAN39_GTEST_SOURCES})
  target_compile_options(scan39_gtest PRIVATE -O0)
else()
  find_package(GTest REQUIRED)
endif()

# One program for each folder of tests. They are compiled without optimisation, which halves the build.
function(scan39_add_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  scan39_set_warnings(${folder}_tests)
  if(NOT MSVC)
    target_compile_options(${folder}_tests PRIVATE -O0)
  endif()
  target_include_directories(${folder}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${folder}_tests PRIVATE GTest::gtest_main ${ARGN})
  add_test(NAME ${folder} COMMAND ${folder}_tests)
endfunction()

scan39_add_tests(core scan39_objects scan39_scenes)
scan39_add_tests(standard scan39_objects)
set_source_files_properties(standard/specimen.cpp PROPERTIES COMPILE_OPTIONS -O1)  # It draws every pixel.
add_test(NAME conformance COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/standard/conformance.cmake)

# The peers are libraries of the build machine, so a cross build goes without them.
if(NOT CMAKE_CROSSCOMPILING)
  find_package(PNG REQUIRED)
  find_library(ZINT_LIBRARY zint REQUIRED)
  find_library(ZBAR_LIBRARY zbar REQUIRED)
  scan39_add_tests(peers scan39::core PNG::PNG ${ZINT_LIBRARY} ${ZBAR_LIBRARY})
endif()

scan39_add_tests(stream scan39_objects scan39_scenes)
scan39_add_tests(pipeline scan39::core scan39_scenes)
if(SCAN39_OPENCV)
  add_library(scan39_fake_driver SHARED capture/tools/fake_driver.cpp)
  scan39_set_warnings(scan39_fake_driver)
  target_compile_options(scan39_fake_driver PRIVATE -O0)
  scan39_add_tests(capture scan39_fake_driver scan39::opencv scan39_scenes GTest::gmock)
endif()

scan39_add_tests(frames scan39_objects scan39_scenes)
if(NOT WIN32)  # Debian has no RapidCheck for it.
  scan39_add_tests(properties scan39_objects scan39_scenes rapidcheck)
endif()
if(SCAN39_OPENCV)
  scan39_add_tests(opencv scan39::opencv scan39_scenes GTest::gmock)
endif()
if(SCAN39_OPENCV AND SCAN39_PROGRAMS)
  scan39_add_tests(programs scan39::opencv scan39_scenes GTest::gmock)
  add_dependencies(programs_tests scan39_cli scan39_viewer scan39_demo_clip scan39_hello
    scan39_kiosk scan39_robot scan39_fake_driver scan39-test-rtsp-server)
  target_compile_definitions(programs_tests PRIVATE FAKE_DRIVER_PATH="$<TARGET_FILE:scan39_fake_driver>")

  find_package(PkgConfig REQUIRED)
  pkg_check_modules(rtsp_server REQUIRED IMPORTED_TARGET gstreamer-rtsp-server-1.0)
  add_executable(scan39-test-rtsp-server capture/tools/rtsp_server.cpp)
  scan39_set_warnings(scan39-test-rtsp-server)
  target_link_libraries(scan39-test-rtsp-server PRIVATE PkgConfig::rtsp_server)
endif()

if(TARGET scan39_c)
  scan39_add_tests(c scan39::c scan39::core)
endif()

if(TARGET scan39_gstreamer)
  scan39_add_tests(gstreamer scan39::core scan39_scenes PkgConfig::scan39_gst)
  add_dependencies(gstreamer_tests scan39_gstreamer)
  target_compile_definitions(gstreamer_tests PRIVATE PLUGIN_PATH="$<TARGET_FILE:scan39_gstreamer>")
endif()
