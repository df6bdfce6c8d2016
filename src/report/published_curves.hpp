// What the tables and plots over a range of speeds share: the published bounds as the ground of a panel, and CSV rows.
#pragma once

#include <string>
#include <vector>

#include "report/chart.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof {

/// Throws InputError unless they can be drawn.
void require_close_ups(const CloseUps& close_ups);
std::string close_up_title(double from, double to);

/// For speeds 1 and s.
struct PublishedCurves {
    std::vector<ChartPoint> lower, upper, gap;

    PublishedCurves(ModelSpec model, double from, double to);
    /// Both bounds, with the area between them shaded.
    ChartPanel panel() const;
};

/// With its line end.
std::string csv_row(const std::vector<std::string>& cells);

}  // namespace stretchproof
