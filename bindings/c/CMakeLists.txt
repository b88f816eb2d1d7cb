file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(scan39_c ${sources})
add_library(scan39::c ALIAS scan39_c)
scan39_set_warnings(scan39_c)
scan39_export_only(scan39_c "scan39_*")
scan39_mark_dll(scan39_c SCAN39_BUILDING_C_DLL)
target_include_directories(scan39_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/sdk/include>)  # For version.h.
target_link_libraries(scan39_c PRIVATE scan39::core)
target_compile_definitions(scan39_c PRIVATE SCAN39_VERSION_TEXT="${PROJECT_VERSION}")
if(NOT BUILD_SHARED_LIBS AND NOT MSVC)
  # A project that knows only C does not link the C++ runtime by itself.
  target_link_libraries(scan39_c INTERFACE $<$<LINK_LANGUAGE:C>:${scan39_cxx_runtime}> $<$<LINK_LANGUAGE:C>:m>)
endif()
set_target_properties(scan39_c PROPERTIES OUTPUT_NAME scan39-c EXPORT_NAME c DEFINE_SYMBOL ""
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
