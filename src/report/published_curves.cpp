#include "report/published_curves.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/published.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

void require_close_ups(const CloseUps& close_ups) {
    for (const auto& [from, to] : close_ups)
        if (!(from >= 1 && from <= to && to <= 1e6) || close_ups.size() > 8)
            throw InputError("a plot takes up to 8 close-ups, each a range of speeds between 1 and 1000000");
}

std::string close_up_title(double from, double to) { return fmt::format("Close-up from {:.6g} to {:.6g}", from, to); }

PublishedCurves::PublishedCurves(ModelSpec model, double from, double to) {
    // Evenly spread, and on both sides of each piece's ends.
    std::vector<double> speeds;
    for (int k = 0; k <= 150; ++k) speeds.push_back(from + (to - from) * k / 150);
    for (const PublishedPiece& piece : published_pieces(model))
        for (const Algebraic& end : {piece.from, piece.to.value_or(piece.from)})
            if (const double at = end.to_double(); at > from && at < to)
                speeds.insert(speeds.end(), {at - 1e-9, at + 1e-9});
    std::ranges::sort(speeds);
    for (const double speed : speeds) {
        const PublishedBounds bounds =
            published_bounds(Problem::of(Machines::pair(Rational::from_double(speed)), model));
        lower.push_back({speed, bounds.lower ? bounds.lower->ratio.to_double() : NAN});
        upper.push_back({speed, bounds.upper ? bounds.upper->ratio.to_double() : NAN});
        gap.push_back({speed, upper.back().y - lower.back().y});
    }
}

ChartPanel PublishedCurves::panel() const {
    using enum ChartSeries::Style;
    std::vector<ChartPoint> open = lower;
    open.insert(open.end(), upper.rbegin(), upper.rend());
    return {.x = {"speed s", lower.front().x, lower.back().x},
            .y = {"competitive ratio"},
            .series = {{"left open by the published bounds", area, open, "#bbbbbb"},
                       {"published bounds", dashed, lower, colour::black},
                       {"published bounds", dashed, upper, colour::black}}};
}

std::string csv_row(const std::vector<std::string>& cells) {
    std::string row;
    for (std::string cell : cells) {
        // A leading minus would start a spreadsheet formula; parentheses keep the value.
        if (cell.starts_with('-')) cell = fmt::format("({})", cell);
        const bool quoted = cell.find_first_of(",\"\r\n") != std::string::npos;
        if (quoted) row += '"';
        for (const char c : cell) row.append(c == '"' ? 2 : 1, c);
        row += quoted ? "\"," : ",";
    }
    row.back() = '\n';
    return row;
}

}  // namespace stretchproof
