// Turns a job list from the search into one to show: short, with round sizes, and replayed through the scheduler.
#pragma once

#include <optional>
#include <vector>

#include "attack/witness.hpp"

namespace stretchproof::certifier {

/// A list on which the algorithm finds no rule, or passes `ratio`; with `or_equal`, reaching it is enough. `jobs` must
/// be such a list. Where the model announces the optimum or the total size, the result has exactly that if it can.
/// Nothing if the optimum of the list is out of reach. The replay throws Stopped at the end of `budget`; at the end of
/// `tidying`, the list is only left less tidy.
std::optional<Witness> tidy_example(const Algorithm& algorithm, const std::vector<Number>& jobs, const Number& ratio,
                                    bool or_equal, const Budget& budget, const Budget& tidying);

}  // namespace stretchproof::certifier
