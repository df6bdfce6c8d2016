#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace stretchproof {

/// An exact fraction of any size, in lowest terms. While both terms fit 63 bits it lives in two machine words and
/// allocates nothing; beyond that it is a Boost.Multiprecision rational on GMP. Division by zero throws InputError.
class Rational {
  public:
    Rational() = default;
    template <std::signed_integral Integer>
    Rational(Integer value) : numerator_(value) {
        if (numerator_ == INT64_MIN) *this = Rational(numerator_, 1);
    }
    Rational(std::int64_t numerator, std::int64_t denominator);

    /// Reads "12", "-8/5", "1.6" or "2.5e-3", exactly. Throws InputError or TooLarge.
    static Rational parse(std::string_view text);
    /// The exact value of a finite double.
    static Rational from_double(double value);

    int sign() const { return (numerator_ > 0) - (numerator_ < 0); }
    bool is_integer() const;
    Rational numerator() const;
    Rational denominator() const;
    Rational floor() const;
    Rational ceil() const { return -(-*this).floor(); }
    /// The largest integer whose square is at most this value, which must not be negative.
    Rational floor_sqrt() const;
    Rational pow(int exponent) const;
    /// The binary length of the longer term.
    std::size_t bits() const;

    /// Whether this is an integer of less than 2^63 in magnitude.
    bool fits_int64() const { return !big_ && denominator_ == 1; }
    /// Throws TooLarge unless fits_int64().
    std::int64_t to_int64() const;
    /// For display and heuristics only.
    double to_double() const;
    /// "p/q", or "p" for an integer.
    std::string str() const;
    std::size_t hash() const;

    Rational operator-() const;
    friend Rational operator+(const Rational& a, const Rational& b);
    friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
    friend Rational operator*(const Rational& a, const Rational& b);
    friend Rational operator/(const Rational& a, const Rational& b);
    Rational& operator+=(const Rational& other) { return *this = *this + other; }
    Rational& operator-=(const Rational& other) { return *this = *this - other; }
    Rational& operator*=(const Rational& other) { return *this = *this * other; }
    Rational& operator/=(const Rational& other) { return *this = *this / other; }
    friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);
    friend bool operator==(const Rational& a, const Rational& b);

    /// The largest value of which both are whole multiples; gcd(0, b) is |b|.
    friend Rational gcd(const Rational& a, const Rational& b);

  private:
    struct Big;

    std::int64_t numerator_ = 0;  // only the sign, when big_ is set
    std::int64_t denominator_ = 1;
    std::shared_ptr<const Big> big_;  // set only if the value does not fit the two words
};

inline Rational abs(const Rational& value) { return value.sign() < 0 ? -value : value; }
/// The smallest positive value that is a whole multiple of both, which must not be zero.
inline Rational lcm(const Rational& a, const Rational& b) { return abs(a / gcd(a, b) * b); }

}  // namespace stretchproof
