# Gives a target the project's language level and warnings, without passing them on to its users.
function(scan39_set_warnings target)
  set_target_properties(${target} PROPERTIES CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${SCAN39_WERROR}>:-Werror>)
  endif()
endfunction()
