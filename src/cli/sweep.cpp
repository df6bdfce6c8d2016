#include "analysis/sweep/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "base/ranks.hpp"
#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/range_options.hpp"
#include "problem/model.hpp"
#include "report/sweep_report.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof::cli {
namespace {

SweepOptions sweep_options(const Arguments& arguments) {
    if (arguments.has("--eps") && arguments.has("--grid")) throw InputError("give only one of --eps and --grid");
    SweepOptions options{parse_model(arguments.text("--model", "known-opt"))};
    if (arguments.has("--eps")) options.eps = arguments.positive_rational("--eps");
    if (arguments.has("--grid")) options.grid = arguments.grid();
    if (arguments.has("--time-per-speed"))
        options.seconds_per_speed = std::max(arguments.positive_rational("--time-per-speed").to_double(), 1e-9);
    return options;
}

/// Under a launcher, the ranks share the work, and all have ended when this returns.
void bracket_pending(SweepFolder& folder, const std::vector<Number>& pending, std::unique_ptr<Ranks> ranks,
                     const RankLink::Work& work, const std::function<void(const SpeedResult&)>& done,
                     const SweepOptions& options, const Budget& budget) {
    if (!ranks) return sweep_on_threads(folder, pending, options, budget, done);
    auto speed = pending.begin();
    RankLink::of(*ranks).lead([&] { return speed == pending.end() ? "" : folder.task(*speed++).str(); }, work,
                              [&](const std::string& answer) { done(folder.record(SpeedMessage::parse(answer))); },
                              budget);
}

struct SweepTally {
    const std::vector<Number>& speeds;
    std::size_t open, reused;
    int ranks;
    std::size_t formulas;
};

Exit report_sweep(const Arguments& arguments, const SweepFolder& folder, const SweepTally& tally,
                  const Budget& budget) {
    const auto& [speeds, open, reused, rank_count, formulas] = tally;
    const bool complete = open == 0 && !(arguments.has("--formulas") && budget.spent());
    const std::string stopped = complete         ? ""
                                : budget.spent() ? budget.reason()
                                                 : "some brackets are wider than was asked";
    Json::Array entries;
    for (const Number& speed : speeds)
        if (folder.results().contains(speed)) entries.push_back(sweep_entry(folder.results().at(speed)));
    Json object = Json::object({{"verdict", complete ? "proved" : "unknown"},
                                {"speeds", speeds.size()},
                                {"finished", speeds.size() - open},
                                {"reused", reused},
                                {"ranks", rank_count},
                                {"formulas", formulas},
                                {"results", std::move(entries)}});
    std::string text =
        fmt::format("{} of {} speeds are finished, {} of them earlier. See {} and {}.", speeds.size() - open,
                    speeds.size(), reused, folder.path("sweep.csv"), folder.path("sweep.svg"));
    if (arguments.has("--formulas"))
        text += fmt::format("\n{} checked formulas are listed in {}.", formulas, folder.path("formulas.csv"));
    if (!folder.kept().empty()) object["kept"] = Json::array_of(folder.kept());
    for (const std::string& file : folder.kept())
        text += fmt::format("\nA file that was not confirmed as its speed's certificate is kept as {}.", file);
    if (!complete) {
        object["stopped"] = stopped;
        text += fmt::format("\nUnfinished: {}. The same command resumes.", stopped);
    }
    arguments.print(object, text);
    return complete ? Exit::holds : Exit::stopped;
}

Exit run_sweep(const Arguments& arguments) {
    const SweepOptions options = sweep_options(arguments);
    const std::vector<Number> speeds =
        speeds_in(ranges_of(arguments, "--speed"),
                  arguments.has("--step") ? arguments.positive_rational("--step") : Rational(1, 20));
    const auto panels = close_ups(arguments);
    std::unique_ptr<Ranks> ranks = Ranks::join();
    const Budget budget(arguments.limits(), Budget::Memory::in_parts);
    const auto work = [&](const std::string& task) {
        return bracket_speed(SpeedMessage::parse(task), options, budget.rest(options.seconds_per_speed)).str();
    };
    if (ranks && !ranks->leads()) {
        RankLink::of(*ranks).serve(work);
        return Exit::holds;
    }

    SweepFolder folder(arguments.text("--out"), options.model, budget);
    const int rank_count = ranks ? ranks->count() : 1;
    const std::vector<Number> pending = folder.pending(speeds, options);
    const auto done = [&](const SpeedResult& result) {
        if (arguments.json()) return;
        std::puts(sweep_line(result).c_str());
        std::fflush(stdout);
    };
    bracket_pending(folder, pending, std::move(ranks), work, done, options, budget);
    const Budget watched(budget.rest());
    const Budget& rest = budget.spent() ? budget : watched;
    const Envelope envelope = write_sweep_reports(folder, arguments.has("--formulas"), panels, rest);

    return report_sweep(arguments, folder,
                        {speeds, folder.pending(speeds, options).size(), speeds.size() - pending.size(), rank_count,
                         envelope.formulas.size()},
                        rest);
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
