// The two searches behind attack().
#pragma once

#include "attack/witness.hpp"

namespace stretchproof {

/// Over all sequences of multiples of 1/grid whose optimum, or with a known total size whose total, is at most that of
/// the model. Throws TooLarge.
AttackResult attack_on_grid(const Algorithm& algorithm, int grid, const Budget& budget);

/// Over all sequences of the family that the model allows. Throws InputError and TooLarge.
AttackResult attack_geometric(const Algorithm& algorithm, const GeometricFamily& family, const Budget& budget);

}  // namespace stretchproof
