#include "report/sweep_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "problem/model.hpp"
#include "report/chart.hpp"
#include "report/published.hpp"
#include "report/published_curves.hpp"

namespace stretchproof {
namespace {

template <class Side>
std::string exact_cell(const std::optional<Side>& side) {
    return side ? side->ratio.str() : "";
}

template <class Side>
std::string decimal_cell(const std::optional<Side>& side, Rounding rounding) {
    return side ? side->ratio.decimal(6, rounding) : "";
}

template <class Side>
double plotted(const std::optional<Side>& side) {
    return side ? side->ratio.to_double() : NAN;
}

std::vector<ChartPoint> envelope_curve(const Envelope& envelope, double from, double to) {
    std::vector<ChartPoint> points;
    for (const Envelope::Segment& segment : envelope.segments) {
        const double start = std::max(from, segment.from.to_double()), end = std::min(to, segment.to.to_double());
        if (start >= end) continue;
        if (!points.empty() && start > points.back().x + 1e-12) points.push_back({NAN, NAN});
        const int steps = 1 + static_cast<int>(100 * (end - start) / (to - from));
        for (int k = 0; k <= steps; ++k) {
            const double speed = k == steps ? end : start + (end - start) * k / steps;
            points.push_back({speed, envelope.formulas[segment.formula]->ratio_near(Rational::from_double(speed))});
        }
    }
    return points;
}

ChartPanel ratio_panel(const SweepFolder& folder, const Envelope& envelope, double from, double to) {
    using enum ChartSeries::Style;
    std::vector<ChartPoint> lower, upper;
    for (const auto& [speed, result] : folder.results()) {
        lower.push_back({speed.to_double(), plotted(result.lower)});
        upper.push_back({speed.to_double(), plotted(result.upper)});
    }
    ChartPanel panel = PublishedCurves(folder.model(), from, to).panel();
    panel.series.push_back({"our upper bound", dots, upper, colour::vermilion});
    panel.series.push_back({"our lower bound", dots, lower, colour::blue});
    if (!envelope.segments.empty())
        panel.series.push_back(
            {"our lower bound, as formulas", line, envelope_curve(envelope, from, to), colour::blue});
    return panel;
}

ChartPanel width_panel(const SweepFolder& folder, double from, double to) {
    using enum ChartSeries::Style;
    std::vector<ChartPoint> widths;
    for (const auto& [speed, result] : folder.results())
        widths.push_back({speed.to_double(), plotted(result.upper) - plotted(result.lower)});
    return {.title = "Upper minus lower bound",
            .x = {"speed s", from, to},
            .y = {"width"},
            .series = {{"published bounds", dashed, PublishedCurves(folder.model(), from, to).gap, colour::black},
                       {"width of our bracket", dots, widths, colour::green}}};
}

}  // namespace

std::string sweep_csv(const SweepFolder& folder) {
    std::string csv =
        "speed,speed_decimal,lower,lower_decimal,upper,upper_decimal,width,lower_grid,upper_grid,published_lower,"
        "published_upper,published_lower_source,published_upper_source\n";
    for (const auto& [speed, result] : folder.results()) {
        const auto& [problem, lower, upper, whole_grid, stopped, progress] = result;
        const PublishedBounds published = published_bounds(problem);
        csv +=
            csv_row({speed.str(), speed.decimal(6), exact_cell(lower), decimal_cell(lower, Rounding::down),
                     exact_cell(upper), decimal_cell(upper, Rounding::up),
                     lower && upper ? (upper->ratio - lower->ratio).decimal(6, Rounding::up) : "",
                     lower ? std::to_string(lower->grid) : "", upper ? std::to_string(upper->grid) : "",
                     decimal_cell(published.lower, Rounding::down), decimal_cell(published.upper, Rounding::up),
                     published.lower ? published.lower->source : "", published.upper ? published.upper->source : ""});
    }
    return csv;
}

std::string formulas_csv(const Envelope& envelope, ModelSpec model) {
    std::string csv = "from,to,from_decimal,to_decimal,ratio,against_published,nodes,certificate\n";
    for (const auto& [from, to, index] : envelope.segments) {
        const Arc& formula = *envelope.formulas[index];
        const Signs signs = against_published(model, formula.ratio, from, to);
        const char* verdict = signs.negative + signs.zero + signs.positive > 1 ? "mixed"
                              : signs.negative                                 ? "below"
                              : signs.zero                                     ? "equal"
                              : signs.positive                                 ? "above"
                                                                               : "unknown";
        csv += csv_row({from.str(), to.str(), from.decimal(6), to.decimal(6), formula.ratio.str(), verdict,
                        std::to_string(formula.nodes), SweepFolder::formula_file(index)});
    }
    return csv;
}

std::string sweep_svg(const SweepFolder& folder, const Envelope& envelope, const CloseUps& close_ups) {
    Chart chart{.title = fmt::format("The optimal ratio on speeds 1 and s{}", rules_of(folder.model()).phrase),
                .columns = close_ups.empty() ? 1 : 2,
                .panel_width = 600,
                .panel_height = 380};
    if (folder.results().empty()) return chart.svg();
    const double from = folder.results().begin()->first.to_double();
    const double to = std::max(folder.results().rbegin()->first.to_double(), from + 1e-3);
    chart.panels.push_back(ratio_panel(folder, envelope, from, to));
    chart.panels.back().title = "All speeds";
    for (const auto& [start, end] : close_ups) {
        chart.panels.push_back(ratio_panel(folder, envelope, start, end));
        chart.panels.back().title = close_up_title(start, end);
    }
    chart.panels.push_back(width_panel(folder, from, to));
    return chart.svg();
}

}  // namespace stretchproof
