// A level is a machine's load in whole grid units, and Levels holds one for each machine.
//
// Machines of equal speed are interchangeable, so many vectors describe the same position. The search keeps only one of
// them: machines stand slowest first, and those of equal speed fullest first. Symmetry keeps vectors in that order.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "base/ceilings.hpp"

namespace stretchproof {

using Word = std::uint64_t;
using Levels = std::array<int, ceiling::machines>;

/// Which machines are interchangeable.
struct Symmetry {
    int machines = 0;
    std::array<bool, ceiling::machines + 1> twin{};  // twin[i]: machine i is as fast as machine i - 1

    /// A job on this machine gives the same loads as on the one before.
    bool repeats(const Levels& levels, int machine) const {
        return twin[machine] && levels[machine] == levels[machine - 1];
    }
    /// Sets a machine to a level that is not lower, and restores the order.
    Levels raised(Levels levels, int machine, int level) const {
        for (; twin[machine] && levels[machine - 1] < level; --machine) levels[machine] = levels[machine - 1];
        levels[machine] = level;
        return levels;
    }
    Levels sorted(Levels levels) const {
        for (int next = 1; next < machines; ++next)
            for (int i = next; twin[i] && levels[i - 1] < levels[i]; --i) std::swap(levels[i - 1], levels[i]);
        return levels;
    }
};

}  // namespace stretchproof
