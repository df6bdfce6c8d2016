# Builds examples/safe-set.rules into the library, so that the algorithm has one definition.
set(safe_set_file ${PROJECT_SOURCE_DIR}/examples/safe-set.rules)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${safe_set_file})
file(READ ${safe_set_file} safe_set_text)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/safe_set.cpp @ONLY CONTENT [[
#include "algorithm/rule_file.hpp"

std::string_view stretchproof::safe_set_text() { return R"rules(@safe_set_text@)rules"; }
]])
target_sources(stretchproof PRIVATE ${PROJECT_BINARY_DIR}/generated/safe_set.cpp)
