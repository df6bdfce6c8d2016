// Bounds from the literature, with their sources. They are shown beside our results; no search can see this folder.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/json.hpp"
#include "exact/algebraic.hpp"
#include "exact/rational_function.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct PublishedBound {
    Number ratio;
    std::string formula;  ///< in s, for two machines; otherwise empty
    std::string source;
};

/// The best bounds in our table (docs/published.md), which later papers may have improved.
struct PublishedBounds {
    std::optional<PublishedBound> lower, upper;

    /// One line for each side that is known, or one for both if they meet, without a last line end. It may be empty.
    std::string text() const;
    /// {"lower", "upper"}: each null or {"ratio", "formula", "source"}.
    Json to_json() const;
};

PublishedBounds published_bounds(const Problem& problem);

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
const std::vector<PublishedPiece>& published_pieces(Model model);

/// The signs of `ratio` minus the best published lower bound for speeds 1 and s, for s strictly between two speeds.
Signs against_published(Model model, const RationalFunction& ratio, const Algebraic& from, const Algebraic& to);

}  // namespace stretchproof
