#include "math/quantity.hpp"

#include <algorithm>

namespace stretchproof {

Quantity::Quantity(RationalFunction value) {
    if (value.is_constant()) {
        constant_ = value.numerator().coefficient(0);
    } else {
        function_ = std::make_shared<const RationalFunction>(std::move(value));
    }
}

Signs Quantity::signs(const Interval& speeds) const {
    if (varies()) return speeds.signs(function_->sign_polynomial());
    const int sign = constant_.sign();
    return {.negative = (sign < 0), .zero = (sign == 0), .positive = (sign > 0)};
}

Quantity operator+(const Quantity& a, const Quantity& b) {
    if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
    return a.varies() || b.varies() ? Quantity(a.function() + b.function()) : Quantity(a.constant_ + b.constant_);
}

Quantity operator*(const Quantity& a, const Quantity& b) {
    if (a.is_zero() || b.is_zero()) return {};
    if (!a.varies() && !b.varies()) return a.constant_ * b.constant_;
    if (a == 1 || b == 1) return a == 1 ? b : a;
    return Quantity(a.function() * b.function());
}

Quantity operator/(const Quantity& a, const Quantity& b) {
    return b.varies() ? Quantity(a.function() / b.function()) : a * Quantity(1 / b.constant_);
}

bool operator==(const Quantity& a, const Quantity& b) {
    return a.varies() == b.varies() && (a.varies() ? *a.function_ == *b.function_ : a.constant_ == b.constant_);
}

Inequality Inequality::negated() const {
    Inequality opposite{{}, -bound, !strict};
    for (const Quantity& coefficient : coefficients) opposite.coefficients.push_back(-coefficient);
    return opposite;
}

void Inequality::add(const Inequality& other, const Quantity& weight) {
    coefficients.resize(std::max(coefficients.size(), other.coefficients.size()));
    for (std::size_t at = 0; at < other.coefficients.size(); ++at)
        if (!other.coefficients[at].is_zero()) coefficients[at] += weight * other.coefficients[at];
    bound += weight * other.bound;
    strict = strict || other.strict;
}

}  // namespace stretchproof
