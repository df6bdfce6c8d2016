# Builds text files into the library as string literals, so that each has one definition.
function(stretchproof_embed source name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${source})
  file(READ ${PROJECT_SOURCE_DIR}/${source} text)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${name} CONTENT "R\"text(@text@)text\"\n" @ONLY)
endfunction()

stretchproof_embed(examples/safe-set.rules safe-set.inc)
stretchproof_embed(bench/suite.json suite.inc)
target_include_directories(stretchproof PRIVATE ${PROJECT_BINARY_DIR}/generated)
