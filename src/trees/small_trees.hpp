// Polishing with more than the given tree: the search is asked for other small trees that force as much on the grid.
#pragma once

#include "base/budget.hpp"
#include "formats/adversary.hpp"
#include "formats/formula.hpp"

namespace stretchproof {

struct Polished {
    AdversaryCertificate adversary;
    std::optional<FormulaCertificate> formula{};  ///< if asked for, and the budget allowed it
    int trees = 0;                                ///< how many were polished
};

/// Polishes a valid certificate and up to `variations` other trees. The highest ratio wins, and then the smallest tree
/// or the widest interval. Nothing in the result is checked yet. When the budget ends, it is the best so far.
/// Throws TooLarge if every tree is past polish's limits, and InputError if there is no formula.
Polished polish_with_variations(const AdversaryCertificate& certificate, int variations, bool with_formula,
                                const Budget& budget);

}  // namespace stretchproof
