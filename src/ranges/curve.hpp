// The optimal ratio as a function of s, as far as it is known: the highest of all lower arcs, and the lowest of all
// upper arcs. An exact range, the formulas of a sweep and the page of a folder all use it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "math/skyline.hpp"
#include "ranges/arc.hpp"

namespace stretchproof {

class Curve {
  public:
    /// A span on which each side has one certificate.
    struct Piece : SpeedSpan {
        ArcPtr lower, upper;  ///< null where the side has no arc

        /// On a span of one speed, different formulas may still agree.
        bool exact() const;
    };

    /// The arc takes over wherever it is at least as good.
    void add(const ArcPtr& arc);
    /// In ascending order, and without holes.
    std::vector<Piece> pieces(const SpeedSpan& span) const;
    /// The arc of one side at this speed, then up to `reach` neighbours each way. The side must have no holes.
    std::vector<ArcPtr> arcs_near(Side side, const Algebraic& speed, int reach) const;
    /// Those that are the best somewhere, each once.
    std::vector<ArcPtr> arcs() const;

  private:
    struct Half {
        Skyline skyline;
        std::vector<ArcPtr> arcs{};  // by index in the skyline; null once it is the best nowhere

        ArcPtr arc(int index) const { return index == Skyline::none ? nullptr : arcs[index]; }
    };
    const Half& half(Side side) const { return halves_[side == Side::lower ? 0 : 1]; }

    std::array<Half, 2> halves_{{{{Skyline::Best::highest, 1}}, {{Skyline::Best::lowest, 1}}}};
};

/// Neighbours that differ only in their certificates become one, with those of the first.
std::vector<Curve::Piece> merged(const std::vector<Curve::Piece>& pieces);

}  // namespace stretchproof
