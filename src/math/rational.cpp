#include "stretchproof/rational.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <boost/multiprecision/gmp.hpp>
#include <cmath>
#include <numeric>

#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

using BigFraction = boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;
using BigInteger = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Int128 = __int128;  // holds any sum of two products of 63-bit terms

bool fits_word(Int128 value) { return value >= -INT64_MAX && value <= INT64_MAX; }

}  // namespace

struct Rational::Big {
    BigFraction value;

    /// The value of `x`; `spare` provides the storage if `x` has none.
    static const BigFraction& of(const Rational& x, BigFraction&& spare = {}) {
        if (x.big_) return x.big_->value;
        mpq_set_si(spare.backend().data(), x.numerator_, x.denominator_);
        return spare;
    }
    /// From terms that are already lowest.
    static Rational small(std::int64_t numerator, std::int64_t denominator) {
        Rational result;
        result.numerator_ = numerator;
        result.denominator_ = denominator;
        return result;
    }
    static Rational make(BigFraction value) {
        const mpq_t& raw = value.backend().data();
        if (mpz_sizeinbase(mpq_numref(raw), 2) < 64 && mpz_sizeinbase(mpq_denref(raw), 2) < 64)
            return small(mpz_get_si(mpq_numref(raw)), mpz_get_si(mpq_denref(raw)));
        Rational result = small(value.sign(), 1);
        result.big_ = std::make_shared<const Big>(Big{std::move(value)});
        return result;
    }
    static Rational whole(const BigInteger& value) { return make(BigFraction(value)); }
    static BigInteger top(const Rational& x) { return boost::multiprecision::numerator(of(x)); }
    static BigInteger bottom(const Rational& x) { return boost::multiprecision::denominator(of(x)); }

    /// An unsigned decimal with an optional exponent. `written` is the whole number, for messages.
    static Rational decimal(std::string_view text, std::string_view written) {
        const auto require_digits = [&](std::string_view digits) {
            if (digits.empty() || !std::ranges::all_of(digits, is_ascii_digit))
                throw InputError(fmt::format("{} is not a number", excerpt(written)));
            if (digits.size() > ceiling::digits)
                throw TooLarge(fmt::format("{} is past the limit of {} digits", excerpt(written), ceiling::digits));
        };
        int exponent = 0;
        if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
            std::string_view power = text.substr(mark + 1);
            text = text.substr(0, mark);
            const bool negative = power.starts_with('-');
            if (negative || power.starts_with('+')) power.remove_prefix(1);
            require_digits(power);
            for (const char digit : power)
                if (exponent = exponent * 10 + (digit - '0'); exponent > ceiling::exponent)
                    throw TooLarge(
                        fmt::format("the exponent of {} is past the limit of {}", excerpt(written), ceiling::exponent));
            if (negative) exponent = -exponent;
        }
        std::string digits(text);
        const std::size_t point = digits.find('.');
        if (point != std::string::npos) digits.erase(point, 1);
        require_digits(digits);
        if (point != std::string::npos) exponent -= static_cast<int>(digits.size() - point);
        digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));  // a leading 0 would mean octal
        const Rational value = digits.size() <= 18 ? Rational(std::stoll(digits)) : whole(BigInteger(digits));
        return exponent == 0 ? value : value * Rational(10).pow(exponent);
    }
};

Rational::Rational(std::int64_t numerator, std::int64_t denominator) {
    if (denominator == 0) throw InputError("division by zero");
    if (numerator == INT64_MIN || denominator == INT64_MIN) {
        *this = Big::make(BigFraction(numerator) / denominator);
        return;
    }
    const std::int64_t common = std::gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
    numerator_ = numerator / common;
    denominator_ = denominator / common;
}

Rational Rational::parse(std::string_view text) {
    std::string_view rest = text;
    const bool negative = rest.starts_with('-');
    if (negative || rest.starts_with('+')) rest.remove_prefix(1);
    const std::size_t slash = rest.find('/');
    Rational value = Big::decimal(rest.substr(0, slash), text);
    if (slash != std::string_view::npos) {
        const Rational divisor = Big::decimal(rest.substr(slash + 1), text);
        if (divisor == 0) throw InputError(fmt::format("{} divides by zero", excerpt(text)));
        value /= divisor;
    }
    return negative ? -value : value;
}

Rational Rational::from_double(double value) {
    if (!std::isfinite(value)) throw InputError("the value is not a finite number");
    return Big::make(BigFraction(value));
}

bool Rational::is_integer() const { return big_ ? Big::bottom(*this) == 1 : denominator_ == 1; }
Rational Rational::numerator() const { return big_ ? Big::whole(Big::top(*this)) : Rational(numerator_); }
Rational Rational::denominator() const { return big_ ? Big::whole(Big::bottom(*this)) : Rational(denominator_); }

Rational Rational::floor() const {
    if (!big_) return numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
    const BigInteger toward_zero = Big::top(*this) / Big::bottom(*this);
    return Big::whole(sign() < 0 && !is_integer() ? toward_zero - 1 : toward_zero);
}

Rational Rational::floor_sqrt() const {
    if (sign() < 0) throw InputError("square root of a negative number");
    return Big::whole(sqrt(Big::top(floor())));
}

