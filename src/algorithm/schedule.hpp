// schedule() for callers that run it many times under one budget.
#pragma once

#include <span>

#include "base/budget.hpp"
#include "stretchproof/schedule.hpp"

namespace stretchproof {

/// Offers the jobs to the algorithm until one finds no rule. `optimum` is taken on trust; there is no worst prefix.
Schedule run_jobs(const Algorithm& algorithm, std::span<const Number> sizes, const std::optional<Number>& optimum,
                  const Budget& budget, bool with_rules = false);

}  // namespace stretchproof
