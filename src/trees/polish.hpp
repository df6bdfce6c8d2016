// The best exact job sizes for an adversary's tree. docs/method/polish.md gives the method.
#pragma once

#include "base/budget.hpp"
#include "formats/adversary.hpp"
#include "trees/strategy_tree.hpp"

namespace stretchproof {

/// Takes a valid certificate and returns one whose ratio is at least as high, which the caller should still check. It
/// is the same one if nothing is gained or its tree is past the limits. When the budget ends, it is the best so far.
/// It uses one thread, and the same input gives the same result.
AdversaryCertificate polish(const AdversaryCertificate& certificate, const Budget& budget);

}  // namespace stretchproof
