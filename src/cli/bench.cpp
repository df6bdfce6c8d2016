#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "bench_report.hpp"
#include "command.hpp"
#include "stretchproof/bench.hpp"
#include "stretchproof/version.hpp"

namespace stretchproof::cli {
namespace {

BenchOptions bench_options(const Arguments& arguments) {
    const std::string set = arguments.text("--set", arguments.has("--only") ? "full" : "quick");
    if (set != "quick" && set != "full" && set != "frontier")
        throw InputError(fmt::format("--set is {}, not quick, full or frontier", excerpt(set)));
    BenchOptions options{.program = std::filesystem::read_symlink("/proc/self/exe"),
                         .other = arguments.text("--against", ""),
                         .suite = arguments.text_if_given("--suite"),
                         .full = set == "full",
                         .only = arguments.text("--only", ""),
                         .repeats = arguments.integer("--repeat", 1, BenchOptions::most_repeats, 1),
                         .limits = arguments.limits(),
                         .frontier = set == "frontier",
                         .release = arguments.text("--beside", "")};
    if (arguments.has("--run-limit")) options.seconds_per_run = arguments.positive_rational("--run-limit").to_double();
    return options;
}

Exit run_bench(const Arguments& arguments) {
    BenchOptions options = bench_options(arguments);
    if (!arguments.json())
        options.on_progress = [with_other =
                                   !options.other.empty() || !options.release.empty()](const BenchResult& so_far) {
            std::puts((so_far.rows.empty() ? bench_heading(so_far.threads, with_other)
                                           : bench_row(so_far.rows.back(), with_other))
                          .c_str());
            std::fflush(stdout);
        };
    const BenchResult result = bench(options);
    Json object = Json::object({{"format", "stretchproof-bench"},
                                {"version", 1},
                                {"program", version()},
                                {"vector", result.vector_instructions},
                                {"instances", Json::Array()}});
    for (const BenchRow& row : result.rows) object["instances"].array().push_back(bench_json(row, result.threads));
    if (!result.stopped.empty()) {
        object["verdict"] = "unknown";
        object["stopped"] = result.stopped;
        arguments.print(object, fmt::format("The benchmark is incomplete, because {}.", result.stopped));
        return Exit::stopped;
    }
    const auto right = std::ranges::count_if(result.rows, &BenchRow::correct);
    const bool all_right = right == std::ssize(result.rows);
    object["verdict"] = all_right ? "correct" : "incorrect";
    std::string text = fmt::format("{} of {} verdicts are as expected. Vector instructions: {}.", right,
                                   result.rows.size(), result.vector_instructions);
    if (const std::optional<double> mean = mean_ratio(result.rows)) {
        object["mean_ratio"] = *mean;
        text += fmt::format("\nThe geometric mean of the ratios is {:.2f}.", *mean);
    }
    arguments.print(object, text);
    return all_right ? Exit::holds : Exit::fails;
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
