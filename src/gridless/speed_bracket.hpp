// Brackets the optimal ratio at one speed, between the adversary's best tree and the algorithm's best lessons.
//
// Each try plays the game without a grid at a ratio between the two. If the algorithm wins, the least ratio of its
// lessons is the new upper end. If the adversary wins, its tree is polished, and gives the new lower end. All numbers
// here are floats; the callers make certificates of the tree and the lessons, and have those checked.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <span>

#include "formats/formula.hpp"
#include "gridless/solver.hpp"
#include "trees/tree_tuning.hpp"

namespace stretchproof {

/// The best that is known at one speed.
class SpeedBracket {
  public:
    /// It starts with the trivial bounds.
    explicit SpeedBracket(const Number& speed);

    /// The speed that is searched, which is at most `fastest`. Beyond that, the adversary's tree only gets longer, so
    /// it is carried there with sand.
    static constexpr int fastest = 4;
    const Number& speed() const { return speed_; }
    double low() const { return tree_ ? tree_->value : 1; }
    double high() const { return high_; }
    bool closed() const { return high() - low() < 1e-10; }
    /// Null while the lower end is 1.
    const TunedTree* tree() const { return tree_.get(); }
    const gridless::LessonPtr& root() const { return root_; }

    /// Each of these keeps what it is given if that is better.
    void offer(const gridless::LessonPtr& root);
    void offer(const SpeedBracket& other);
    /// The tree may come from another speed: it is polished here. Throws Stopped.
    void offer(const TunedTree& tree, const Budget& budget);

  private:
    Number speed_;
    std::shared_ptr<const TunedTree> tree_;
    gridless::LessonPtr root_;
    double high_ = HUGE_VAL;
};

/// A solver for each thread. Different seeds, and different ranks, make different random choices.
std::vector<gridless::Solver> seeded_solvers(int threads, std::uint64_t seed, int rank = 0);

/// Narrows the bracket until it is closed, the budget is spent, or each solver has spent about `effort`. Each solver
/// gets a thread, and they share the best tree and the best proof.
void narrow(SpeedBracket& bracket, std::span<gridless::Solver> solvers, std::int64_t effort, const Budget& budget);

/// The tree of a valid formula certificate for two machines without sand, with its sizes at a speed inside its
/// interval.
TunedTree tree_of(const FormulaCertificate& formula);

}  // namespace stretchproof
