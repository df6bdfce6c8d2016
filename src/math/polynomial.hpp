// Polynomials in one variable with rational coefficients.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/number.hpp"

namespace stretchproof {

class Polynomial {
  public:
    Polynomial() = default;
    Polynomial(const Rational& constant) : Polynomial(std::vector<Rational>{constant}) {}
    template <std::signed_integral Integer>
    Polynomial(Integer constant) : Polynomial(Rational(constant)) {}
    /// The constant term comes first.
    explicit Polynomial(std::vector<Rational> coefficients);
    static Polynomial variable() { return Polynomial(std::vector<Rational>{0, 1}); }

    /// -1 for the zero polynomial.
    int degree() const { return static_cast<int>(coefficients_.size()) - 1; }
    bool is_zero() const { return coefficients_.empty(); }
    /// The constant term first; the last is not zero.
    const std::vector<Rational>& coefficients() const { return coefficients_; }
    Rational coefficient(int power) const { return power >= 0 && power <= degree() ? coefficients_[power] : 0; }
    Rational leading() const { return coefficient(degree()); }
    /// The binary length of the longest term of a coefficient.
    std::size_t bits() const;

    Rational operator()(const Rational& x) const;
    Number at(const Number& x) const;
    Polynomial derivative() const;
    /// The positive rational that leaves coprime whole coefficients when divided out; 0 for the zero polynomial.
    Rational content() const;
    /// Divided by its content, so with the same signs everywhere.
    Polynomial primitive() const;
    /// A power of two above the magnitude of every root.
    Rational root_bound() const;
    /// The same roots, each once.
    Polynomial squarefree() const;

    /// "6s^2-5s-9" or "(1/2)s+1/3", which Expression::parse reads.
    std::string str(std::string_view variable = "s") const;

    Polynomial operator-() const { return *this * Polynomial(-1); }
    friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
    friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }
    friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
    /// The quotient and the remainder of long division.
    friend Polynomial operator/(const Polynomial& a, const Polynomial& b);
    friend Polynomial operator%(const Polynomial& a, const Polynomial& b);
    Polynomial& operator+=(const Polynomial& other) { return *this = *this + other; }
    Polynomial& operator-=(const Polynomial& other) { return *this = *this - other; }
    Polynomial& operator*=(const Polynomial& other) { return *this = *this * other; }
    friend bool operator==(const Polynomial& a, const Polynomial& b) = default;
    /// Primitive, with a positive leading coefficient.
    friend Polynomial gcd(Polynomial a, Polynomial b);

  private:
    std::vector<Rational> coefficients_;
};

}  // namespace stretchproof
