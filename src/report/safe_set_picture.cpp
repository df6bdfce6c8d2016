#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "algorithm/rule_algorithm.hpp"
#include "problem/model.hpp"
#include "report/chart.hpp"
#include "report/load_picture.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

/// constant + first·L1 + second·L2 <= 0.
struct HalfPlane {
    double constant, first, second;
    double operator()(const ChartPoint& point) const { return constant + first * point.x + second * point.y; }
};

std::vector<ChartPoint> clipped(const std::vector<ChartPoint>& polygon, const HalfPlane& keep) {
    std::vector<ChartPoint> result;
    for (std::size_t k = 0; k < polygon.size(); ++k) {
        const ChartPoint &a = polygon[k], &b = polygon[(k + 1) % polygon.size()];
        if (keep(a) <= 0) result.push_back(a);
        if (keep(a) * keep(b) >= 0) continue;
        const double part = keep(a) / (keep(a) - keep(b));
        result.push_back({a.x + part * (b.x - a.x), a.y + part * (b.y - a.y)});
    }
    return result;
}

/// A guard on the load with the job, read as a guard on the load afterwards.
HalfPlane after_placing(const Rules::Guard& guard, Expression::Variables values) {
    const auto excess = [&](int first, int second) {
        values["L1"] = first;
        values["L2"] = second;
        values["x"] = 0;
        return (guard.left.tree.evaluate(values) - guard.right.tree.evaluate(values)).to_double();
    };
    const double constant = excess(0, 0);
    return {constant, excess(1, 0) - constant, excess(0, 1) - constant};
}

/// Empty unless the rule bounds its machine's load from both sides.
std::vector<ChartPoint> safe_region(const Rules::Rule& rule, const Expression::Variables& values,
                                    std::vector<ChartPoint> region) {
    bool below = false, above = false;
    for (const Rules::Guard& guard : rule.guards) {
        const HalfPlane half = after_placing(guard, values);
        below = below || (rule.machine == 0 ? half.first : half.second) < 0;
        above = above || (rule.machine == 0 ? half.first : half.second) > 0;
        region = clipped(region, half);
    }
    return rule.machine != Rules::none && below && above ? region : std::vector<ChartPoint>();
}

}  // namespace

std::string safe_sets_svg(const Rules& rules, const Machines& machines) {
    const std::optional<Number> ratio = make_rule_algorithm(rules, machines)->ratio();
    if (!ratio || !rules_of(rules.model).optimum_is_one())
        throw InputError(
            fmt::format("{} has no safe sets to draw: that needs a known optimum and a ratio", rules.name));
    Expression::Variables values = {{"s", machines.fastest()}, {"r", *ratio}};
    for (const Rules::Constant& constant : rules.constants)
        values[constant.name] = constant.value.tree.evaluate(values);

    const double r = ratio->to_double(), s = machines.fastest().to_double();
    std::vector<ChartPoint> allowed = clipped({{0, 0}, {r, 0}, {r, r * s}, {0, r * s}}, {-1 - s, 1, 1});
    ChartPanel panel{.title = fmt::format("{} at s = {}, r = {}", rules.name, machines.fastest().str(),
                                          with_decimal(*ratio, Rounding::nearest)),
                     .x = {"load of M1 (speed 1)", 0, r * 1.04},
                     .y = {"load of M2 (speed s)", 0, r * s * 1.04}};
    for (const Rules::Mode& mode : rules.modes) {
        for (const Rules::Rule& rule : mode.rules) {
            std::vector<ChartPoint> region = safe_region(rule, values, allowed);
            if (region.size() < 3) continue;
            const auto [least, most] =
                std::ranges::minmax(region, {}, rule.machine == 0 ? &ChartPoint::x : &ChartPoint::y);
            const std::string label =
                fmt::format("{}: M{} in [{:.4f}, {:.4f}]", rule.label, rule.machine + 1,
                            rule.machine == 0 ? least.x : least.y, rule.machine == 0 ? most.x : most.y);
            // A mode that is tried from several others repeats its rules there.
            if (std::ranges::find(panel.series, label, &ChartSeries::label) == panel.series.end())
                panel.series.push_back({label, ChartSeries::Style::area, std::move(region)});
        }
    }
    if (panel.series.empty())
        throw InputError(
            fmt::format("{} has no safe sets to draw: no rule places a job between two bounds", rules.name));
    allowed.push_back(allowed.front());
    panel.series.push_back({"within the ratio and the volume", ChartSeries::Style::dashed, allowed, colour::black});
    return Chart{.title = "Safe sets", .panels = {panel}, .panel_width = 620, .panel_height = 700}.svg();
}

}  // namespace stretchproof
