// Makes a Witness by replaying a job list, and tidies it.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "stretchproof/attack.hpp"

namespace stretchproof {

/// Runs the algorithm on the jobs and computes their optimum. Nothing if the model does not allow the jobs.
std::optional<Witness> replay(const Algorithm& algorithm, std::vector<Number> jobs, const Budget& budget);

/// Where the algorithm is told the total size: the list with jobs appended that bring it to that total. They fill gaps
/// of the offline packing, so the ratio does not fall. In other models, or if one of them finds no rule, the same list.
Witness with_announced_total(const Algorithm& algorithm, const Witness& witness, const Budget& budget);

/// A list of optimum exactly 1 that is `acceptable`: the same list, or one with a job enlarged to fill its offline
/// machine up to `capacities`, or with such gaps appended as jobs, whichever is shortest.
std::optional<Witness> with_optimum_one(const Algorithm& algorithm, const Witness& witness,
                                        std::span<const Number> capacities,
                                        const std::function<bool(const Witness&)>& acceptable, const Budget& budget);

}  // namespace stretchproof
