// Where the curves of two trees cross, the better tree wins by less than a coarse grid can show. A little further
// along its own curve it wins clearly, so it is cheap to find there and to bring back.
#pragma once

#include "base/budget.hpp"
#include "formats/adversary.hpp"

namespace stretchproof {

/// For two machines with known optimum or total size: the best of `certificate` and of the trees of a few nearby
/// speeds, polished at its speed. Otherwise `certificate`. The caller should check the result. When the budget ends, it
/// is the best so far. It uses one thread, and the same input gives the same result.
AdversaryCertificate best_of_nearby_speeds(const AdversaryCertificate& certificate, const Budget& budget);

}  // namespace stretchproof
