// A value that may depend on the speed s: either a plain number or a rational function of s. Code that works both at
// one speed and on a range uses this type, and pays for polynomials only where a value really varies.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "math/interval.hpp"
#include "math/rational_function.hpp"

namespace stretchproof {

/// Arithmetic on an irrational number and a function throws InputError.
class Quantity {
  public:
    Quantity() = default;
    Quantity(Number value) : constant_(std::move(value)) {}
    template <std::signed_integral Integer>
    Quantity(Integer value) : constant_(value) {}
    explicit Quantity(RationalFunction value);

    bool varies() const { return function_ != nullptr; }
    bool is_zero() const { return !varies() && constant_.sign() == 0; }
    /// The value, which must not vary.
    const Number& constant() const { return constant_; }
    RationalFunction function() const { return varies() ? *function_ : RationalFunction(constant_.rational()); }
    /// Throws InputError at a pole.
    Number at(const Number& speed) const { return varies() ? function_->at(speed) : constant_; }
    /// A pole counts as a zero.
    Signs signs(const Interval& speeds) const;
    /// An expression in s.
    std::string str() const { return varies() ? function_->str() : constant_.str(); }

    Quantity operator-() const { return varies() ? Quantity(-*function_) : Quantity(-constant_); }
    friend Quantity operator+(const Quantity& a, const Quantity& b);
    friend Quantity operator-(const Quantity& a, const Quantity& b) { return a + -b; }
    friend Quantity operator*(const Quantity& a, const Quantity& b);
    friend Quantity operator/(const Quantity& a, const Quantity& b);
    Quantity& operator+=(const Quantity& other) { return *this = *this + other; }
    Quantity& operator-=(const Quantity& other) { return *this = *this - other; }
    friend bool operator==(const Quantity& a, const Quantity& b);

  private:
    Number constant_;
    std::shared_ptr<const RationalFunction> function_;  // never a constant one
};

/// coefficients · unknowns < bound, or <=.
struct Inequality {
    std::vector<Quantity> coefficients;
    Quantity bound;
    bool strict = false;

    Inequality negated() const;
    /// Adds a positive multiple of `other`. The shorter list of coefficients is filled up with zeros.
    void add(const Inequality& other, const Quantity& weight);
};

}  // namespace stretchproof
