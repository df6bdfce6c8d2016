// The unit of work of an exact range: the search of one speed, which starts from the arcs around it.
#pragma once

#include <cstdint>
#include <vector>

#include "ranges/arc.hpp"
#include "ranges/driver.hpp"

namespace stretchproof {

struct SpeedTask {
    Rational speed;
    std::int64_t effort = 0;
    double low = 0, high = 0;    ///< about what the curve has at this speed
    std::vector<ArcPtr> arcs{};  ///< those near the speed; when the task comes back, those that it has gained
};

/// Its work searches the task's speed. Arcs from another rank are checked again.
Driver<SpeedTask> speed_task_driver(ArcBook& book, std::uint64_t seed, RankLink* ranks, const Budget& budget);

}  // namespace stretchproof
