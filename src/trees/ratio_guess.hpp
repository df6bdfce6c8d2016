// Where the optimum varies from path to path, a tree's program is linear only once the ratio is fixed. So a formula for
// the ratio has to be guessed first. A wrong guess does no harm: the program then has no solution.
#pragma once

#include <vector>

#include "math/rational_function.hpp"
#include "trees/tree_tuning.hpp"

namespace stretchproof {

/// Quotients of rising degree through the tree's exact values at speeds above the last of `speeds`, or below it if
/// `side` is -1. Throws Stopped.
std::vector<RationalFunction> guess_ratios(const TunedTree& tuned, std::vector<Number> speeds, int side,
                                           const Budget& budget);

}  // namespace stretchproof
