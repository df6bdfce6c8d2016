// The innermost loop of the safe table, which shifts a long strip.
//
// It exists in plain C++, for AVX2 and for AVX-512, and all three give the same answers. The processor is asked
// at run time which it can run, so one binary runs anywhere.
#pragma once

#include <string_view>
#include <vector>

#include "grid/game/levels.hpp"

namespace stretchproof {

struct Kernels {
    std::string_view name;
    /// Clears bit y of `jobs` where `strip` has the bits y + low and y + high. Reads strip[0] to strip[high / 64 +
    /// words].
    void (*clear_answered)(Word* jobs, int words, const Word* strip, int low, int high);
};

/// Those that this processor can run: "portable" first, the widest last.
const std::vector<Kernels>& available_kernels();
/// The widest, unless the environment variable STRETCHPROOF_VECTOR names another.
const Kernels& chosen_kernels();

}  // namespace stretchproof
