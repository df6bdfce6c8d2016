// The exact half of polishing: the best sizes for a tree with fixed packings.
#pragma once

#include <optional>
#include <vector>

#include "trees/tree_tuning.hpp"

namespace stretchproof {

/// The sizes are legal in the tree's model, and every path ends with at least `value`. Some sizes may be zero.
struct ExactTree : SizedTree<Number> {
    Number value{};
    Basis basis{};
};

/// With a known optimum, the value is the tree's optimum. Otherwise that may be an algebraic number of any degree; the
/// value is then the optimum if that is a number with small terms in the field of the speeds, and otherwise about
/// 10^-7 below it. Nothing if the value is not above 1. Throws Stopped.
std::optional<ExactTree> exact_sizes(const TunedTree& tuned, const std::vector<Number>& speeds, const Budget& budget);

/// Replaces `best` if the tree's exact sizes force more, or as much with fewer nodes. Throws Stopped.
void keep_if_better(const TunedTree& tuned, AdversaryCertificate& best, const Budget& budget);

}  // namespace stretchproof
