// Quotients of polynomials in the speed s.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "math/polynomial.hpp"

namespace stretchproof {

struct Expression;

/// Kept in lowest terms, with a primitive denominator whose leading coefficient is positive, so equal functions have
/// equal parts. Division by the zero function throws InputError.
class RationalFunction {
  public:
    using Variables = std::map<std::string, RationalFunction, std::less<>>;
    /// Limits on every value met while an expression is read.
    static constexpr int most_degree = 24;
    static constexpr std::size_t most_bits = 1'024;

    RationalFunction() = default;
    RationalFunction(Polynomial value) : numerator_(std::move(value)) {}
    RationalFunction(const Rational& value) : numerator_(value) {}
    template <std::signed_integral Integer>
    RationalFunction(Integer value) : numerator_(value) {}
    RationalFunction(const Polynomial& numerator, const Polynomial& denominator);
    static RationalFunction variable() { return Polynomial::variable(); }

    /// `s` is the variable unless `variables` names it. Throws InputError for an unknown name, min, max or an
    /// irrational square root, and TooLarge.
    static RationalFunction from(const Expression& expression, const Variables& variables = {});
    static RationalFunction parse(std::string_view text);

    const Polynomial& numerator() const { return numerator_; }
    const Polynomial& denominator() const { return denominator_; }
    bool is_zero() const { return numerator_.is_zero(); }
    bool is_constant() const { return numerator_.degree() < 1 && denominator_.degree() < 1; }
    /// Has the function's sign wherever that is defined, and is zero at its poles.
    Polynomial sign_polynomial() const { return numerator_ * denominator_; }
    /// Throws InputError at a pole.
    Number at(const Number& s) const { return numerator_.at(s) / denominator_.at(s); }
    /// With whole coefficients, such as "(12s+10)/(9s+7)"; parse() reads it.
    std::string str() const;

    RationalFunction operator-() const;
    friend RationalFunction operator+(const RationalFunction& a, const RationalFunction& b);
    friend RationalFunction operator-(const RationalFunction& a, const RationalFunction& b) { return a + -b; }
    friend RationalFunction operator*(const RationalFunction& a, const RationalFunction& b);
    friend RationalFunction operator/(const RationalFunction& a, const RationalFunction& b);
    RationalFunction& operator+=(const RationalFunction& other) { return *this = *this + other; }
    RationalFunction& operator-=(const RationalFunction& other) { return *this = *this - other; }
    RationalFunction& operator*=(const RationalFunction& other) { return *this = *this * other; }
    friend bool operator==(const RationalFunction& a, const RationalFunction& b) = default;

  private:
    Polynomial numerator_, denominator_ = 1;
};

}  // namespace stretchproof
