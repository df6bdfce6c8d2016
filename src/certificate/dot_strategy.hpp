// A strategy in the DOT format of Böhm and Simon, as it is written. docs/formats/boehm-simon.md defines it.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/budget.hpp"

namespace stretchproof {

/// Every view points into the text that was read. A label that is not there is empty.
struct DotStrategy {
    struct Edge {
        int to = 0;
        std::string_view item, bin;
    };
    struct Vertex {
        std::string_view name, player, loads, next_item, optimal, heur;
        std::vector<Edge> edges;
    };

    int bins = 0;      ///< BINS
    int target = 0;    ///< R: the adversary wins when a load reaches it
    int capacity = 0;  ///< S: of an offline bin
    int root = 0;      ///< the first vertex that is declared as the adversary's
    std::vector<Vertex> vertices;

    /// Throws InputError with the line, TooLarge or Stopped.
    static DotStrategy parse(std::string_view text, const Budget& budget);
};

/// The whole numbers of a label, between blanks or commas. Nothing if anything else is there, or a number past 10^9.
std::optional<std::vector<int>> label_numbers(std::string_view label);

}  // namespace stretchproof
