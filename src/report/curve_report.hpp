// The pieces of the optimal ratio on a range of speeds, as text, tables and a plot.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ranges/range_search.hpp"
#include "report/published_curves.hpp"

namespace stretchproof {

/// "81.5% of the range is exact, in 40 pieces; elsewhere the bounds are at most 0.000052 apart".
std::string curve_summary(const std::vector<Curve::Piece>& pieces);
/// A line for each piece. Neighbours that differ only in their certificates share one.
std::string curve_lines(const std::vector<Curve::Piece>& pieces);

inline constexpr const char* curve_files[] = {"pieces.csv", "pieces.tex", "pieces.svg"};
/// Writes those files, and returns the text of the last.
std::string write_curve_reports(const RangeSearch& search, const std::filesystem::path& folder,
                                const CloseUps& close_ups);

}  // namespace stretchproof
