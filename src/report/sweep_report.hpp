// The tables and the plot of a sweep, with the published bounds beside ours.
#pragma once

#include "ranges/sweep.hpp"

namespace stretchproof {

/// Writes sweep.csv and sweep.svg for all that the folder holds. With `options.formulas`, it first finds the envelope
/// of the folder's strategies, and writes its certificates and formulas.csv. An envelope that the budget cut short does
/// not replace an earlier one. The result has only its segments, its formulas and its plot.
SweepResult write_sweep_reports(SweepFolder& folder, const SweepOptions& options, const Budget& budget);

}  // namespace stretchproof
