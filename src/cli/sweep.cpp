#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "command.hpp"
#include "range_options.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/published.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof::cli {
namespace {

SweepOptions sweep_options(const Arguments& arguments) {
    if (arguments.has("--eps") && arguments.has("--grid")) throw InputError("give only one of --eps and --grid");
    SweepOptions options{parse_model(arguments.text("--model", "known-opt"))};
    if (arguments.has("--eps")) options.eps = arguments.positive_rational("--eps");
    if (arguments.has("--grid")) options.grid = arguments.grid();
    if (arguments.has("--time-per-speed"))
        options.seconds_per_speed = std::max(arguments.positive_rational("--time-per-speed").to_double(), 1e-9);
    options.formulas = arguments.has("--formulas");
    return options;
}

std::string sweep_line(const SweptSpeed& result) {
    const auto ends = [](const auto& bounds) {
        return fmt::format("{} to {}", bounds.lower ? bounds.lower->ratio.decimal(6, Rounding::down) : "unknown",
                           bounds.upper ? bounds.upper->ratio.decimal(6, Rounding::up) : "unknown");
    };
    return fmt::format("s = {:<9} {}   published: {}{}", result.speed().str(), ends(result),
                       ends(published_bounds(result.problem)),
                       result.stopped.empty() ? "" : fmt::format("   ({})", result.stopped));
}

Json sweep_entry(const SweptSpeed& result) {
    return Json::object({{"speed", result.speed().str()},
                         {"lower", result.lower ? Json(result.lower->ratio.str()) : Json()},
                         {"upper", result.upper ? Json(result.upper->ratio.str()) : Json()},
                         {"published", published_bounds(result.problem).to_json()}});
}

Exit report_sweep(const Arguments& arguments, const SweepResult& result, std::size_t speeds, int ranks) {
    const bool complete = result.stopped.empty();
    const std::string& folder = arguments.text("--out");
    Json::Array entries;
    for (const SweptSpeed& speed : result.speeds) entries.push_back(sweep_entry(speed));
    Json object = Json::object({{"verdict", complete ? "proved" : "unknown"},
                                {"speeds", speeds},
                                {"finished", result.finished},
                                {"reused", result.reused},
                                {"ranks", ranks},
                                {"formulas", result.formulas},
                                {"results", std::move(entries)}});
    std::string text =
        fmt::format("{} of {} speeds are finished, {} of them earlier. See {}/sweep.csv and {}/sweep.svg.",
                    result.finished, speeds, result.reused, folder, folder);
    if (arguments.has("--formulas"))
        text += fmt::format("\n{} checked formulas are listed in {}/formulas.csv.", result.formulas, folder);
    if (!result.kept.empty()) object["kept"] = Json::array_of(result.kept);
    for (const std::string& file : result.kept)
        text += fmt::format("\nA file that was not confirmed as its speed's certificate is kept as {}.", file);
    if (!complete) {
        object["stopped"] = result.stopped;
        text += fmt::format("\nUnfinished: {}. The same command resumes.", result.stopped);
    }
    arguments.print(object, text);
    return complete ? Exit::holds : Exit::stopped;
}

Exit run_sweep(const Arguments& arguments) {
    SweepOptions options = sweep_options(arguments);
    const std::vector<SpeedRange> ranges = ranges_of(arguments, "--speed");
    const std::vector<Number> speeds =
        arguments.has("--step") ? speeds_in(ranges, arguments.positive_rational("--step")) : speeds_in(ranges);
    options.close_ups = close_ups(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join();
    options.ranks = ranks.get();
    options.limits = arguments.limits();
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
