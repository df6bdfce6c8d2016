// A strategy for bin stretching that another program wrote in DOT, as it is written. docs/formats/boehm-simon.md and
// docs/formats/load-trees.md define the three kinds.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/budget.hpp"

namespace stretchproof {

/// Every view points into the text that was read. A label that is not there is empty.
struct DotStrategy {
    /// The last two have all their data in `label`, and no settings. Their root is vertex 0.
    enum class Kind { boehm_simon, lhomme, gabay };
    struct Edge {
        int to = 0;
        std::string_view item, bin;
    };
    struct Vertex {
        std::string_view name, player, loads, next_item, optimal, heur, label;
        std::vector<Edge> edges;
    };

    Kind kind = Kind::boehm_simon;
    int bins = 0;      ///< BINS
    int target = 0;    ///< R: the adversary wins when a load reaches it
    int capacity = 0;  ///< S: of an offline bin
    int root = 0;      ///< the first vertex that is declared as the adversary's
    std::vector<Vertex> vertices;

    /// Whether the text begins as a DOT graph does.
    static bool begins(std::string_view text);
    /// Throws InputError for a graph of no such kind or with a mistake of syntax, TooLarge or Stopped.
    static DotStrategy parse(std::string_view text, const Budget& budget);
};

/// The whole numbers of a label, between blanks or commas. Nothing if anything else is there, or a number past 10^9.
std::optional<std::vector<int>> label_numbers(std::string_view label);

}  // namespace stretchproof
