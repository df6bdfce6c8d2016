// Small operations on decoded text, the same in every locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/error.hpp"

namespace stretchproof {

inline bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_ascii_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// Without spaces and tabs at either end.
std::string_view trim(std::string_view text);
/// The parts between separators; there is always at least one.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Changes only ASCII letters.
std::string lower_case(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Replaces what word processors and spreadsheets put in place of ASCII: the signs for at most, at least, minus and
/// times, curly quotes and no-break spaces. Invisible marks are dropped. A no-break space between two digits groups
/// them, and becomes an apostrophe.
std::string plain_symbols(std::string_view text);

}  // namespace stretchproof
