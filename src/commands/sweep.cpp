// The public sweep(): the search of ranges/, and then its reports.
#include "base/ceilings.hpp"
#include "report/published_curves.hpp"
#include "report/sweep_report.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

SweptSpeed swept_speed(const SweepFolder& folder, const SpeedResult& result) {
    const auto side = [&](const std::optional<SpeedResult::Side>& found,
                          std::string_view name) -> std::optional<SweptSpeed::Side> {
        if (!found) return std::nullopt;
        return {{found->ratio, found->grid, folder.path(SweepFolder::file_of(result.speed(), name))}};
    };
    return {result.problem, side(result.lower, "lower.json"), side(result.upper, "upper.json"), result.stopped};
}

/// Checks them as those of ranges, and sorts them.
std::vector<Number> distinct_speeds(const std::vector<Number>& speeds) {
    std::vector<SpeedRange> points;
    points.reserve(speeds.size());
    for (const Number& speed : speeds) points.push_back({speed, speed});
    return speeds_in(points);
}

}  // namespace

SweepResult sweep(const std::vector<Number>& speeds, const std::string& folder, const SweepOptions& options) {
    const std::vector<Number> all = distinct_speeds(speeds);
    if (options.eps <= 0) throw InputError("eps must be positive");
    require_between("the grid", options.grid, 0, ceiling::grid);
    require_close_ups(options.close_ups);
    RankLink* const ranks = options.ranks != nullptr ? &RankLink::of(*options.ranks) : nullptr;
    const Budget budget(options.limits, Budget::Memory::in_parts);
    if (ranks != nullptr && !ranks->leads()) {
        serve_sweep(*ranks, options, budget);
        return {};
    }

    SweepFolder files(folder, options.model, budget);
    const std::vector<Number> pending = files.pending(all, options);
    const auto done = [&](const SpeedResult& found) {
        if (options.on_progress) options.on_progress(swept_speed(files, found));
    };
    ranks != nullptr ? sweep_on_ranks(*ranks, files, pending, options, budget, done)
                     : sweep_on_threads(files, pending, options, budget, done);
    const Budget watched(budget.rest());
    const Budget& rest = budget.spent() ? budget : watched;
    SweepResult result = write_sweep_reports(files, options, rest);
    for (const Number& speed : all)
        if (files.results().contains(speed)) result.speeds.push_back(swept_speed(files, files.results().at(speed)));
    result.finished = all.size() - files.pending(all, options).size();
    result.reused = all.size() - pending.size();
    result.kept = files.kept();
    if (result.finished < all.size() || (options.formulas && rest.spent()))
        result.stopped = rest.spent() ? rest.reason() : "some brackets are wider than was asked";
    return result;
}

}  // namespace stretchproof
