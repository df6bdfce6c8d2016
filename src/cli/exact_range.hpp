// `bound --exact --speed A..B`.
#pragma once

#include "command.hpp"

namespace stretchproof::cli {

inline constexpr const char* erase_line = "\r\x1b[K";

Exit run_exact_range(const Arguments& arguments);

}  // namespace stretchproof::cli
