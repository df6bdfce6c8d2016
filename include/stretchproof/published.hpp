// Bounds from the literature, with their sources. They are shown beside our results, and no search uses them.
#pragma once

#include <optional>
#include <string>

#include "stretchproof/json.hpp"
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

}  // namespace stretchproof
