// The benchmark: whole processes, one at a time, so that start-up, tables, the certificate and its check all count.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/limits.hpp"

namespace stretchproof {

struct BenchInstance {
    std::string name;
    bool quick = false;
    std::string command;  ///< lower, upper, bound, or exact for bound --exact
    std::string speeds, model, ratio, grid;
    std::string verdict;  ///< the one expected
    bool frontier = false;
};

/// Of several repeats, the one of median time, with the worst verdict of any.
struct Measurement {
    std::string verdict;  ///< as the commands word it, or "failed"
    double seconds = 0;
    std::uint64_t positions = 0, peak_bytes = 0;
};

struct BenchRow {
    BenchInstance instance;
    std::vector<Measurement> runs;      ///< one for each of BenchResult::threads
    std::optional<Measurement> verify;  ///< of the written certificate, on the most threads
    std::optional<Measurement> other;
    std::uint64_t certificate_bytes = 0;

    /// Whether each of our verdicts is the expected one, and the other solver, if it answered, agrees.
    bool correct() const;
    /// The other's time over ours, if it answered.
    std::optional<double> ratio() const;
};

struct BenchResult {
    std::vector<int> threads;         ///< 1, 2, 4, ... up to Limits::threads
    std::string vector_instructions;  ///< those that the search uses on this processor
    std::vector<BenchRow> rows{};
    std::string stopped{};  ///< if not empty, why the last instances have no row

    /// The geometric mean of the rows' ratios, if any has one.
    std::optional<double> mean_ratio() const;
};

struct BenchOptions {
    static constexpr int most_repeats = 1'000;

    std::string program = "stretchproof";  ///< the program to measure: a path, or a name on the PATH
    std::string other{};                   ///< another solver (docs/commands/bench.md), or empty
    std::optional<std::string> suite{};    ///< a file in the format of bench/suite.json, in place of that one
    bool full = false;                     ///< all instances, and not only the quick ones
    std::string only{};                    ///< only instances whose names contain one of these, separated by commas
    int repeats = 1;
    double seconds_per_run = 600;
    Limits limits{};
    std::function<void(const BenchResult&)> on_progress{};  ///< called at the start, and after each instance
    bool frontier = false;  ///< the instances of that set, which take minutes, and no others
    std::string release{};  ///< instead of `other`: another build of this program, which gets the same arguments
};

/// Throws InputError and TooLarge.
BenchResult bench(const BenchOptions& options = {});

}  // namespace stretchproof
