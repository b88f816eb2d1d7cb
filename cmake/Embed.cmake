# scan39_embed(FILE LIST): writes the bytes of FILE to LIST as numbers with commas, for an #include.
function(scan39_embed file list)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} digits HEX)
  string(REPEAT "." 64 line)
  string(REGEX REPLACE "(${line})" "\\1\n" digits "${digits}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," numbers "${digits}")
  file(CONFIGURE OUTPUT ${list} CONTENT "${numbers}")
endfunction()
