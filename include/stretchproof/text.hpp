// Results in words, and users' words as values, for whoever puts a front end on the library. Decimals are rounded so
// that they never claim more than the exact number.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "stretchproof/problem.hpp"

namespace stretchproof {

/// "19/14 (1.357142)"; a whole number stands alone.
std::string with_decimal(const Number& value, Rounding rounding);
std::string lower_bound_claim(const Problem& problem, const Number& ratio);
std::string upper_bound_claim(const Problem& problem, const Number& ratio);

/// The start of a user's text, in quotes, as UTF-8 without control characters, for a message.
std::string excerpt(std::string_view text);
/// The bytes in "500M" or "4 GiB", for Limits::memory. Throws InputError.
std::uint64_t parse_memory(std::string text);

}  // namespace stretchproof
