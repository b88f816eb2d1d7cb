# A user's project that knows only C. scripts/test-install.sh builds it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C)

find_package(scan39 1.0 REQUIRED COMPONENTS c)
add_executable(read_pgm ../../../samples/c/read_pgm.c)
target_link_libraries(read_pgm PRIVATE scan39::c)
