# Lets a shared library export only the symbols that match the patterns, which are of mangled names. Hidden
# visibility alone leaves out neither the standard library's templates nor what static libraries bring.
function(scan39_export_only target)
  get_target_property(type ${target} TYPE)
  if(type STREQUAL "STATIC_LIBRARY" OR APPLE OR WIN32)
    return()
  endif()
  list(JOIN ARGN "; " patterns)
  set(script ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${patterns}; local: *; };\n")
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script}")
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${script})
endfunction()

# Namespace scan39: functions, const members, and the type information that catching an Error needs.
function(scan39_export_only_namespace target)
  scan39_export_only(${target} "_ZN6scan39*" "_ZNK6scan39*" "_ZT[ISV]N6scan39*")
endfunction()

# Defines `macro` while a DLL is built, which turns the marks in its headers into dllexport.
function(scan39_mark_dll target macro)
  if(WIN32 AND BUILD_SHARED_LIBS)
    target_compile_definitions(${target} PRIVATE ${macro})
  endif()
endfunction()
