#include "math/narrowing_interval.hpp"

namespace stretchproof {

bool NarrowingInterval::require(const RationalFunction& value, const std::vector<int>& columns) {
    if (value.is_constant()) return value.numerator().leading().sign() >= 0;
    const int bottom = value.denominator().at(speed_).sign();
    const Polynomial top = value.numerator() * bottom;
    if (bottom == 0 || top.at(speed_).sign() < 0) return false;
    if (is_new(value.denominator(), Test::pole))
        for (const Algebraic& pole : Algebraic::roots(value.denominator()))
            end_at(pole > speed_ ? rational_between(speed_, pole) : rational_between(pole, speed_), pole > speed_, true,
                   columns);
    if (!is_new(top, Test::not_negative)) return true;
    Interval rest = speeds_;
    const auto exclude_if_negative = [&](const Interval& part) {
        const bool above = part.from >= speed_;
        if (part.signs(top).negative) end_at(above ? part.from : part.to, above, true, columns);
    };
    for (const Algebraic& root : speeds_.roots(top)) {
        exclude_if_negative(rest.below(root, true));
        rest = rest.above(root, true);
    }
    exclude_if_negative(rest);
    return true;
}

void NarrowingInterval::require_finite(const Quantity& value) {
    if (!value.varies()) return;
    const Polynomial below = value.function().denominator();
    keep_sign(below * below.at(speed_).sign(), false);
}

void NarrowingInterval::require_positive(const Quantity& value, bool or_zero) {
    if (!value.varies()) return;
    require_finite(value);
    const RationalFunction function = value.function();
    keep_sign(function.numerator() * function.denominator().at(speed_).sign(), or_zero);
}

void NarrowingInterval::keep_sign(const Polynomial& polynomial, bool or_zero) {
    if (speeds_.is_point() || !is_new(polynomial, or_zero ? Test::up_to_zero : Test::positive)) return;
    if (polynomial.at(speed_).sign() == 0) speeds_ = Interval::point(speed_);
    for (const Algebraic& root : speeds_.roots(polynomial)) end_at(root, root > speed_, or_zero);
    const auto fails = [&](const Algebraic& end) { return end.sign_of(polynomial) < (or_zero ? 0 : 1); };
    speeds_.from_open = speeds_.from_open || fails(speeds_.from);
    speeds_.to_open = speeds_.to_open || fails(speeds_.to);
}

bool NarrowingInterval::is_new(const Polynomial& polynomial, Test test) {
    return polynomial.degree() > 0 && known_.emplace(polynomial.primitive().coefficients(), test).second;
}

void NarrowingInterval::end_at(const Algebraic& end, bool above, bool closed, const std::vector<int>& columns) {
    if (above ? !speeds_.endless && end >= speeds_.to : end <= speeds_.from) return;
    speeds_ = above ? speeds_.below(end, closed) : speeds_.above(end, closed);
    (above ? blamed_above_ : blamed_below_) = columns;
}

}  // namespace stretchproof
