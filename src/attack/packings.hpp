// The offline packings of a grid, by volume, and how one more job moves between them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/budget.hpp"
#include "base/ceilings.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

using GridLoads = std::array<std::int16_t, ceiling::machines>;  // in units of 1/grid

/// How much an adversary may pack, in units of 1/grid.
struct PackingLimits {
    /// Throws TooLarge.
    PackingLimits(const Problem& problem, int grid);

    std::vector<int> capacities;  // by machine
    int volume = 0;
};

/// All load vectors that the model lets an adversary use, with machines of equal speed sorted. Those of one volume are
/// numbered from 0.
class OfflinePackings {
  public:
    static constexpr int most_volume = 32'000;

    /// The packings from, from + 1, ... become to, to + 1, ...
    struct Move {
        int from = 0, to = 0, count = 0;
    };

    /// Throws TooLarge and Stopped.
    OfflinePackings(const Problem& problem, int grid, const Budget& budget);

    int volume() const { return static_cast<int>(layers_.size()) - 1; }
    const std::vector<GridLoads>& of_volume(int volume) const { return layers_[volume]; }
    /// The largest job that the packing can take.
    int largest_job(const GridLoads& packing) const;
    /// Every way of adding the job to a packing of this volume.
    std::vector<Move> moves(int volume, int job) const;

  private:
    bool add(GridLoads& packing, int machine, int job) const;
    double count(int volume) const;

    std::vector<int> capacities_, first_alike_;
    std::vector<std::vector<GridLoads>> layers_;  // each is sorted
};

}  // namespace stretchproof
