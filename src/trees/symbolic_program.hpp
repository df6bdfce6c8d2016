// A linear program whose coefficients are functions of the speed s. A basis that is optimal at one speed gives every
// column as a function of s, and these stay a solution on an interval around that speed.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "math/linear_program.hpp"
#include "math/narrowing_interval.hpp"

namespace stretchproof {

struct SymbolicProgram {
    struct Row {
        std::vector<std::pair<int, RationalFunction>> terms;
        RationalFunction bound;
    };
    std::vector<RationalFunction> objective;
    std::vector<Row> rows;

    /// Every column as a function of s, if the basis is not singular.
    std::optional<std::vector<RationalFunction>> vertex(const Basis& basis, const Budget& budget) const;
    /// Narrows the interval to where these values are a solution; false if they are none at its own speed. With
    /// `any_scale`, rows that only bound one column by a constant do not count.
    bool narrow(NarrowingInterval& interval, const std::vector<RationalFunction>& values, bool any_scale,
                const Budget& budget) const;
};

}  // namespace stretchproof
