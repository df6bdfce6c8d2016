#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "stretchproof/rational.hpp"

namespace stretchproof {

enum class Rounding { down, up, nearest };

/// An exact number a + b·sqrt(d), with a and b rational. Any two can be compared. Arithmetic on two different square
/// roots throws InputError.
class Number {
  public:
    Number() = default;
    Number(Rational value) : rational_(std::move(value)) {}
    template <std::signed_integral Integer>
    Number(Integer value) : rational_(value) {}

    /// Reads "8/5", "1.6", "sqrt(3)" or "(5+sqrt(241))/12". Throws InputError or TooLarge.
    static Number parse(std::string_view text);
    static Number sqrt(const Rational& value);

    bool is_rational() const { return radicand_ == 0; }
    /// The value, which must be rational; InputError if it is not.
    const Rational& rational() const;
    const Rational& rational_part() const { return rational_; }
    const Rational& root_part() const { return root_; }
    /// d, which has no square factor; 0 for a rational.
    std::int64_t radicand() const { return radicand_; }

    int sign() const;
    Rational floor() const;
    Rational ceil() const { return -(-*this).floor(); }

    /// A form that parse() reads: "p/q" for a rational.
    std::string str() const;
    /// With `places` digits after the point.
    std::string decimal(int places, Rounding rounding = Rounding::nearest) const;
    /// For display and heuristics only.
    double to_double() const;

    Number operator-() const { return {-rational_, -root_, radicand_}; }
    friend Number operator+(const Number& a, const Number& b);
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    friend Number operator*(const Number& a, const Number& b);
    friend Number operator/(const Number& a, const Number& b);
    Number& operator+=(const Number& other) { return *this = *this + other; }
    Number& operator-=(const Number& other) { return *this = *this - other; }
    Number& operator*=(const Number& other) { return *this = *this * other; }
    Number& operator/=(const Number& other) { return *this = *this / other; }
    friend std::strong_ordering operator<=>(const Number& a, const Number& b);
    friend bool operator==(const Number& a, const Number& b) = default;

  private:
    Number(Rational rational, Rational root, std::int64_t radicand)
        : rational_(std::move(rational)), root_(std::move(root)), radicand_(root_.sign() == 0 ? 0 : radicand) {}

    Rational rational_, root_;
    std::int64_t radicand_ = 0;
};

}  // namespace stretchproof
