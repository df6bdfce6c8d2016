#include "trees/speed_interval.hpp"

#include <algorithm>

namespace stretchproof {

bool NarrowingInterval::require(const RationalFunction& value, const std::vector<int>& columns) {
    if (value.is_constant()) return value.numerator().leading().sign() >= 0;
    const Polynomial sign = value.sign_polynomial();
    if (speed_.sign_of(value.denominator()) == 0 || speed_.sign_of(sign) < 0) return false;
    if (std::ranges::find(denominators_, value.denominator()) == denominators_.end()) {
        denominators_.push_back(value.denominator());
        for (const Algebraic& pole : Algebraic::roots(value.denominator()))  // a closed interval must stop short
            exclude_beyond(pole > speed_ ? rational_between(speed_, pole) : rational_between(pole, speed_),
                           pole > speed_, columns);
    }
    const Algebraic end = to_ ? *to_ : std::max(speed_, Algebraic(value.numerator().root_bound()));
    const Polynomial top = value.numerator() * speed_.sign_of(value.denominator());
    std::vector<Algebraic> cuts = Algebraic::roots(top, from_, end);
    cuts.insert(cuts.begin(), from_);
    cuts.push_back(end);
    for (std::size_t k = 0; k + 1 < cuts.size(); ++k)
        if (signs_inside(top, cuts[k], cuts[k + 1]).negative)
            cuts[k] >= speed_ ? exclude_beyond(cuts[k], true, columns) : exclude_beyond(cuts[k + 1], false, columns);
    return true;
}

void NarrowingInterval::exclude_beyond(const Algebraic& end, bool above, const std::vector<int>& columns) {
    if (above && (!to_ || end < *to_)) {
        to_ = end;
        blamed_above_ = columns;
    } else if (!above && end > from_) {
        from_ = end;
        blamed_below_ = columns;
    }
}

}  // namespace stretchproof
