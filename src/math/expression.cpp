#include "math/expression.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

class ExpressionParser {
  public:
    explicit ExpressionParser(std::string_view text) : text_(text) {}

    Expression whole() {
        Expression result = sum();
        if (peek(); at_ < text_.size()) fail("an operator or the end");
        return result;
    }

  private:
    using Kind = Expression::Kind;

    static bool is_letter(char c) { return is_ascii_letter(c) || c == '_'; }
    static Expression apply(Kind kind, Expression operand) {
        Expression result{kind, {}, {}, {}};
        result.operands.push_back(std::move(operand));
        return result;
    }
    static Expression unwrap(Expression list) { return std::move(list.operands.size() == 1 ? list.operands[0] : list); }

    [[noreturn]] void fail(std::string_view expected) const {
        throw InputError(fmt::format("cannot read {}: expected {} at {}", excerpt(text_), expected,
                                     at_ < text_.size() ? excerpt(text_.substr(at_)) : "the end"));
    }
    char character(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
    char peek() {
        while (character(at_) == ' ' || character(at_) == '\t') ++at_;
        return character(at_);
    }
    bool accept(char c) {
        if (peek() != c) return false;
        ++at_;
        return true;
    }

    Expression sum() {
        if (++depth_ > ceiling::nesting)
            throw TooLarge(fmt::format("the expression is nested past the limit of {} levels", ceiling::nesting));
        Expression result = apply(Kind::sum, product());
        while (peek() == '+' || peek() == '-')
            result.operands.push_back(text_[at_++] == '+' ? product() : apply(Kind::negation, product()));
        --depth_;
        return unwrap(std::move(result));
    }

    Expression product() {
        Expression result = apply(Kind::product, factor());
        for (bool divided = false;;) {
            const bool may_omit_star = !after_name_ && (is_letter(peek()) || peek() == '(');
            if (may_omit_star && divided) fail("'*' or parentheses, since a/bc can be read in two ways,");
            divided = accept('/');
            if (!divided && !may_omit_star && !accept('*')) return unwrap(std::move(result));
            result.operands.push_back(divided ? apply(Kind::reciprocal, factor()) : factor());
        }
    }

    Expression factor() {
        const bool negative = accept('-');
        if (!negative) accept('+');
        Expression result = atom();
        if (accept('^')) {
            const bool inverse = accept('-');
            if (!is_ascii_digit(peek())) fail("a whole exponent");
            const Rational exponent = constant().value;
            if (!exponent.is_integer()) fail("a whole exponent before this place,");
            if (exponent > ceiling::exponent)
                throw TooLarge(fmt::format("an exponent is past the limit of {}", ceiling::exponent));
            result = apply(Kind::power, std::move(result));
            result.value = inverse ? -exponent : exponent;
        }
        return negative ? apply(Kind::negation, std::move(result)) : std::move(result);
    }

    Expression atom() {
        if (is_ascii_digit(peek()) || peek() == '.') return constant();
        if (accept('(')) return close(sum());
        if (!is_letter(peek())) fail("a number");
        const std::size_t start = at_;
        while (is_letter(character(at_)) || is_ascii_digit(character(at_))) ++at_;
        const std::string_view name = text_.substr(start, at_ - start);
        if (name != "sqrt" && name != "min" && name != "max") {
            after_name_ = peek() != '(';
            return {Kind::variable, {}, std::string(name), {}};
        }
        if (!accept('(')) fail("'('");
        Expression call = apply(name == "sqrt" ? Kind::sqrt : name == "min" ? Kind::min : Kind::max, sum());
        while (call.kind != Kind::sqrt && accept(',')) call.operands.push_back(sum());
        return close(std::move(call));
    }

    Expression close(Expression inside) {
        if (!accept(')')) fail("')'");
        after_name_ = false;
        return inside;
    }

    Expression constant() {
        const std::size_t start = at_;
        while (is_ascii_digit(character(at_)) || character(at_) == '.') ++at_;
        if (character(at_) == 'e' || character(at_) == 'E') {
            std::size_t end = at_ + 1;
            if (character(end) == '+' || character(end) == '-') ++end;
            while (is_ascii_digit(character(end))) at_ = ++end;
        }
        after_name_ = false;
        return {Kind::constant, Rational::parse(text_.substr(start, at_ - start)), {}, {}};
    }

    std::string_view text_;
    std::size_t at_ = 0;
    int depth_ = 0;
    bool after_name_ = false;  // two names in a row are a slip, not a product
};

/// Keeps every intermediate value small, so that a short text cannot ask for a huge number.
Number within_digit_limit(Number value) {
    constexpr std::size_t most_bits = 10'000;  // a little more than the longest written number has
    if (std::max(value.rational_part().bits(), value.root_part().bits()) > most_bits)
        throw TooLarge(fmt::format("a computed value is past the limit of {} bits, or about 3000 digits", most_bits));
    return value;
}

}  // namespace

Expression Expression::parse(std::string_view text) {
    if (text.size() > ceiling::expression_length)
        throw TooLarge(fmt::format("the expression is past the limit of {} characters", ceiling::expression_length));
    return ExpressionParser(text).whole();
}

Number Expression::evaluate(const Variables& variables) const {
    if (kind == Kind::constant) return value;
    if (kind == Kind::variable) {
        if (const auto found = variables.find(name); found != variables.end()) return found->second;
        throw InputError(fmt::format("{} is not a number or a known name", excerpt(name)));
    }
    Number result = operands[0].evaluate(variables);
    if (kind == Kind::negation) return -result;
    if (kind == Kind::reciprocal) return 1 / result;
    if (kind == Kind::sqrt) return Number::sqrt(result.rational());
    if (kind == Kind::power) {
        Number square = value.sign() < 0 ? 1 / result : result;
        result = 1;
        for (std::int64_t rest = abs(value).to_int64(); rest > 0; rest /= 2) {
            if (rest % 2 == 1) result = within_digit_limit(result * square);
            if (rest > 1) square = within_digit_limit(square * square);
        }
        return result;
    }
    for (std::size_t i = 1; i < operands.size(); ++i) {
        const Number next = operands[i].evaluate(variables);
        result = within_digit_limit(kind == Kind::sum       ? result + next
                                    : kind == Kind::product ? result * next
                                    : kind == Kind::min     ? std::min(result, next)
                                                            : std::max(result, next));
    }
    return result;
}

}  // namespace stretchproof
