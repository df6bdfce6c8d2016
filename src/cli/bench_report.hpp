// The benchmark's table and JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stretchproof/bench.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof::cli {

/// `threads` are those of the BenchResult, and `with_other` says whether another solver runs too.
std::string bench_heading(const std::vector<int>& threads, bool with_other);
std::string bench_row(const BenchRow& result, bool with_other);
Json bench_json(const BenchRow& result, const std::vector<int>& threads);
/// The geometric mean of the other's time over ours, where it answered.
std::optional<double> mean_ratio(const std::vector<BenchRow>& rows);

}  // namespace stretchproof::cli
