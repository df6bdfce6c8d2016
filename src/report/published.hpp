// The published bounds for two machines, as formulas on intervals. No search can see this folder.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "math/algebraic.hpp"
#include "math/rational_function.hpp"
#include "stretchproof/published.hpp"

namespace stretchproof {

/// A published bound for speeds 1 and s.
struct PublishedPiece {
    enum class Side { lower, upper, both };

    Side side;
    RationalFunction ratio;
    Algebraic from;
    std::optional<Algebraic> to;  ///< nothing: every larger speed
    std::string source;
};

/// Pieces overlap; the best one counts.
const std::vector<PublishedPiece>& published_pieces(ModelSpec model);

/// The signs of `ratio` minus the best published lower bound for speeds 1 and s, for s strictly between two speeds.
Signs against_published(ModelSpec model, const RationalFunction& ratio, const Algebraic& from, const Algebraic& to);

}  // namespace stretchproof
