# A user's project in C++. scripts/test-install.sh builds it in each of these ways.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(SCAN39_SOURCE)
  include(FetchContent)
  FetchContent_Declare(scan39 SOURCE_DIR ${SCAN39_SOURCE})
  FetchContent_MakeAvailable(scan39)
elseif(WITH_OPENCV)
  find_package(scan39 REQUIRED COMPONENTS opencv)
else()
  find_package(scan39 1.0 REQUIRED)
endif()

add_executable(round_trip round_trip.cpp)
target_link_libraries(round_trip PRIVATE scan39::core)

if(WITH_OPENCV)
  add_executable(hello ../../../samples/hello/hello.cpp)
  target_link_libraries(hello PRIVATE scan39::opencv)
endif()
