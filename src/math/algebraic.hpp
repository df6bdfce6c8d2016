// Real algebraic numbers: the roots of polynomials, compared exactly. They are the ends of intervals of speeds.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "math/polynomial.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

/// Immutable, so threads may share one.
class Algebraic {
  public:
    Algebraic() : Algebraic(Number()) {}
    Algebraic(const Number& value);
    Algebraic(const Rational& value) : Algebraic(Number(value)) {}
    template <std::signed_integral Integer>
    Algebraic(Integer value) : Algebraic(Number(value)) {}

    /// The distinct real roots in ascending order. A constant, even zero, has none.
    static std::vector<Algebraic> roots(const Polynomial& polynomial);
    /// Only those in the open interval (from, to).
    static std::vector<Algebraic> roots(const Polynomial& polynomial, const Algebraic& from, const Algebraic& to);

    /// The sign of `polynomial` at this number.
    int sign_of(const Polynomial& polynomial) const;
    /// The value, if its degree is at most 2 and its radicand is within Number's limit.
    const std::optional<Number>& number() const { return number_; }
    /// A squarefree polynomial of which this is a root; the minimal one if that has degree 1 or 2.
    const Polynomial& polynomial() const { return polynomial_; }

    /// "(5+sqrt(241))/12", or "the root of s^3-2 between 5/4 and 4/3".
    std::string str() const;
    std::string decimal(int places, Rounding rounding = Rounding::nearest) const;
    /// For display and heuristics only.
    double to_double() const;

    /// The string of number(), or {"root_of": "s^3-2", "between": ["5/4", "4/3"]}: the only root of that polynomial
    /// in that open interval.
    Json to_json() const;
    /// Throws InputError or TooLarge.
    static Algebraic from_json(const Json& value);

    friend std::strong_ordering operator<=>(const Algebraic& a, const Algebraic& b);
    friend bool operator==(const Algebraic& a, const Algebraic& b) { return std::is_eq(a <=> b); }
    /// The fraction with the smallest terms strictly between a and b. It throws InputError unless a < b.
    friend Rational rational_between(const Algebraic& a, const Algebraic& b);

  private:
    Algebraic(Polynomial polynomial, Rational low, Rational high);
    bool is_point() const { return low_ == high_; }
    int compare(const Rational& x) const;
    /// The same number, in an interval of at most this width.
    Algebraic narrowed(const Rational& width) const;
    static void find_low_degrees(std::vector<Algebraic>& all);

    // Either low_ = high_ is the value, or the value is the only root of polynomial_ in [low_, high_] and lies strictly
    // inside. Since the root is simple, the signs at the two ends differ.
    Polynomial polynomial_;
    Rational low_, high_;
    std::optional<Number> number_;
};

Rational rational_between(const Algebraic& a, const Algebraic& b);

/// The signs that a polynomial takes on a set.
struct Signs {
    bool negative = false, zero = false, positive = false;
};

/// On the open interval (from, to). Interval::signs() is for any kind of interval.
Signs signs_inside(const Polynomial& polynomial, const Algebraic& from, const Algebraic& to);

}  // namespace stretchproof
