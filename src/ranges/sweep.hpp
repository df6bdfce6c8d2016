// A sweep brackets the optimal ratio on speeds 1 and s for many s. This file does the work for each speed, and shares
// the speeds among threads or ranks.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/ranks.hpp"
#include "ranges/sweep_folder.hpp"

namespace stretchproof {

/// Brackets one speed, from where SweepFolder::task() says that earlier runs have come.
SpeedMessage bracket_speed(SpeedMessage task, const SweepOptions& options, const Limits& limits);

/// Brackets the speeds on the budget's threads, handing out the next as a thread becomes free, and records each in the
/// folder. `done` receives each outcome, one call at a time. The budget should be one of Budget::Memory::in_parts.
void sweep_on_threads(SweepFolder& folder, const std::vector<Number>& speeds, const SweepOptions& options,
                      const Budget& budget, const std::function<void(const SpeedResult&)>& done);

/// The same on rank 0, which alone sees the folder. The other ranks have ended their work when it returns.
void sweep_on_ranks(RankLink& ranks, SweepFolder& folder, const std::vector<Number>& speeds,
                    const SweepOptions& options, const Budget& budget,
                    const std::function<void(const SpeedResult&)>& done);
/// What those other ranks do meanwhile.
void serve_sweep(RankLink& ranks, const SweepOptions& options, const Budget& budget);

}  // namespace stretchproof
