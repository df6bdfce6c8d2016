// The values of a rule file's terms on an interval of speeds.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "base/budget.hpp"
#include "certificate/rules.hpp"
#include "exact/interval.hpp"

namespace stretchproof {

/// Every value is multiplied by `one`, a common denominator that is positive on the domain, which makes it a polynomial
/// and changes no comparison.
struct RuleValues {
    /// coefficients · (L1, L2, x) < bound, or <=.
    struct Guard {
        std::array<Rational, 3> coefficients;
        Polynomial bound;
        bool strict = false;

        Guard negated() const { return {{-coefficients[0], -coefficients[1], -coefficients[2]}, -bound, !strict}; }
    };

    /// Where the polynomials' variable lies: the speeds themselves; but for one speed of degree 1 or 2, the one square
    /// root that the values use, or 0.
    Interval domain;
    Polynomial one;
    std::array<Polynomial, 2> capacity;                   // by machine: 1 and s
    std::array<Polynomial, 2> limit;                      // r and r·s
    std::vector<std::vector<std::vector<Guard>>> guards;  // by mode and rule
};

/// The values, or else a speed inside the interval at which it must be cut, because a min or max may change its operand
/// there. Throws InputError if the rules have no ratio, a term has no value at some speed, or a coefficient is not one
/// rational number throughout; TooLarge and Stopped.
std::variant<RuleValues, Algebraic> rule_values(const Rules& rules, const Interval& speeds, const Budget& budget);

}  // namespace stretchproof
