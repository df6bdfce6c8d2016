// Line and scatter charts as SVG, fit for a paper. Every text is escaped.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace stretchproof {

/// Colours that readers with any colour vision can tell apart.
namespace colour {
inline constexpr const char *blue = "#0072b2", *vermilion = "#d55e00", *green = "#009e73", *orange = "#e69f00",
                            *purple = "#cc79a7", *sky = "#56b4e9", *grey = "#777777", *black = "#000000";
}  // namespace colour

struct ChartPoint {
    double x = 0, y = 0;  ///< a point that is not finite breaks a line
};

struct ChartSeries {
    enum class Style {
        line,
        dashed,
        dots,   ///< markers
        cloud,  ///< small translucent markers, for thousands of points
        area    ///< filled polygons, separated by points that are not finite
    };
    std::string label{};  ///< empty: not in the legend. Series with one label share an entry
    Style style = Style::line;
    std::vector<ChartPoint> points{};
    std::string colour{};  ///< empty: the next colour in turn
};

struct ChartAxis {
    std::string label{};
    std::optional<double> from{}, to{};  ///< by default, what the points need
};

/// A text centred on a point.
struct ChartNote {
    ChartPoint at;
    std::string text;
};

struct ChartPanel {
    std::string title{};
    ChartAxis x{}, y{};
    std::vector<ChartSeries> series{};  ///< drawn in this order, and cut off at the axes
    std::vector<ChartNote> notes{};
};

/// Panels in rows, with one legend below them. The last panel fills its row.
struct Chart {
    std::string title{};
    std::vector<ChartPanel> panels{};
    int columns = 1;
    int panel_width = 720, panel_height = 420;

    std::string svg() const;
};

}  // namespace stretchproof
