// An opening is a list of first jobs that the adversary of a lower game must send.
//
// It limits the adversary, so the algorithm's win at a position within it is no fact about the game, and is never
// stored. Every memo is thus true without the opening, and a saved search serves any opening or none.
#pragma once

#include <vector>

#include "base/budget.hpp"
#include "grid/game/game.hpp"

namespace stretchproof {

/// The sizes in grid units. Throws InputError unless the adversary may send them, TooLarge and Stopped.
std::vector<int> opening_jobs(const Game& game, const std::vector<Number>& sizes, const Budget& budget);

}  // namespace stretchproof
