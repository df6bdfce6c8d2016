#include "stretchproof/number.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/ceilings.hpp"
#include "math/expression.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

std::int64_t common_radicand(const Number& a, const Number& b) {
    if (a.is_rational()) return b.radicand();
    if (b.is_rational() || a.radicand() == b.radicand()) return a.radicand();
    throw InputError(fmt::format("sqrt({}) and sqrt({}) cannot be combined: one problem may use one square root",
                                 a.radicand(), b.radicand()));
}

}  // namespace

Number Number::parse(std::string_view text) { return Expression::parse(text).evaluate(); }

Number Number::sqrt(const Rational& value) {
    if (value.sign() < 0) throw InputError("square root of a negative number");
    const Rational product = value.numerator() * value.denominator();
    if (const Rational root = product.floor_sqrt(); root * root == product) return root / value.denominator();
    if (product > ceiling::radicand)
        throw TooLarge(fmt::format("the number under a square root is past the limit of {}", ceiling::radicand));
    // Once all factors up to the cube root are gone, what is left is a square or has no square factor.
    std::int64_t rest = product.to_int64(), inside = 1, outside = 1;
    for (std::int64_t factor = 2; factor * factor * factor <= rest; ++factor) {
        for (; rest % (factor * factor) == 0; rest /= factor * factor) outside *= factor;
        if (rest % factor == 0) {
            rest /= factor;
            inside *= factor;
        }
    }
    const std::int64_t root = Rational(rest).floor_sqrt().to_int64();
    if (root * root == rest) return {0, outside * root / value.denominator(), inside};
    return {0, outside / value.denominator(), inside * rest};
}

const Rational& Number::rational() const {
    if (!is_rational()) throw InputError(fmt::format("{} is not rational", str()));
    return rational_;
}

int Number::sign() const {
    if (is_rational()) return rational_.sign();
    if (rational_.sign() == root_.sign()) return root_.sign();
    return rational_ * rational_ > root_ * root_ * radicand_ ? rational_.sign() : root_.sign();
}

Rational Number::floor() const {
    if (is_rational()) return rational_.floor();
    const Rational magnitude = (root_ * root_ * radicand_).floor_sqrt();
    const Rational below = rational_.floor() + (root_.sign() > 0 ? magnitude : -magnitude - 1);
    return *this >= Number(below + 1) ? below + 1 : below;
}

std::string Number::str() const {
    if (is_rational()) return rational_.str();
    const Rational divisor = lcm(rational_.denominator(), root_.denominator());
    const Rational a = rational_ * divisor, b = abs(root_) * divisor;
    std::string text = a == 0 ? "" : a.str();
    text += root_.sign() < 0 ? "-" : a == 0 ? "" : "+";
    text += fmt::format("{}sqrt({})", b == 1 ? "" : b.str() + "*", radicand_);
    if (divisor == 1) return text;
    return a == 0 ? fmt::format("{}/{}", text, divisor.str()) : fmt::format("({})/{}", text, divisor.str());
}

std::string Number::decimal(int places, Rounding rounding) const {
    const Number scaled = *this * Number(Rational(10).pow(places));
    const Rational whole = rounding == Rounding::down ? scaled.floor()
                           : rounding == Rounding::up ? scaled.ceil()
                                                      : (scaled + Number(Rational(1, 2))).floor();
    std::string digits = fmt::format("{:0>{}}", abs(whole).str(), places + 1);
    if (places > 0) digits.insert(digits.size() - places, 1, '.');
    return whole.sign() < 0 ? "-" + digits : digits;
}

double Number::to_double() const {
    return rational_.to_double() + root_.to_double() * std::sqrt(static_cast<double>(radicand_));
}

Number operator+(const Number& a, const Number& b) {
    if (a.is_rational() && b.is_rational()) return a.rational_ + b.rational_;
    return {a.rational_ + b.rational_, a.root_ + b.root_, common_radicand(a, b)};
}

Number operator*(const Number& a, const Number& b) {
    if (a.is_rational() && b.is_rational()) return a.rational_ * b.rational_;
    const std::int64_t d = common_radicand(a, b);
    return {a.rational_ * b.rational_ + a.root_ * b.root_ * d, a.rational_ * b.root_ + a.root_ * b.rational_, d};
}

Number operator/(const Number& a, const Number& b) {
    if (b.is_rational()) return {a.rational_ / b.rational_, a.root_ / b.rational_, a.radicand_};
    const Rational norm = b.rational_ * b.rational_ - b.root_ * b.root_ * b.radicand_;
    return a * Number(b.rational_ / norm, -b.root_ / norm, b.radicand_);
}

std::strong_ordering operator<=>(const Number& a, const Number& b) {
    if (a.is_rational() && b.is_rational()) return a.rational_ <=> b.rational_;
    if (a.is_rational() || b.is_rational() || a.radicand_ == b.radicand_) return (a - b).sign() <=> 0;
    // Two different roots: compare x = a - b.rational with y = b.root·sqrt(e) by their signs, then their squares.
    const Number x = a - Number(b.rational_);
    if (x.sign() != b.root_.sign()) return x.sign() <=> b.root_.sign();
    return x.sign() * (x * x - Number(b.root_ * b.root_ * b.radicand_)).sign() <=> 0;
}

}  // namespace stretchproof
