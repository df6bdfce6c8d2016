// The best exact job sizes for an adversary's tree. docs/method/polish.md gives the method.
#pragma once

#include "base/budget.hpp"
#include "certificate/adversary.hpp"

namespace stretchproof {

/// The limits on a strategy once it is unfolded into a tree: nodes, and jobs on one path.
inline constexpr int most_polish_nodes = 3'000;
inline constexpr int most_polish_depth = 200;

/// Takes a valid certificate and returns one whose ratio is at least as high, which the caller should still check. It
/// is the same one if nothing is gained or its tree is past the limits. When the budget ends, it is the best so far.
/// It uses one thread, and the same input gives the same result.
AdversaryCertificate polish(const AdversaryCertificate& certificate, const Budget& budget);

}  // namespace stretchproof
