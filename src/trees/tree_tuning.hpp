// The floating-point half of polishing: it chooses the packings. Nothing here decides a bound.
#pragma once

#include <optional>
#include <vector>

#include "math/linear_program.hpp"
#include "trees/strategy_tree.hpp"

namespace stretchproof {

class Budget;

/// A tree with packings, and about the best sizes for them.
struct TunedTree : SizedTree<double> {
    double value = 0;  ///< about the ratio that it forces
    Basis basis{};
};

class TreeTuner {
  public:
    /// Gains below this are taken for rounding errors.
    static constexpr double noise = 1e-9;

    /// Every method throws Stopped once the budget is spent.
    TreeTuner(const std::vector<Number>& speeds, const Budget& budget);

    /// Finds packings for a strategy that forces `ratio`, and then the best sizes for those.
    TunedTree start(const SizedTree<Number>& strategy, const Number& ratio) const;
    /// The best sizes for the tree's packings, at this tuner's speeds.
    TunedTree resized(TunedTree tuned) const;
    /// A tree that forces more, by other packings or fewer jobs; nothing if `attempts` attempts find none.
    std::optional<TunedTree> improved(const TunedTree& tuned, int attempts) const;

    const std::vector<double>& speeds() const { return speeds_; }

  private:
    bool repack(SizedTree<double>& strategy, int node) const;
    std::vector<double> scales(const SizedTree<double>& strategy) const;
    std::optional<TunedTree> overshoot(const TunedTree& tuned, double margin, unsigned seed) const;

    std::vector<double> speeds_;
    const Budget& budget_;
};

}  // namespace stretchproof
