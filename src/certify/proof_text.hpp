// Writes an induction that was found at one speed as a piece of a certificate for all speeds nearby. Its rows are
// already functions of the speed; here the multipliers become functions too.
#pragma once

#include <optional>

#include "certify/lemmas.hpp"
#include "math/narrowing_interval.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof::certifier {

/// {"lemmas", "proof"}. Narrows `interval` to the speeds at which they are valid. Nothing if a formula is past the
/// limits of a certificate. Throws Stopped.
std::optional<Json> proof_text(const RuleSystem& system, const Induction& induction, NarrowingInterval& interval,
                               const Budget& budget);

}  // namespace stretchproof::certifier
