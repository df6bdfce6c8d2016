// The stated limits on input that all readers share. docs/limits.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include "stretchproof/ceilings.hpp"

namespace stretchproof {

/// For the options of a public call. Throws InputError below `least`, and TooLarge above `most`.
void require_between(std::string_view name, std::int64_t value, std::int64_t least, std::int64_t most);

}  // namespace stretchproof

namespace stretchproof::ceiling {

inline constexpr std::size_t digits = 2'000;  // in one written integer or decimal
inline constexpr int exponent = 1'000;        // after `e` or `^`
inline constexpr int nesting = 64;            // of parentheses, and of JSON
inline constexpr std::size_t expression_length = 20'000;
inline constexpr std::int64_t radicand = 1'000'000'000'000;  // numerator times denominator under a square root
inline constexpr std::uint64_t file_bytes = std::uint64_t{4} << 30;

}  // namespace stretchproof::ceiling
