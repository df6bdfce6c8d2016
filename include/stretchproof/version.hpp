#pragma once

#include <string_view>

namespace stretchproof {

/// The library's version, as "major.minor.patch".
std::string_view version();

}  // namespace stretchproof
