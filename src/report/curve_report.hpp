// The pieces of the optimal ratio on a range of speeds, as text, tables and a plot.
#pragma once

#include <string>
#include <vector>

#include "ranges/curve.hpp"
#include "ranges/range_folder.hpp"
#include "report/published_curves.hpp"

namespace stretchproof {

/// "81.5% of the range is exact, in 40 pieces; elsewhere the bounds are at most 0.000052 apart".
std::string curve_summary(const std::vector<Curve::Piece>& pieces);
/// A line for each piece. Neighbours that differ only in their certificates share one.
std::string curve_lines(const std::vector<Curve::Piece>& pieces);
std::string curve_csv(const std::vector<Curve::Piece>& pieces, const RangeFolder& folder);
std::string curve_latex(const std::vector<Curve::Piece>& pieces);
std::string curve_svg(const std::vector<Curve::Piece>& pieces, const CloseUps& close_ups);

}  // namespace stretchproof
