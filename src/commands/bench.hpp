// The suites of the benchmark.
#pragma once

#include <string_view>
#include <vector>

#include "stretchproof/bench.hpp"

namespace stretchproof {

/// The suite in bench/suite.json.
std::string_view built_in_suite();
std::vector<BenchInstance> parse_suite(std::string_view text);

}  // namespace stretchproof
