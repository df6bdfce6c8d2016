#include "math/rational_function.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text_input.hpp"
#include "math/expression.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

RationalFunction within_formula_limits(RationalFunction value) {
    for (const Polynomial* part : {&value.numerator(), &value.denominator()}) {
        if (part->degree() > RationalFunction::most_degree)
            throw TooLarge(fmt::format("a formula is past the limit of degree {}", RationalFunction::most_degree));
        if (part->bits() > RationalFunction::most_bits)
            throw TooLarge(
                fmt::format("a coefficient of a formula is past the limit of {} bits", RationalFunction::most_bits));
    }
    return value;
}

RationalFunction formula_power(const RationalFunction& base, const Rational& exponent) {
    const RationalFunction factor = exponent.sign() < 0 ? 1 / base : base;
    RationalFunction result = 1;
    for (std::int64_t rest = abs(exponent).to_int64(); rest > 0; --rest)
        result = within_formula_limits(result * factor);
    return result;
}

}  // namespace

RationalFunction::RationalFunction(const Polynomial& numerator, const Polynomial& denominator) {
    if (denominator.is_zero()) throw InputError("division by zero");
    const Polynomial common = gcd(numerator, denominator), rest = denominator / common;
    const Polynomial scale = rest.leading().sign() / rest.content();
    numerator_ = numerator / common * scale;
    denominator_ = rest * scale;
}

RationalFunction RationalFunction::from(const Expression& expression, const Variables& variables) {
    using Kind = Expression::Kind;
    const Kind kind = expression.kind;
    if (kind == Kind::constant) return within_formula_limits(expression.value);
    if (kind == Kind::variable) {
        if (const auto found = variables.find(expression.name); found != variables.end()) return found->second;
        if (expression.name == "s") return variable();
        throw InputError(fmt::format("{} is not a number or a known name", excerpt(expression.name)));
    }
    if (kind == Kind::min || kind == Kind::max) throw InputError("min and max cannot be part of a rational function");
    RationalFunction result = from(expression.operands[0], variables);
    if (kind == Kind::negation) return -result;
    if (kind == Kind::reciprocal) return 1 / result;
    if (kind == Kind::power) return formula_power(result, expression.value);
    if (kind == Kind::sqrt) {
        if (!result.is_constant()) throw InputError("a square root cannot be part of a rational function");
        return Number::sqrt(result.numerator().leading()).rational();
    }
    for (std::size_t i = 1; i < expression.operands.size(); ++i) {
        const RationalFunction next = from(expression.operands[i], variables);
        result = within_formula_limits(kind == Kind::sum ? result + next : result * next);
    }
    return result;
}

RationalFunction RationalFunction::parse(std::string_view text) { return from(Expression::parse(text)); }

std::string RationalFunction::str() const {
    const Polynomial scale = numerator_.content().denominator();
    const Polynomial top = numerator_ * scale, bottom = denominator_ * scale;
    if (bottom == 1) return top.str();
    const auto terms = std::ranges::count_if(top.coefficients(), [](const Rational& value) { return value != 0; });
    const bool bare_bottom = bottom.degree() == 0 || bottom == Polynomial::variable();
    return (terms == 1 ? top.str() : fmt::format("({})", top.str())) +
           (bare_bottom ? fmt::format("/{}", bottom.str()) : fmt::format("/({})", bottom.str()));
}

RationalFunction RationalFunction::operator-() const {
    RationalFunction result = *this;
    result.numerator_ = -numerator_;
    return result;
}

RationalFunction operator+(const RationalFunction& a, const RationalFunction& b) {
    if (a.denominator_ != b.denominator_)
        return {a.numerator_ * b.denominator_ + b.numerator_ * a.denominator_, a.denominator_ * b.denominator_};
    if (a.denominator_.degree() == 0) return a.numerator_ + b.numerator_;
    return {a.numerator_ + b.numerator_, a.denominator_};
}

RationalFunction operator*(const RationalFunction& a, const RationalFunction& b) {
    if (a.denominator_.degree() == 0 && b.denominator_.degree() == 0) return a.numerator_ * b.numerator_;
    return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
}

RationalFunction operator/(const RationalFunction& a, const RationalFunction& b) {
    return {a.numerator_ * b.denominator_, a.denominator_ * b.numerator_};
}

}  // namespace stretchproof
