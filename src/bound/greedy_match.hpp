// An adversary that forces greedy's own ratio on two machines, fully online. Near the golden ratio its jobs differ by a
// factor without bound, so no grid would find it.
#pragma once

#include <optional>

#include "base/budget.hpp"
#include "formats/adversary.hpp"

namespace stretchproof {

/// The adversary has passed the checker. Nothing if it does not force `ratio`, or there are not two machines.
std::optional<AdversaryCertificate> match_greedy(const Problem& problem, const Number& ratio, const Budget& budget);

}  // namespace stretchproof
