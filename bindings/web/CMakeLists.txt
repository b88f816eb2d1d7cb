# scan39.wasm, for the toolchain file cmake/wasm32-wasi.cmake. ./dev web builds it with the ES module around it.
add_executable(scan39_web src/module.cpp src/runtime.cpp)
scan39_set_warnings(scan39_web)
target_link_libraries(scan39_web PRIVATE scan39_objects)
# With the stack first, its overflow traps and overwrites nothing.
target_link_options(scan39_web PRIVATE -mexec-model=reactor
  "LINKER:--export=__stack_pointer,--stack-first,-z,stack-size=1048576,--max-memory=2147483648,--strip-all")
set_target_properties(scan39_web PROPERTIES OUTPUT_NAME scan39 SUFFIX .wasm)
set_target_properties(scan39_web PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/site/scan39)
configure_file(package.json.in ${PROJECT_BINARY_DIR}/site/scan39/package.json @ONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_BINARY_DIR}/site/scan39/LICENSE COPYONLY)
