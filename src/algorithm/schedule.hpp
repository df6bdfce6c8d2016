// schedule() for callers that run it many times under one budget.
#pragma once

#include <span>

#include "base/budget.hpp"
#include "problem/model.hpp"
#include "stretchproof/schedule.hpp"

namespace stretchproof {

/// Passes on the answer of Run::place(). The run may be a user's, so an index that is no machine's is an InputError.
std::optional<int> require_machine(std::optional<int> machine, int count);

/// What the algorithm must be told: what its model tells, unless it makes no use of that.
Told needs_of(const Algorithm& algorithm);

/// Offers the jobs to the algorithm until one finds no rule. `optimum` is taken on trust; there is no worst prefix.
/// An algorithm that needs the total size is told `total`, or else the sum of `sizes`.
Schedule run_jobs(const Algorithm& algorithm, std::span<const Number> sizes, const std::optional<Number>& optimum,
                  const Budget& budget, bool with_rules = false, const std::optional<Number>& total = std::nullopt);

/// Gives a complete schedule of `sizes` its optimum and ratio, and its worst prefix if the model judges prefixes. It
/// leaves out what is past the limit of the search for an optimum, and bounds the optimum instead: an algorithm that
/// needs none has still done its work.
void measure(Schedule& result, const Problem& problem, std::span<const Number> sizes, const Budget& budget);
/// Gives a complete schedule bounds on its optimum, of which it is itself one. If they meet, that is the optimum.
void set_optimum_bounds(Schedule& result, const Number& lower, const Number& upper);

}  // namespace stretchproof
