// An adversary as Böhm and Simon state it: whole sizes, and one position for each pair of loads and items.
#pragma once

#include <vector>

#include "base/budget.hpp"
#include "formats/adversary.hpp"

namespace stretchproof {

/// Our certificates share a node between paths with different jobs; their formats cannot, so such a node is repeated.
struct ItemStrategy {
    static constexpr int most_items = 1'000;  // in one play
    static constexpr std::size_t most_positions = 5'000'000;

    using Sizes = std::vector<int>;  // descending
    struct Move {
        int bin;  ///< the first of its load, from 0
        int position;
    };
    /// The positions with the same items so far share one of these.
    struct ItemSet {
        Sizes items;
        std::vector<Sizes> packing;  ///< by bin; empty unless a play ends with these items
    };
    struct Position {
        Sizes loads;
        int item = 0;
        int before = 0, after = 0;  ///< the item sets without and with `item`
        std::vector<Move> moves;    ///< those that stay below the target; they lead to later positions
    };

    int bins = 0, target = 0, capacity = 0;
    std::vector<Position> positions;
    std::vector<ItemSet> item_sets;

    /// Throws as the writers in report/boehm_simon.hpp do.
    static ItemStrategy unfold(const AdversaryCertificate& certificate, const Budget& budget);
};

}  // namespace stretchproof
