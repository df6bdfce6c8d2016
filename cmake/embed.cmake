# The text of some files, one after another.
function(stretchproof_read result)
  set(all "")
  foreach(source IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${source})
    file(READ ${PROJECT_SOURCE_DIR}/${source} text)
    string(APPEND all "${text}")
  endforeach()
  set(${result} "${all}" PARENT_SCOPE)
endfunction()

# Builds text files into the library, so that each has one definition. `function` is declared in `header`.
# The further arguments name variables that the file may use as @name@.
function(stretchproof_embed source header function)
  stretchproof_read(text ${source})
  foreach(name IN LISTS ARGN)
    string(REPLACE "@${name}@" "${${name}}" text "${text}")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${function}.cpp @ONLY CONTENT [[
#include "@header@"

std::string_view stretchproof::@function@() { return R"text(@text@)text"; }
]])
  target_sources(stretchproof-hot PRIVATE ${PROJECT_BINARY_DIR}/generated/${function}.cpp)
  set_source_files_properties(${PROJECT_BINARY_DIR}/generated/${function}.cpp PROPERTIES UNITY_GROUP texts)
endfunction()

stretchproof_embed(examples/safe-set.rules formats/rule_file.hpp safe_set_text)
stretchproof_embed(bench/suite.json commands/bench.hpp built_in_suite)

set(scripts exact interval packing outlook short_proofs strategy map_player lesson_player widgets reasons tree_view
            lower_view upper_view gestures plot range_view main)
list(TRANSFORM scripts REPLACE ".+" "src/report/page/\\0.js")
stretchproof_read(script ${scripts})
stretchproof_read(style src/report/page/page.css)
stretchproof_embed(src/report/page/page.html report/page.hpp page_template script style)
