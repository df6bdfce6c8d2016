#include "report/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include "report/svg.hpp"

namespace stretchproof {
namespace {

using SeriesStyle = ChartSeries::Style;

bool is_drawn(const ChartPoint& point) { return std::isfinite(point.x) && std::isfinite(point.y); }
bool has_markers(SeriesStyle style) { return style == SeriesStyle::dots || style == SeriesStyle::cloud; }

/// Maps one axis to pixels.
struct AxisScale {
    double from, to, first_pixel, last_pixel;

    double operator()(double value) const {
        return first_pixel + std::clamp((value - from) / (to - from), -1e3, 1e3) * (last_pixel - first_pixel);
    }

    /// Round values at least `spacing` pixels apart, with their labels.
    std::vector<std::pair<double, std::string>> ticks(double spacing) const {
        const double least = (to - from) * spacing / std::abs(last_pixel - first_pixel);
        double step = std::pow(10, std::floor(std::log10(least)));
        step *= 2 * step >= least ? 2 : 5 * step >= least ? 5 : 10;
        const int places = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
        const bool plain = places <= 8 && std::max(-from, to) < 1e7;
        std::vector<std::pair<double, std::string>> result;
        for (int i = 0; i < 100; ++i) {
            const double value = (std::ceil(from / step - 1e-6) + i) * step;
            if (!(value <= to + step * 1e-6)) break;
            result.emplace_back(value, plain ? fmt::format("{:.{}f}", value, places) : fmt::format("{:.4g}", value));
        }
        return result;
    }
};

AxisScale fit_axis(const ChartPanel& panel, bool vertical, double first_pixel, double last_pixel) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const ChartSeries& series : panel.series) {
        for (const ChartPoint& point : series.points) {
            if (!is_drawn(point) || point.x < panel.x.from.value_or(point.x) || point.x > panel.x.to.value_or(point.x))
                continue;
            low = std::min(low, vertical ? point.y : point.x);
            high = std::max(high, vertical ? point.y : point.x);
        }
    }
    if (low > high) low = high = 0;
    const ChartAxis& axis = vertical ? panel.y : panel.x;
    const double margin = (high - low) * (vertical ? 0.05 : 0.02);
    low = axis.from.value_or(low - margin);
    high = axis.to.value_or(high + margin);
    if (high - low > 1e-9 * std::abs(low)) return {low, high, first_pixel, last_pixel};
    const double half = low == 0 ? 1 : std::abs(low) / 20;
    return {low - half, low + half, first_pixel, last_pixel};
}

/// Markers are strokes of no length with round caps, which keeps the file small.
std::string series_markup(SeriesStyle style, const std::string& paint, const std::string& path) {
    const char* look = style == SeriesStyle::line     ? R"(fill="none" stroke-width="1.6" stroke-linejoin="round")"
                       : style == SeriesStyle::dashed ? R"(fill="none" stroke-width="1.3" stroke-dasharray="5 3")"
                       : style == SeriesStyle::dots   ? R"(stroke-width="4.5" stroke-linecap="round")"
                       : style == SeriesStyle::cloud  ? R"(stroke-width="2.4" stroke-linecap="round" opacity="0.5")"
                                                      : R"(fill-opacity="0.35")";
    return fmt::format("<path {}=\"{}\" {} d=\"{}\"/>\n", style == SeriesStyle::area ? "fill" : "stroke",
                       escape_xml(paint), look, path);
}

std::string series_path(const ChartSeries& series, const AxisScale& x, const AxisScale& y) {
    const bool markers = has_markers(series.style);
    std::unordered_set<std::string> marked;
    std::string path;
    bool joined = false;
    for (const ChartPoint& point : series.points) {
        if (is_drawn(point)) {
            const int places = series.style == SeriesStyle::cloud ? 0 : 2;
            const std::string at = fmt::format("{:.{}f} {:.{}f}", x(point.x), places, y(point.y), places);
            if (!markers) path.append(joined ? "L" : "M").append(at);
            if (markers && marked.insert(at).second) path.append("M").append(at).append("h.01");
        }
        joined = is_drawn(point);
    }
    return path;
}

class ChartPainter {
  public:
    explicit ChartPainter(const Chart& chart) : chart_(chart) {}

