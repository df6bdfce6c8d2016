#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "command.hpp"
#include "stretchproof/bench.hpp"

namespace stretchproof::cli {
namespace {

double mebibytes(const Measurement& run) { return static_cast<double>(run.peak_bytes) / (1 << 20); }

std::string bench_heading(const std::vector<int>& threads, bool with_other) {
    std::string text = fmt::format("{:<19} {:<10} {:>9}", "instance", "verdict", "positions");
    for (const int count : threads) text += fmt::format(" {:>8}", fmt::format("s on {}", count));
    text += fmt::format(" {:>7} {:>6} {:>8}", "scaling", "MiB", "verify s");
    if (with_other) text += fmt::format(" {:>8} {:>9} {:>8}", "other s", "other MiB", "ratio");
    return text;
}

std::string bench_row(const BenchRow& result, bool with_other) {
    const Measurement& last = result.runs.back();
    std::string text = fmt::format("{:<19} {:<10} {:>9}", result.instance.name, last.verdict,
                                   result.instance.command == "bound" ? "-" : std::to_string(last.positions));
    for (const Measurement& run : result.runs) text += fmt::format(" {:>8.3f}", run.seconds);
    text += fmt::format(" {:>6.2f}x {:>6.0f} {:>8}", result.runs.front().seconds / last.seconds, mebibytes(last),
                        result.verify ? fmt::format("{:.3f}", result.verify->seconds) : "-");
    if (const std::optional<double> ratio = result.ratio(); ratio && result.other) {
        text += fmt::format(" {:>8.2f} {:>9.0f} {:>7.1f}x", result.other->seconds, mebibytes(*result.other), *ratio);
    } else if (with_other) {
        text += fmt::format(" {:>8} {:>9} {:>8}", result.other ? result.other->verdict : "-", "-", "-");
    }
    return result.correct() ? text : text + fmt::format("  <- not every verdict is {}", result.instance.verdict);
}

Exit run_bench(const Arguments& arguments) {
    BenchOptions options = bench_options(arguments);
    options.program = std::filesystem::read_symlink("/proc/self/exe");
    if (!arguments.json())
        options.on_progress = [with_other =
                                   !options.other.empty() || !options.release.empty()](const BenchResult& so_far) {
            std::puts((so_far.rows.empty() ? bench_heading(so_far.threads, with_other)
                                           : bench_row(so_far.rows.back(), with_other))
                          .c_str());
            std::fflush(stdout);
        };
    const BenchResult result = bench(options);
    const Json object = ResultJson().of(result);
    if (!result.stopped.empty()) {
        arguments.print(object, fmt::format("The benchmark is incomplete, because {}.", result.stopped));
        return Exit::stopped;
    }
    const auto right = std::ranges::count_if(result.rows, &BenchRow::correct);
    std::string text = fmt::format("{} of {} verdicts are as expected. Vector instructions: {}.", right,
                                   result.rows.size(), result.vector_instructions);
    if (const std::optional<double> mean = result.mean_ratio())
        text += fmt::format("\nThe geometric mean of the ratios is {:.2f}.", *mean);
    arguments.print(object, text);
    return right == std::ssize(result.rows) ? Exit::holds : Exit::fails;
}

const Command bench_command(
    {"bench",
     "Time the search on a fixed suite, and check each verdict",
     "--set quick",
     {{"--set", "SET", "quick (default; seconds), full (a minute) or frontier (several)"},
      {"--only", "NAMES", "Only instances whose names contain one of these, separated by commas"},
      {"--suite", "FILE", "Your own suite, in the format of bench/suite.json"},
      {"--against", "PROGRAM",
       "Also run `PROGRAM lower|upper SPEEDS RATIO GRID`, which exits with 0 if proved and 1 if not"},
      {"--beside", "PROGRAM", "Instead, also run this other build of stretchproof, on the most threads"},
      {"--repeat", "N", "Run everything N times and report the median (default 1)"},
      {"--run-limit", "SECONDS", "End a single run after this long (default 600)"},
      {"--threads", "N", "Measure 1, 2, 4, ... up to N threads (default: one for each core)"},
      {"--time-limit", "SECONDS", "Stop the whole benchmark after this long, with exit status 3"}},
     run_bench});

}  // namespace
}  // namespace stretchproof::cli
