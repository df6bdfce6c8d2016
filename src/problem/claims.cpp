// The two claims, in words.
#include <fmt/core.h>
#include "stretchproof/text.hpp"

namespace stretchproof {

std::string with_decimal(const Number& value, Rounding rounding) {
    if (value.is_rational() && value.rational().is_integer()) return value.str();
    return fmt::format("{} ({})", value.str(), value.decimal(6, rounding));
}

std::string lower_bound_claim(const Problem& problem, const Number& ratio) {
    return fmt::format("On {}, no deterministic algorithm has a ratio below {}.", problem.str(),
                       with_decimal(ratio, Rounding::down));
}

std::string upper_bound_claim(const Problem& problem, const Number& ratio) {
    return fmt::format("On {}, an algorithm keeps the ratio within {} for all real job sizes.", problem.str(),
                       with_decimal(ratio, Rounding::up));
}

}  // namespace stretchproof
