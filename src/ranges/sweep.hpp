// A sweep brackets the optimal ratio on speeds 1 and s for many s. This file does the work for each speed.
#pragma once

#include <functional>
#include <vector>

#include "ranges/driver.hpp"
#include "ranges/sweep_folder.hpp"

namespace stretchproof {

/// Brackets one speed, from where SweepFolder::task() says that earlier runs have come.
SpeedMessage bracket_speed(SpeedMessage task, const SweepOptions& options, const Limits& limits);

/// Its work is bracket_speed(). The budget should be one of Budget::Memory::in_parts.
Driver<SpeedMessage> sweep_driver(const SweepOptions& options, RankLink* ranks, const Budget& budget);

/// Brackets the speeds, and records each in the folder. `done` receives each outcome, one call at a time.
void bracket_speeds(const Driver<SpeedMessage>& driver, SweepFolder& folder, const std::vector<Number>& speeds,
                    const std::function<void(const SpeedResult&)>& done);

}  // namespace stretchproof
