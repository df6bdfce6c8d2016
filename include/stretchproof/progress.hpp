#pragma once

#include <cstddef>
#include <functional>

namespace stretchproof {

/// How many of the checks of a folder's certificates are done. It is called from any thread, but one call at a time.
using CheckProgress = std::function<void(std::size_t done, std::size_t all)>;

}  // namespace stretchproof
