// An arc is one certificate for an interval of speeds: a formula certificate for a lower bound, or lessons for an upper
// bound. Besides its text it holds the tree or the lessons in the form from which a search can go on.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "grid/game/game.hpp"
#include "gridless/squeeze.hpp"

namespace stretchproof {

/// Every Arc has passed the checker.
struct Arc {
    Side side;
    RationalFunction ratio;
    Algebraic from;
    std::optional<Algebraic> to;  ///< nothing: every larger speed
    std::string text;
    std::optional<TunedTree> tree{};  ///< of a lower bound without sand
    gridless::LessonPtr root{};       ///< of an upper bound, unless the search cannot use its lessons

    double ratio_near(const Number& speed) const { return ratio.at(speed).to_double(); }
};
using ArcPtr = std::shared_ptr<const Arc>;

/// Throws InputError unless the text is a valid certificate of this kind for speeds 1 and s; and Stopped.
ArcPtr read_arc(std::string text, const Budget& budget);

/// One side of a bracket, on the widest interval found around its speed. Null if there is none, or it is only a point.
/// Throws Stopped.
ArcPtr arc_of(const SpeedBracket& bracket, Side side, const Budget& budget);

/// The same for with_sand().
ArcPtr sand_arc(const TunedTree& tree, const Number& speed, double to_beat, const Budget& budget);

/// The bounds that need no search: the ratio 1, and that of putting all jobs on the fast machine.
ArcPtr trivial_arc(Side side);

}  // namespace stretchproof
