#include "report/curve_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/text.hpp"

namespace stretchproof {
namespace {

using Pieces = std::vector<Curve::Piece>;

std::string end_text(const std::optional<Algebraic>& end) { return end ? end->str() : "inf"; }
std::string end_decimal(const std::optional<Algebraic>& end) { return end ? end->decimal(9) : "inf"; }

/// Where a picture or a share of the range ends.
double finite_end(const Pieces& pieces) {
    const Curve::Piece& last = pieces.back();
    return std::min(last.to ? last.to->to_double() : 1.5 * last.from.to_double(), 1e302);  // a plot multiplies it
}

/// The ends of the part of the piece in a window, and points between them.
std::vector<double> sample_speeds(const Curve::Piece& piece, double from, double to) {
    const double start = std::max(from, piece.from.to_double()),
                 end = piece.to ? std::min(to, piece.to->to_double()) : to;
    std::vector<double> speeds;
    const int steps = 1 + static_cast<int>(100 * std::max(end - start, 0.0) / (to - from));
    for (int k = 0; k <= steps && start <= end; ++k) speeds.push_back(start + (end - start) * k / steps);
    return speeds;
}

double height(const ArcPtr& arc, double speed) { return arc->ratio_near(Rational::from_double(speed)); }

/// "(5+sqrt(241))/12" or "(3s+1)/(3s)" as LaTeX.
std::string latex_of(std::string text) {
    if (text.starts_with("the root")) return fmt::format("\\textrm{{\\detokenize{{{}}}}}", text);
    std::erase(text, '*');
    if (const std::size_t root = text.find("sqrt("); root != std::string::npos) {
        text[text.find(')', root)] = '}';
        text.replace(root, 5, "\\sqrt{");
    }
    const std::vector<std::string_view> parts = split(text, '/');
    const auto bare = [](std::string_view part) {
        return part.starts_with('(') ? part.substr(1, part.size() - 2) : part;
    };
    return parts.size() == 2 ? fmt::format("\\frac{{{}}}{{{}}}", bare(parts[0]), bare(parts[1])) : text;
}

/// Adds a stretch to a line, which breaks unless it ends where the stretch begins.
void extend_line(std::vector<ChartPoint>& line, const std::vector<double>& speeds,
                 const std::function<double(double)>& value) {
    if (!line.empty() && !speeds.empty() && speeds[0] > line.back().x + 1e-12) line.push_back({NAN, NAN});
    for (const double speed : speeds) line.push_back({speed, value(speed)});
}

ChartPanel curve_panel(const Pieces& pieces, double from, double to, std::string title) {
    using enum ChartSeries::Style;
    std::vector<ChartPoint> exact, lower, upper;
    for (const Curve::Piece& piece : pieces) {
        const std::vector<double> speeds = sample_speeds(piece, from, to);
        extend_line(piece.exact() ? exact : lower, speeds, std::bind_front(height, piece.lower));
        if (!piece.exact()) extend_line(upper, speeds, std::bind_front(height, piece.upper));
    }
    ChartPanel panel = PublishedCurves(Model::known_opt, from, to).panel();
    panel.title = std::move(title);
    panel.series.push_back({"the optimal ratio", line, exact, colour::blue});
    for (const auto& side : {lower, upper})
        if (!side.empty()) panel.series.push_back({"still open: our two bounds", line, side, colour::vermilion});
    return panel;
}

}  // namespace

std::string curve_latex(const Pieces& pieces) {
    std::string table =
        "% The optimal ratio on speeds 1 and s with known optimum. This needs \\usepackage{longtable}.\n"
        "{\\renewcommand{\\arraystretch}{1.6}\n\\begin{longtable}{llcc}\n"
        "from $s$ & to $s$ & lower bound & upper bound \\\\ \\hline \\endhead\n";
    const auto end = [](const std::optional<Algebraic>& speed) {
        return speed ? fmt::format("{} \\approx {}", latex_of(speed->str()), speed->decimal(6)) : "\\infty";
    };
    for (const Curve::Piece& piece : merged(pieces)) {
        const std::string lower = latex_of(piece.lower->ratio.str());
        table += fmt::format("${}$ & ${}$ & {} \\\\\n", end(piece.from), end(piece.to),
                             piece.exact() ? fmt::format("\\multicolumn{{2}}{{c}}{{${}$}}", lower)
                                           : fmt::format("${}$ & ${}$", lower, latex_of(piece.upper->ratio.str())));
    }
    return table + "\\end{longtable}}\n";
}

std::string curve_csv(const Pieces& pieces, const RangeFolder& folder) {
    std::string csv = "from,to,from_decimal,to_decimal,lower,upper,exact,lower_certificate,upper_certificate\n";
    for (const Curve::Piece& piece : pieces)
        csv += csv_row({piece.from.str(), end_text(piece.to), end_decimal(piece.from), end_decimal(piece.to),
                        piece.lower->ratio.str(), piece.upper->ratio.str(), piece.exact() ? "true" : "false",
                        folder.name_of(piece.lower), folder.name_of(piece.upper)});
    return csv;
}

std::string curve_svg(const Pieces& pieces, const CloseUps& close_ups) {
    const double from = pieces[0].from.to_double(), to = std::max(finite_end(pieces), from * (1 + 1e-9));
    Chart chart{.title = "The optimal ratio on speeds 1 and s with known optimum",
                .panels = {curve_panel(pieces, from, to, "All speeds")},
                .columns = close_ups.empty() ? 1 : 2,
                .panel_width = 600,
                .panel_height = 380};
    for (const auto& [start, end] : close_ups)
        chart.panels.push_back(curve_panel(pieces, start, end, close_up_title(start, end)));
    const auto first_open = std::ranges::find_if_not(pieces, &Curve::Piece::exact);
    if (first_open == pieces.end()) return chart.svg();
    const Curve::Piece& last_open =
        *std::find_if_not(pieces.rbegin(), pieces.rend(), std::mem_fn(&Curve::Piece::exact));
    const double start = first_open->from.to_double(), end = last_open.to ? last_open.to->to_double() : to;
    const double margin = std::max((end - start) / 20, 1e-6);
    std::vector<ChartPoint> gaps;
    for (const Curve::Piece& piece : pieces)
        extend_line(gaps, sample_speeds(piece, start - margin, end + margin),
                    [&](double speed) { return 1e6 * (height(piece.upper, speed) - height(piece.lower, speed)); });
    chart.panels.push_back(
        {.title = "What is still open",
         .x = {"speed s", start - margin, end + margin},
         .y = {"upper minus lower bound, in millionths"},
         .series = {{"still open: our two bounds", ChartSeries::Style::line, gaps, colour::vermilion}}});
    return chart.svg();
}

std::string curve_summary(const Pieces& pieces) {
    if (std::ranges::all_of(pieces, &Curve::Piece::exact)) return "The optimal ratio is exact on the whole range";
    const double from = pieces[0].from.to_double(), to = finite_end(pieces);
    double exact = 0, gap = 0;
    for (const Curve::Piece& piece : pieces) {
        const std::vector<double> speeds = sample_speeds(piece, from, std::max(to, from * (1 + 1e-9)));
        if (piece.exact() && !speeds.empty()) exact += speeds.back() - speeds.front();
        for (std::size_t k = 0; k < speeds.size() && !piece.exact(); ++k)
            gap = std::max(gap, height(piece.upper, speeds[k]) - height(piece.lower, speeds[k]));
    }
    return fmt::format(
        "The optimal ratio is exact on {:.1f}% of the range{}; elsewhere the bounds differ by up to about {:.2g}",
        std::min(std::floor(1000 * exact / std::max(to - from, 1e-300)), 999.0) / 10,
        pieces.back().to ? "" : fmt::format(" up to {:.3g}", to), gap);
}

std::string curve_lines(const Pieces& pieces) {
    std::string text;
    for (const Curve::Piece& piece : merged(pieces)) {
        const std::string lower = piece.lower->ratio.str();
        text += fmt::format(
            "{:<11} to {:<11}  {}  for s from {} to {}\n", end_decimal(piece.from), end_decimal(piece.to),
            piece.exact() ? lower : fmt::format("open: at least {}, at most {}", lower, piece.upper->ratio.str()),
            piece.from.str(), end_text(piece.to));
    }
    return text;
}

}  // namespace stretchproof