Rational Rational::pow(int exponent) const {
    // Powers of terms without a common factor have none, so the result needs no reducing.
    const Rational base = exponent < 0 ? 1 / *this : *this;
    const std::uint64_t times = std::abs(std::int64_t{exponent});
    if (bits() < 64 && bits() * times < 64) {
        Rational small = 1;
        for (std::uint64_t i = 0; i < times; ++i)
            small = Big::small(small.numerator_ * base.numerator_, small.denominator_ * base.denominator_);
        return small;
    }
    BigFraction result = Big::of(base);
    mpq_t& raw = result.backend().data();
    for (mpz_ptr term : {mpq_numref(raw), mpq_denref(raw)}) mpz_pow_ui(term, term, times);
    return Big::make(std::move(result));
}

std::size_t Rational::bits() const {
    if (!big_) return std::bit_width(static_cast<std::uint64_t>(std::max(std::abs(numerator_), denominator_)));
    const mpq_t& raw = big_->value.backend().data();
    return std::max(mpz_sizeinbase(mpq_numref(raw), 2), mpz_sizeinbase(mpq_denref(raw), 2));
}

std::int64_t Rational::to_int64() const {
    if (!fits_int64()) throw TooLarge(fmt::format("{} is not a whole number below 2^63", excerpt(str())));
    return numerator_;
}

double Rational::to_double() const {
    if (big_) return mpq_get_d(big_->value.backend().data());
    return static_cast<double>(numerator_) / static_cast<double>(denominator_);
}

std::string Rational::str() const {
    if (big_) return big_->value.str();
    return denominator_ == 1 ? std::to_string(numerator_) : fmt::format("{}/{}", numerator_, denominator_);
}

std::size_t Rational::hash() const {
    if (big_) return hash_value(big_->value);
    return static_cast<std::size_t>(numerator_) * 0x9E3779B97F4A7C15U + static_cast<std::size_t>(denominator_);
}

Rational Rational::operator-() const { return big_ ? Big::make(-big_->value) : Big::small(-numerator_, denominator_); }

Rational operator+(const Rational& a, const Rational& b) {
    using Big = Rational::Big;
    if (a.sign() == 0) return b;
    if (b.sign() == 0) return a;
    if (!a.big_ && !b.big_) {
        const std::int64_t common =
            a.denominator_ == b.denominator_ ? a.denominator_ : std::gcd(a.denominator_, b.denominator_);
        const Int128 top =
            Int128{a.numerator_} * (b.denominator_ / common) + Int128{b.numerator_} * (a.denominator_ / common);
        const Int128 bottom = Int128{a.denominator_ / common} * b.denominator_;
        if (fits_word(top) && fits_word(bottom)) {
            const auto numerator = static_cast<std::int64_t>(top), denominator = static_cast<std::int64_t>(bottom);
            return common == 1 ? Big::small(numerator, denominator) : Rational(numerator, denominator);
        }
    }
    return Big::make(Big::of(a) + Big::of(b));
}

Rational operator*(const Rational& a, const Rational& b) {
    using Big = Rational::Big;
    if (a.sign() == 0 || b.sign() == 0) return {};
    if (!a.big_ && !b.big_) {
        const std::int64_t one = b.denominator_ == 1 ? 1 : std::gcd(a.numerator_, b.denominator_);
        const std::int64_t other = a.denominator_ == 1 ? 1 : std::gcd(b.numerator_, a.denominator_);
        const Int128 top = Int128{a.numerator_ / one} * (b.numerator_ / other);
        const Int128 bottom = Int128{a.denominator_ / other} * (b.denominator_ / one);
        if (fits_word(top) && fits_word(bottom))
            return Big::small(static_cast<std::int64_t>(top), static_cast<std::int64_t>(bottom));
    }
    return Big::make(Big::of(a) * Big::of(b));
}

Rational operator/(const Rational& a, const Rational& b) {
    using Big = Rational::Big;
    if (b.sign() == 0) throw InputError("division by zero");
    if (b.big_) return Big::make(Big::of(a) / Big::of(b));
    return a * Big::small(b.sign() * b.denominator_, std::abs(b.numerator_));
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    if (!a.big_ && !b.big_) return Int128{a.numerator_} * b.denominator_ <=> Int128{b.numerator_} * a.denominator_;
    return Rational::Big::of(a).compare(Rational::Big::of(b)) <=> 0;
}

bool operator==(const Rational& a, const Rational& b) {
    if (a.big_ && b.big_) return a.big_->value == b.big_->value;
    return !a.big_ && !b.big_ && a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
}

Rational gcd(const Rational& a, const Rational& b) {
    using Big = Rational::Big;
    if (!a.big_ && !b.big_) {
        const Rational top(std::gcd(a.numerator_, b.numerator_), a.denominator_);
        return top / (b.denominator_ / std::gcd(a.denominator_, b.denominator_));
    }
    return Big::whole(boost::multiprecision::gcd(Big::top(a), Big::top(b))) /
           Big::whole(boost::multiprecision::lcm(Big::bottom(a), Big::bottom(b)));
}

}  // namespace stretchproof
