// `bound --exact --speed A..B`.
#pragma once

#include "command.hpp"

namespace stretchproof::cli {

Exit run_exact_range(const Arguments& arguments);

}  // namespace stretchproof::cli
