#include <fmt/core.h>

#include <cstdio>

#include "command.hpp"
#include "progress.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/published.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof::cli {
namespace {

std::string sweep_line(const SweptSpeed& result) {
    const auto ends = [](const auto& bounds) {
        return fmt::format("{} to {}", bounds.lower ? bounds.lower->ratio.decimal(6, Rounding::down) : "unknown",
                           bounds.upper ? bounds.upper->ratio.decimal(6, Rounding::up) : "unknown");
    };
    return fmt::format("s = {:<9} {}   published: {}{}", result.speed().str(), ends(result),
                       ends(published_bounds(result.problem)),
                       result.stopped.empty() ? "" : fmt::format("   ({})", result.stopped));
}

Exit report_sweep(const Arguments& arguments, const SweepResult& result, std::size_t speeds, int ranks) {
    const bool complete = result.stopped.empty();
    const std::string& folder = arguments.text("--out");
    Json object = ResultJson().of(result, speeds);
    object["ranks"] = ranks;
    std::string text =
        fmt::format("{} of {} speeds are finished, {} of them earlier. See {}/sweep.csv and {}/sweep.svg.",
                    result.finished, speeds, result.reused, folder, folder);
    if (arguments.has("--formulas"))
        text += fmt::format("\n{} checked formulas are listed in {}/formulas.csv.", result.formulas, folder);
    for (const std::string& file : result.kept)
        text += fmt::format("\nA file that was not confirmed as its speed's certificate is kept as {}.", file);
    if (!complete) text += fmt::format("\nUnfinished: {}. The same command resumes.", result.stopped);
    arguments.print(object, text);
    return complete ? Exit::holds : Exit::stopped;
}

Exit run_sweep(const Arguments& arguments) {
    SweepOptions options = sweep_options(arguments);
    const std::vector<Number> speeds = sweep_speeds(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join();
    options.ranks = ranks.get();
    ProgressLine progress;
    options.on_checking = progress.of_checks();
    if (!arguments.json())
        options.on_progress = [](const SweptSpeed& result) {
            std::puts(sweep_line(result).c_str());
            std::fflush(stdout);
        };
    const SweepResult result = sweep(speeds, arguments.text("--out"), options);
    if (ranks && !ranks->leads()) return Exit::holds;
    return report_sweep(arguments, result, speeds.size(), ranks ? ranks->count() : 1);
}

const Command sweep_command(
    {"sweep", "Bracket the optimal ratio for speeds 1 and s over a range of s",
     "--speed 1.4..1.7 --step 0.05 --out atlas",
     Options{{"--speed", "A..B[:STEP],...", "The values of s: ranges and single speeds", true},
             {"--step", "STEP", "The step of ranges that give none (default: 1/20)"},
             {"--out", "DIR", "The folder for tables, certificates and the plot; a sweep in it is resumed", true},
             {"--model", "MODEL", model_choices},
             {"--eps", "E", "Narrow each bracket until upper <= (1+E)*lower (default: 1/1000)"},
             {"--grid", "G", "Instead, find the best bracket on this one grid"},
             {"--time-per-speed", "SECONDS", "Move on from a speed after this long (default: 60)"},
             {"--formulas", "", "Also cover the range with lower bounds that are formulas in s"},
             {"--close-up", "A..B,...", "Add a panel to the plot for each of these ranges"}} +
         limit_options(),
     run_sweep});

}  // namespace
}  // namespace stretchproof::cli
