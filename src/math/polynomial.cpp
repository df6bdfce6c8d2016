#include "math/polynomial.hpp"

#include <algorithm>
#include <utility>

#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

template <class Value>
Value horner(const std::vector<Rational>& coefficients, const Value& x) {
    Value sum;
    for (std::size_t power = coefficients.size(); power-- > 0;) sum = sum * x + Value(coefficients[power]);
    return sum;
}

/// The quotient and the remainder.
std::pair<Polynomial, Polynomial> long_division(const Polynomial& a, const Polynomial& b) {
    if (b.is_zero()) throw InputError("division by zero");
    std::vector<Rational> rest = a.coefficients(), quotient(std::max(a.degree() - b.degree() + 1, 0));
    for (int shift = a.degree() - b.degree(); shift >= 0; --shift) {
        quotient[shift] = rest[shift + b.degree()] / b.leading();
        for (int power = 0; power <= b.degree(); ++power)
            rest[shift + power] -= quotient[shift] * b.coefficients()[power];
    }
    return {Polynomial(std::move(quotient)), Polynomial(std::move(rest))};
}

}  // namespace

Polynomial::Polynomial(std::vector<Rational> coefficients) : coefficients_(std::move(coefficients)) {
    while (!coefficients_.empty() && coefficients_.back().sign() == 0) coefficients_.pop_back();
}

std::size_t Polynomial::bits() const {
    std::size_t most = 0;
    for (const Rational& value : coefficients_) most = std::max(most, value.bits());
    return most;
}

Rational Polynomial::operator()(const Rational& x) const { return horner(coefficients_, x); }
Number Polynomial::at(const Number& x) const { return horner(coefficients_, x); }

Polynomial Polynomial::derivative() const {
    std::vector<Rational> result;
    for (int power = 1; power <= degree(); ++power) result.push_back(coefficients_[power] * power);
    return Polynomial(std::move(result));
}

Rational Polynomial::content() const {
    Rational common;
    for (const Rational& value : coefficients_) common = gcd(common, value);
    return common;
}

Polynomial Polynomial::primitive() const { return is_zero() ? *this : *this * Polynomial(1 / content()); }

Rational Polynomial::root_bound() const {
    Rational bound = 2;
    for (const Rational& value : coefficients_)
        while (bound <= 1 + abs(value / leading())) bound *= 2;  // Cauchy's bound
    return bound;
}

Polynomial Polynomial::squarefree() const {
    return (degree() < 2 ? *this : *this / gcd(*this, derivative())).primitive();
}

std::string Polynomial::str(std::string_view variable) const {
    std::string text;
    for (int power = degree(); power >= 0; --power) {
        const Rational size = abs(coefficients_[power]);
        if (size == 0) continue;
        text += coefficients_[power].sign() < 0 ? "-" : text.empty() ? "" : "+";
        if (power == 0 || size != 1) text += power == 0 || size.is_integer() ? size.str() : "(" + size.str() + ")";
        if (power > 0) text += variable;
        if (power > 1) text.append("^").append(std::to_string(power));
    }
    return text.empty() ? "0" : text;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
    std::vector<Rational> sum = a.coefficients_;
    sum.resize(std::max(sum.size(), b.coefficients_.size()));
    for (int power = 0; power <= b.degree(); ++power) sum[power] += b.coefficients_[power];
    return Polynomial(std::move(sum));
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
    if (a.is_zero() || b.is_zero()) return {};
    std::vector<Rational> product(a.degree() + b.degree() + 1);
    for (int i = 0; i <= a.degree(); ++i)
        for (int j = 0; j <= b.degree(); ++j) product[i + j] += a.coefficients_[i] * b.coefficients_[j];
    return Polynomial(std::move(product));
}

Polynomial operator/(const Polynomial& a, const Polynomial& b) { return long_division(a, b).first; }
Polynomial operator%(const Polynomial& a, const Polynomial& b) { return long_division(a, b).second; }

Polynomial gcd(Polynomial a, Polynomial b) {
    while (b.degree() > 0) a = std::exchange(b, (a % b).primitive());
    if (!b.is_zero()) return 1;
    return (a.leading().sign() < 0 ? -a : a).primitive();
}

}  // namespace stretchproof
