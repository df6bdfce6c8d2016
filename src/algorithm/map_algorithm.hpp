// Runs an algorithm map on real job sizes.
#pragma once

#include <memory>

#include "base/budget.hpp"
#include "stretchproof/algorithm.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

/// From a map or its outline. It is not checked here: where a bad map has no move, the run has no rule.
std::unique_ptr<Algorithm> load_map_algorithm(const Json& file, const Budget& budget);

}  // namespace stretchproof
