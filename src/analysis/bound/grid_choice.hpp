// Which games `bound` plays. Floating point is used freely here: a game that is left out proves nothing either way.
#pragma once

#include <vector>

#include "game/game.hpp"

namespace stretchproof {

/// Of the grids from `first` to `last`, the one that loses least when the offline capacities are rounded.
int best_fitting_grid(const Machines& machines, Side side, int first, int last);

/// The games that one side has lost.
///
/// A grid costs the prover about the same number of units, however fine it is. So a game is won about when its margin,
/// the units between its ratio and the opposite bound, is large enough; and one failure speaks for all finer grids that
/// leave less of a margin. Those are most grids, since a ratio is rounded to whole units.
class Failures {
  public:
    void add(const Game& game, const Number& ratio);
    /// Whether `game`, which would prove `ratio`, is most likely lost too.
    bool speak_against(const Game& game, const Number& ratio, const Number& opposite) const;

  private:
    struct Failure {
        int grid;
        double ratio, rounding;
    };
    std::vector<Failure> failures_;
};

}  // namespace stretchproof
