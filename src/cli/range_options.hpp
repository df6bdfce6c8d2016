// Options that name ranges of speeds.
#pragma once

#include <vector>

#include "command.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof::cli {

std::vector<SpeedRange> ranges_of(const Arguments& arguments, std::string_view option);
/// From --close-up, if it is given.
CloseUps close_ups(const Arguments& arguments);

}  // namespace stretchproof::cli
