// The two claims, in words. Decimals are rounded so that they never claim more than the exact number.
#pragma once

#include <string>

#include "stretchproof/problem.hpp"

namespace stretchproof {

/// "19/14 (1.357142)"; a whole number stands alone.
std::string with_decimal(const Number& value, Rounding rounding);
std::string lower_bound_claim(const Problem& problem, const Number& ratio);
std::string upper_bound_claim(const Problem& problem, const Number& ratio);

}  // namespace stretchproof
