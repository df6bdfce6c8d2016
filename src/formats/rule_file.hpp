// Reads rule files. docs/formats/rules.md defines the format.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/rules.hpp"

namespace stretchproof {

inline constexpr std::size_t most_rule_bytes = 1 << 20;

/// `text` is decoded text. `ratio`, unless it is empty, replaces the file's own. Throws InputError with the line of the
/// mistake, or TooLarge.
Rules parse_rules(std::string_view text, std::string_view ratio = {});

/// The text of examples/safe-set.rules; cmake/embed.cmake writes the definition.
std::string_view safe_set_text();

}  // namespace stretchproof
