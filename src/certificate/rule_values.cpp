#include "certificate/rule_values.hpp"

#include <fmt/core.h>

#include <optional>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "exact/rational_function.hpp"

namespace stretchproof {
namespace {

/// Evaluates terms as functions of s on an interval, or as numbers at one speed.
class TermEvaluator {
  public:
    TermEvaluator(const Interval& speeds, const Budget& budget)
        : speeds_(speeds), budget_(budget), single_(speeds.is_point() && speeds.from.number()) {
        if (single_) numbers_["s"] = *speeds.from.number();
    }

    RationalFunction value(const Expression& term) {
        budget_.check();
        return single_ ? as_polynomial(term.evaluate(numbers_)) : RationalFunction::from(resolved(term), functions_);
    }
    void define(const std::string& name, const Expression& term) {
        if (single_) {
            numbers_[name] = term.evaluate(numbers_);
        } else {
            functions_[name] = value(term);
        }
    }
    Interval domain() const { return single_ ? Interval::point(Number::sqrt(radicand_)) : speeds_; }
    /// If set, the values hold only on one side of it.
    const std::optional<Algebraic>& cut() const { return cut_; }

  private:
    Polynomial as_polynomial(const Number& number) {
        if (radicand_ == 0) radicand_ = number.radicand();
        if (!number.is_rational() && number.radicand() != radicand_)
            throw InputError("the terms use two different square roots");
        return Polynomial(std::vector{number.rational_part(), number.root_part()});
    }

    /// The term with each min and max replaced by the operand that it takes. No divisor may vanish.
    Expression resolved(const Expression& term) {
        using Kind = Expression::Kind;
        budget_.check();
        Expression result{term.kind, term.value, term.name, {}};
        for (const Expression& operand : term.operands) result.operands.push_back(resolved(operand));
        const auto function = [&](std::size_t at) { return RationalFunction::from(result.operands[at], functions_); };
        const bool divides = term.kind == Kind::reciprocal || (term.kind == Kind::power && term.value.sign() < 0);
        if (divides && !cut_ && speeds_.signs(function(0).numerator()).zero)
            throw InputError(fmt::format("division by zero at a speed in {}", speeds_.str()));
        if (term.kind != Kind::min && term.kind != Kind::max) return result;
        std::size_t taken = 0;
        for (std::size_t next = 1; next < result.operands.size() && !cut_; ++next) {
            const Polynomial lead = (function(next) - function(taken)).sign_polynomial();
            const Signs signs = speeds_.signs(lead);
            if (signs.negative && signs.positive) cut_ = Algebraic::roots(lead, speeds_.from, speeds_.to).front();
            if (term.kind == Kind::max ? signs.positive : signs.negative) taken = next;
        }
        return result.operands[taken];
    }

    const Interval& speeds_;
    const Budget& budget_;
    bool single_;
    Expression::Variables numbers_;
    RationalFunction::Variables functions_;
    std::int64_t radicand_ = 0;
    std::optional<Algebraic> cut_;
};

/// Sets the guard's coefficients, and returns its bound.
RationalFunction evaluate_guard(const Rules::Guard& guard, TermEvaluator& terms, RuleValues::Guard& result) {
    const auto excess = [&] { return terms.value(guard.left.tree) - terms.value(guard.right.tree); };
    RationalFunction bound = -excess();
    for (std::size_t i = 0; i < result.coefficients.size(); ++i) {
        terms.define(guard_variables[i], Expression::parse("1"));
        const RationalFunction coefficient = excess() + bound;
        terms.define(guard_variables[i], Expression::parse("0"));
        if (!coefficient.is_constant() && !terms.cut())
            throw InputError(fmt::format(
                "the coefficient of {} in {} is not one rational number; such rules can be certified only at a single "
                "rational speed",
                guard_variables[i], excerpt(guard.left.text + (guard.strict ? " < " : " <= ") + guard.right.text)));
        result.coefficients[i] = coefficient.numerator().coefficient(0);
    }
    result.strict = guard.strict;
    return bound;
}

Polynomial common_denominator(const std::vector<RationalFunction>& values, const Interval& domain) {
    Polynomial common = 1;
    for (const RationalFunction& value : values) {
        common *= value.denominator() / gcd(common, value.denominator());
        if (common.degree() > RationalFunction::most_degree)
            throw TooLarge(fmt::format("the terms' common denominator is past the limit of degree {}",
                                       RationalFunction::most_degree));
    }
    return domain.sample().sign_of(common) < 0 ? -common : common;
}

std::string rule_place(int line) { return line > 0 ? fmt::format("line {}", line) : "the rules"; }

}  // namespace

std::variant<RuleValues, Algebraic> rule_values(const Rules& rules, const Interval& speeds, const Budget& budget) {
    if (!rules.ratio) throw InputError("the rules name no ratio; give one with --ratio");
    TermEvaluator terms(speeds, budget);
    with_context("the ratio", [&] { terms.define("r", rules.ratio->tree); });
    for (const Rules::Constant& constant : rules.constants)
        if (!terms.cut())
            with_context(rule_place(constant.line), [&] { terms.define(constant.name, constant.value.tree); });
    if (const std::optional<Algebraic>& cut = terms.cut()) return *cut;
    for (const char* variable : guard_variables) terms.define(variable, Expression::parse("0"));

    RuleValues values;
    std::vector<RationalFunction> functions;
    for (const char* term : {"s", "r", "r*s"}) functions.push_back(terms.value(Expression::parse(term)));
    for (const Rules::Mode& mode : rules.modes) {
        values.guards.emplace_back();
        for (const Rules::Rule& rule : mode.rules) {
            std::vector<RuleValues::Guard>& guards = values.guards.back().emplace_back();
            for (const Rules::Guard& guard : rule.guards)
                functions.push_back(with_context(rule_place(rule.line),
                                                 [&] { return evaluate_guard(guard, terms, guards.emplace_back()); }));
            if (const std::optional<Algebraic>& cut = terms.cut()) return *cut;
        }
    }
    values.domain = terms.domain();
    values.one = common_denominator(functions, values.domain);
    auto next = [&, at = functions.begin()]() mutable {
        const RationalFunction& function = *at++;
        return function.numerator() * (values.one / function.denominator());
    };
    values.capacity = {values.one, next()};
    values.limit = {next(), next()};
    for (auto& mode : values.guards)
        for (auto& rule : mode)
            for (RuleValues::Guard& guard : rule) guard.bound = next();
    return values;
}

}  // namespace stretchproof
