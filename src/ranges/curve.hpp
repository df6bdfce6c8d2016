// The optimal ratio as a function of s, as far as it is known: the highest of all lower arcs, and the lowest of all
// upper arcs. Both sides cover every speed from 1 up.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "math/skyline.hpp"
#include "ranges/arc.hpp"

namespace stretchproof {

/// The speeds from `from` to `to`, or without `to` all larger ones.
struct SpeedSpan {
    Algebraic from;
    std::optional<Algebraic> to;
};

class Curve {
  public:
    /// A span on which each side has one certificate.
    struct Piece : SpeedSpan {
        ArcPtr lower, upper;

        /// On a span of one speed, different formulas may still agree.
        bool exact() const;
    };

    /// It starts with the trivial arcs.
    Curve();

    void add(const ArcPtr& arc);
    /// In ascending order, and without holes.
    std::vector<Piece> pieces(const SpeedSpan& span) const;
    /// The arc of one side at this speed, then up to `reach` neighbours each way.
    std::vector<ArcPtr> arcs_near(Side side, const Algebraic& speed, int reach) const;
    /// Those that are the best somewhere, each once.
    std::vector<ArcPtr> arcs() const;

  private:
    struct Half {
        Skyline skyline;
        std::vector<ArcPtr> arcs{};  // by index in the skyline; null once it is the best nowhere
    };
    const Half& half(Side side) const { return halves_[side == Side::lower ? 0 : 1]; }

    std::array<Half, 2> halves_;
};

}  // namespace stretchproof
