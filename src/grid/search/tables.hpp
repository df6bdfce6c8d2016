// Everything that the threads of one search share.
//
// The numbering of levels and the safe table are built first, and only read afterwards. The memos and the assumptions
// grow during the search, and do their own locking.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <unordered_map>

#include "base/budget.hpp"
#include "grid/game/safe_table.hpp"
#include "grid/search/assumptions.hpp"
#include "grid/search/learned.hpp"

namespace stretchproof {

/// In which order the adversary tries its jobs. It changes the time and the strategy found, never the winner.
struct JobOrder {
    enum class Kind {
        quickest,      ///< those that leave the fewest machines undecided, then the smallest
        largest_first  ///< slower, but gives small trees
    };
    Kind kind = Kind::quickest;
    /// With largest_first, a seed other than 0 shuffles the order a little, which gives other small trees.
    std::uint64_t seed = 0;
};

/// By their levels, the memos that send the jobs of an opening.
using OpeningWins = std::unordered_map<LevelsId, MemoId>;

/// A worker throws this when Tables::is_crowded().
struct Crowded {};

struct Tables {
    /// Throws TooLarge, before anything is allocated, if the tables would not fit the budget.
    Tables(const Game& of_game, const Kernels& kernels, const Budget& budget)
        : game(fitting(of_game, budget)),
          index(game.symmetry, game.limits),
          safe(game, index, kernels, budget),
          learned(game, index) {}

    /// How many threads, of any rank, are inside a position with these levels, or one that shares their slot. It steers
    /// threads apart and decides nothing.
    std::atomic<std::uint8_t>& visitors(LevelsId levels_id) { return visitors_[levels_id * 0x9E3779B1U >> 16]; }
    /// The side whose win is a proof.
    Winner prover() const { return game.side == Side::lower ? Winner::adversary : Winner::algorithm; }
    bool is_crowded() const { return high_water != 0 && (learned.nearly_full() || resident_bytes() > high_water); }

    const Game& game;
    const LevelIndex index;
    const SafeTable safe;
    Learned learned;
    Assumptions assumptions;
    /// With more resident bytes than this, it is time to forget. 0 if that would not help.
    std::uint64_t high_water = 0;

  private:
    /// Levels with more than the largest volume never occur, and their pages of the tables are never written. This is
    /// about the share of the strips that do occur. It is 1 unless single machines may take most of the volume.
    static double share_in_use(const Game& game) {
        double share = 1;
        for (int i = 1; !game.scale_free && i < game.machines(); ++i)
            share *= (game.most_volume + 2.0) / (i * (game.limits[i - 1] + 1));
        return std::min(share, 1.0);
    }
    static const Game& fitting(const Game& game, const Budget& budget) {
        const double bytes = SafeTable::estimate_bytes(game) + Learned::estimate_bytes(game);
        budget.require_memory(bytes * share_in_use(game), "this grid");
        return game;
    }

    std::array<std::atomic<std::uint8_t>, 1 << 16> visitors_{};
};

}  // namespace stretchproof
