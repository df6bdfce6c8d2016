// The best formula at every speed of a range, for speeds 1 and s. docs/method/polish.md gives the method.
#pragma once

#include <vector>

#include "formats/adversary.hpp"
#include "ranges/arc.hpp"

namespace stretchproof {

/// Checked formulas, and the part of the range on which each is the highest.
struct Envelope {
    struct Segment {
        Algebraic from, to;
        int formula = 0;
    };

    std::vector<ArcPtr> formulas;   ///< in the order in which the segments first use them
    std::vector<Segment> segments;  ///< ascending; they leave a gap where no formula holds
    /// Checked strategies at those of the given speeds where a formula beats the given strategy.
    std::vector<AdversaryCertificate> improved;
};

/// Turns valid strategies at various speeds into formulas, and follows their trees to the speeds in between, from the
/// lowest speed to the highest. Trees past polish's limits are left out. When the budget ends, it is the best so far.
Envelope formula_envelope(const std::vector<AdversaryCertificate>& strategies, const Budget& budget);

}  // namespace stretchproof
