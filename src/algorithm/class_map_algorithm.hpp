// Runs a class map on jobs of any size, by rounding and containers (docs/method/maps.md).
#pragma once

#include <memory>

#include "base/budget.hpp"
#include "stretchproof/algorithm.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

/// Reads and checks a "stretchproof-class-map" file. The algorithm places every job, but names no ratio(): the file's
/// ratios cover one family of instances only. Throws InputError, TooLarge or Stopped.
std::unique_ptr<Algorithm> load_class_map_algorithm(const Json& file, const Budget& budget);

}  // namespace stretchproof
