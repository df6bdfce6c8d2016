// Lists of whole-number vectors as one string, "3 2 0, 4 1 0". Large certificates are mostly these, and a string is
// several times smaller and quicker to read than nested arrays.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stretchproof {

/// `flat` holds the vectors one after another, `width` numbers each.
std::string format_vectors(std::span<const int> flat, int width);
/// Throws InputError unless each vector has `width` numbers of at most nine digits.
std::vector<int> parse_vectors(std::string_view text, int width);

}  // namespace stretchproof