    std::string svg() {
        const int count = static_cast<int>(chart_.panels.size()), columns = std::max(chart_.columns, 1);
        const int width = columns * chart_.panel_width, top = chart_.title.empty() ? 0 : 30;
        const int rows = (count + columns - 1) / columns;
        body_ = svg_text(width / 2.0, 22, chart_.title, "middle", R"(font-size="15" font-weight="bold")");
        for (int i = 0; i < count; ++i)
            draw_panel(i, i % columns * chart_.panel_width, top + i / columns * chart_.panel_height,
                       i + 1 == count ? width : (i % columns + 1) * chart_.panel_width);
        const double bottom = draw_legend(top + rows * chart_.panel_height, width);
        return svg_document(width, bottom, chart_.title, body_);
    }

  private:
    void draw_panel(int index, int left, int top, int right) {
        const ChartPanel& panel = chart_.panels[index];
        const AxisScale x = fit_axis(panel, false, left + 80, right - 24);
        const AxisScale y =
            fit_axis(panel, true, top + chart_.panel_height - 48, top + (panel.title.empty() ? 12 : 30));
        const std::string frame = fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}")", x.first_pixel,
                                              y.last_pixel, x.last_pixel - x.first_pixel, y.first_pixel - y.last_pixel);
        draw_ticks(x, y);
        body_ +=
            fmt::format("<clipPath id=\"panel{0}\">{1}/></clipPath>\n<g clip-path=\"url(#panel{0})\">\n", index, frame);
        for (const ChartSeries& series : panel.series)
            body_ += series_markup(series.style, paint_of(series), series_path(series, x, y));
        for (const ChartNote& note : panel.notes) body_ += svg_text(x(note.at.x), y(note.at.y) + 4, note.text);
        body_ += fmt::format("</g>\n{} fill=\"none\" stroke=\"black\"/>\n", frame);
        const double across = (x.first_pixel + x.last_pixel) / 2, down = (y.first_pixel + y.last_pixel) / 2;
        body_ += svg_text(across, top + 21, panel.title, "middle", R"(font-size="14")");
        body_ += svg_text(across, y.first_pixel + 38, panel.x.label);
        body_ += svg_text(-down, left + 18, panel.y.label, "middle", "transform=\"rotate(-90)\"");
    }

    void draw_ticks(const AxisScale& x, const AxisScale& y) {
        std::string grid;
        for (const auto& [value, label] : x.ticks(50)) {
            grid += fmt::format("M{:.1f} {}V{}", x(value), y.first_pixel + 4, y.last_pixel);
            body_ += svg_text(x(value), y.first_pixel + 18, label, "middle", R"(font-size="12")");
        }
        for (const auto& [value, label] : y.ticks(30)) {
            grid += fmt::format("M{} {:.1f}H{}", x.first_pixel - 4, y(value), x.last_pixel);
            body_ += svg_text(x.first_pixel - 7, y(value) + 4, label, "end", R"(font-size="12")");
        }
        body_ += fmt::format("<path stroke=\"#e2e2e2\" d=\"{}\"/>\n", grid);
    }

    /// Also enters the series in the legend.
    std::string paint_of(const ChartSeries& series) {
        constexpr std::array turn{colour::blue,   colour::vermilion, colour::green, colour::orange,
                                  colour::purple, colour::sky,       colour::black};
        const auto known = std::ranges::find(legend_, series.label, &ChartSeries::label);
        std::string paint = series.colour;
        if (paint.empty()) paint = known != legend_.end() ? known->colour : turn[turns_++ % turn.size()];
        if (known == legend_.end() && !series.label.empty()) legend_.push_back({series.label, series.style, {}, paint});
        return paint;
    }

    /// Returns where the picture ends.
    double draw_legend(double top, double width) {
        constexpr double indent = 80;
        double x = indent, y = top + 12;
        for (const ChartSeries& entry : legend_) {
            const double length = 42 + svg_text_width(entry.label);
            if (x > indent && x + length > width) {
                x = indent;
                y += 20;
            }
            const char* shape = has_markers(entry.style)           ? "m4 0h.01m8 0h.01m8 0h.01"
                                : entry.style == SeriesStyle::area ? "v-6h24v12h-24z"
                                                                   : "h24";
            body_ += series_markup(entry.style, entry.colour, fmt::format("M{} {}{}", x, y, shape));
            body_ += svg_text(x + 30, y + 4, entry.label, "start");
            x += length;
        }
        return legend_.empty() ? top : y + 18;
    }

    const Chart& chart_;
    std::string body_;
    std::vector<ChartSeries> legend_;
    std::size_t turns_ = 0;
};

}  // namespace

std::string Chart::svg() const { return ChartPainter(*this).svg(); }

}  // namespace stretchproof
