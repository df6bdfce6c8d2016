// Linear programming in floating point, with Clp. This is the one file that knows the library. Its answers are
// proposals: they may steer a search, and never decide a verdict.
#pragma once

#include <utility>
#include <vector>

#include "math/linear_program.hpp"

namespace stretchproof {

/// As LinearProgram. A row names a column at most once.
struct FloatProgram {
    struct Row {
        std::vector<std::pair<int, double>> terms;
        double bound = 0;
    };
    std::vector<double> objective;
    std::vector<Row> rows;
};

struct FloatSolution {
    bool optimal = false;  ///< if not, the basis is where Clp ended, or empty, and the other members are not set
    double value = 0;
    std::vector<double> primal;
    Basis basis;
};

/// Throws Stopped once the budget is spent.
FloatSolution solve_in_floats(const FloatProgram& program, const Budget* budget, const Basis& start = {});

}  // namespace stretchproof
