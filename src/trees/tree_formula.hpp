// From a tree at one speed to a formula on an interval of speeds. docs/method/polish.md gives the method.
#pragma once

#include <optional>
#include <vector>

#include "formats/formula.hpp"
#include "trees/tree_tuning.hpp"

namespace stretchproof {

/// The tree's best ratio at `speeds` and its jobs, as functions of the last speed, on an interval that contains it. The
/// result is not yet checked. The other speeds must be rational, and the last machine may share no child. Nothing if
/// the tree forces no ratio above 1, or, without a known optimum, if its ratio is no simple rational function. Throws
/// Stopped.
std::optional<FormulaCertificate> formula_of(const TunedTree& tuned, const std::vector<Number>& speeds,
                                             const Budget& budget);

/// The length of the interval, for choosing between formulas; at most 1000.
double interval_width(const FormulaCertificate& formula);

}  // namespace stretchproof
