// Which games `bound` plays. Floating point is used freely here: a game that is left out proves nothing either way.
#pragma once

#include <vector>

#include "grid/game/game.hpp"

namespace stretchproof {

/// Of the grids from `first` to `last`, the one that loses least when the offline capacities are rounded.
int best_fitting_grid(const Machines& machines, Side side, int first, int last);

/// The next upper bound that is worth a search. It lies on a ladder whose lowest rung is (1 + eps)·lower. Each rung
/// takes a few times the work of the one above it, so all before the last cost little.
Number next_rung(const Number& lower, const Number& upper, const Rational& eps);

/// The games that one side has lost.
///
/// A grid costs the prover about the same number of units, however fine it is. So a game is won about when its margin
/// is large enough: the units by which the machines may hold more, or less, than the optimal ratio would let them. One
/// failure then speaks for all games with no more of a margin. Those are most, since each level is a whole number.
class Failures {
  public:
    void add(const Game& game) { failures_.push_back(units_of(game)); }
    /// Whether `game` is most likely lost too, if the optimal ratio lies in this bracket.
    bool speak_against(const Game& game, const Number& lower, const Number& upper) const;

  private:
    /// Of all machines together.
    struct Units {
        double online = 0, offline = 0;
    };
    static Units units_of(const Game& game);

    std::vector<Units> failures_;
};

}  // namespace stretchproof
