// The tables and the plot of a sweep, with the published bounds beside ours.
#pragma once

#include "ranges/sweep_folder.hpp"

namespace stretchproof {

/// These two cover all that the folder holds.
std::string sweep_csv(const SweepFolder& folder);
std::string sweep_svg(const SweepFolder& folder, const Envelope& envelope, const CloseUps& close_ups);
std::string formulas_csv(const Envelope& envelope, ModelSpec model);

}  // namespace stretchproof
