// Reduces a formula through RationalFunction, and typesets its syntax tree.
#include "stretchproof/formula_algebra.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "math/expression.hpp"
#include "math/rational_function.hpp"

namespace stretchproof {
namespace {

bool is_quotient_in_s(const Expression& expression) {
    using enum Expression::Kind;
    if (expression.kind == variable) return expression.name == "s";
    return expression.kind != sqrt && expression.kind != min && expression.kind != max &&
           std::ranges::all_of(expression.operands, is_quotient_in_s);
}

std::string typeset(const Expression& expression);

std::string typeset_within_parentheses(const Expression& expression, bool needed) {
    return needed ? "\\left(" + typeset(expression) + "\\right)" : typeset(expression);
}

bool is_sum_or_negation(const Expression& expression) {
    return expression.kind == Expression::Kind::sum || expression.kind == Expression::Kind::negation;
}

/// "s", "s_{1}" or "\mathit{largest}".
std::string typeset_name(const std::string& name) {
    if (is_ascii_letter(name[0]) && std::all_of(name.begin() + 1, name.end(), is_ascii_digit))
        return name.size() == 1 ? name : fmt::format("{}_{{{}}}", name[0], name.substr(1));
    std::string escaped;
    for (const char letter : name) escaped += letter == '_' ? "\\_" : std::string(1, letter);
    return fmt::format("\\mathit{{{}}}", escaped);
}

/// A dot stands before a factor that would otherwise run into the one before it.
std::string typeset_factors(const std::vector<const Expression*>& factors) {
    if (factors.size() == 1) return typeset(*factors[0]);
    std::string text;
    for (const Expression* factor : factors) {
        const std::string next = typeset_within_parentheses(
            *factor, text.empty() ? factor->kind == Expression::Kind::sum : is_sum_or_negation(*factor));
        const bool dot = is_ascii_digit(next[0]) || next[0] == '-' || next.starts_with("\\frac");
        text += (dot && !text.empty() ? "\\cdot " : "") + next;
    }
    return text;
}

std::string typeset(const Expression& expression) {
    using enum Expression::Kind;
    const std::vector<Expression>& operands = expression.operands;
    const Rational& value = expression.value;
    std::string text;
    switch (expression.kind) {
        case constant:
            if (value.is_integer()) return value.str();
            return fmt::format("\\frac{{{}}}{{{}}}", value.numerator().str(), value.denominator().str());
        case variable:
            return typeset_name(expression.name);
        case negation: {
            const std::string rest = typeset(operands[0]);
            return operands[0].kind == sum || rest[0] == '-' ? "-\\left(" + rest + "\\right)" : "-" + rest;
        }
        case reciprocal:
            return fmt::format("\\frac{{1}}{{{}}}", typeset(operands[0]));
        case sqrt:
            return fmt::format("\\sqrt{{{}}}", typeset(operands[0]));
        case power: {
            const Expression& base = operands[0];
            const bool bare = base.kind == variable || (base.kind == constant && base.value.is_integer());
            return typeset_within_parentheses(base, !bare) +
                   (value.str().size() == 1 ? "^" + value.str() : "^{" + value.str() + "}");
        }
        case sum:
            for (const Expression& term : operands) {
                const std::string next = typeset(term);
                text += (text.empty() || next[0] == '-' ? "" : "+") + next;
            }
            return text;
        case product: {
            std::vector<const Expression*> above, below;
            for (const Expression& factor : operands)
                factor.kind == reciprocal ? below.push_back(factor.operands.data()) : above.push_back(&factor);
            if (below.empty()) return typeset_factors(above);
            return fmt::format("\\frac{{{}}}{{{}}}", typeset_factors(above), typeset_factors(below));
        }
        case min:
        case max:
            break;
    }
    for (const Expression& operand : operands) text += (text.empty() ? "" : ", ") + typeset(operand);
    return fmt::format("\\{}\\left({}\\right)", expression.kind == min ? "min" : "max", text);
}

}  // namespace

Formula simplified(const Formula& formula) {
    if (const std::optional<Number> value = formula.number()) return Formula(value->str());
    const Expression expression = Expression::parse(formula.str());
    return is_quotient_in_s(expression) ? Formula(RationalFunction::from(expression).str()) : formula;
}

Coefficients coefficients(const Formula& formula) {
    const RationalFunction function = RationalFunction::parse(formula.str());
    const Polynomial scale = function.numerator().content().denominator();
    return {function.is_zero() ? std::vector<Rational>{0} : (function.numerator() * scale).coefficients(),
            (function.denominator() * scale).coefficients()};
}

std::string latex(const Formula& formula) { return typeset(Expression::parse(formula.str())); }

}  // namespace stretchproof
