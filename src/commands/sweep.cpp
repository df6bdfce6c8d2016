// The public sweep(): the search of ranges/, and then its reports.
#include <filesystem>

#include "base/ceilings.hpp"
#include "math/interval.hpp"
#include "ranges/sweep.hpp"
#include "report/published_curves.hpp"
#include "report/sweep_report.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/files.hpp"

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

/// With `options.formulas`, it first finds the envelope of the folder's strategies. One that the budget cut short does
/// not replace an earlier one. The result has only its segments, its formulas and its plot.
SweepResult write_sweep_reports(SweepFolder& folder, const SweepOptions& options, const Budget& budget) {
    Envelope envelope;
    if (options.formulas) envelope = formula_envelope(folder.strategies(budget), budget);
    for (const AdversaryCertificate& strategy : envelope.improved) folder.record(strategy);
    write_file(folder.path("sweep.csv"), sweep_csv(folder));
    if (std::error_code ignored; budget.spent() && std::filesystem::exists(folder.path("formulas.csv"), ignored)) {
        envelope = {};
    } else if (options.formulas) {
        folder.record(envelope);
        write_file(folder.path("formulas.csv"), formulas_csv(envelope, folder.model()));
    }
    SweepResult result;
    result.svg = sweep_svg(folder, envelope, options.close_ups);
    write_file(folder.path("sweep.svg"), result.svg);
    result.formulas = envelope.formulas.size();
    for (const auto& [from, to, index] : envelope.segments)
        result.segments.push_back({Interval{from, to}.speeds(), Formula(envelope.formulas[index]->ratio.str()),
                                   folder.path(SweepFolder::formula_file(index))});
    return result;
}

}  // namespace

SweepResult sweep(const std::vector<Number>& speeds, const std::string& folder, const SweepOptions& options) {
    const std::vector<Number> all = distinct_speeds(speeds);
    if (options.eps <= 0) throw InputError("eps must be positive");
    require_between("the grid", options.grid, 0, ceiling::grid);
    require_close_ups(options.close_ups);
    RankLink* const ranks = options.ranks != nullptr ? &RankLink::of(*options.ranks) : nullptr;
    const Budget budget(options.limits, Budget::Memory::in_parts);
    const Driver<SpeedMessage> driver = sweep_driver(options, ranks, budget);
    if (driver.serve()) return {};

    SweepFolder files(folder, options.model, budget, options.on_checking);
    const std::vector<Number> pending = files.pending(all, options);
    bracket_speeds(driver, files, pending, [&](const SpeedResult& found) {
        if (options.on_progress) options.on_progress(swept_speed(files, found));
    });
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
