#include "certify/reach.hpp"

namespace stretchproof::certifier {

void Reach::require_finite(const Quantity& value) {
    if (!value.varies()) return;
    const Polynomial below = value.function().denominator();
    keep_sign(below * below.at(sample_).sign(), false);
}

void Reach::require_positive(const Quantity& value, bool or_zero) {
    if (!value.varies()) return;
    require_finite(value);
    const RationalFunction function = value.function();
    keep_sign(function.numerator() * function.denominator().at(sample_).sign(), or_zero);
}

void Reach::keep_sign(const Polynomial& polynomial, bool or_zero) {
    if (polynomial.degree() < 1 || speeds_.is_point()) return;
    if (!known_.emplace(polynomial.primitive().coefficients(), or_zero).second) return;
    const Algebraic sample(sample_);
    if (polynomial.at(sample_).sign() == 0) speeds_ = Interval::point(sample);
    for (const Algebraic& root : speeds_.roots(polynomial))
        speeds_ = root < sample ? speeds_.above(root, or_zero) : speeds_.below(root, or_zero);
    const auto fails = [&](const Algebraic& end) { return end.sign_of(polynomial) < (or_zero ? 0 : 1); };
    speeds_.from_open = speeds_.from_open || fails(speeds_.from);
    speeds_.to_open = speeds_.to_open || fails(speeds_.to);
}

}  // namespace stretchproof::certifier
