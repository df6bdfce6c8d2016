#include "formats/rule_values.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace stretchproof {
namespace {

/// Evaluates a guard as left - right, first with all its variables at 0 and then with each at 1.
Inequality guard_values(const Rules& rules, const Rules::Guard& guard, TermValues& terms) {
    const auto excess = [&] { return terms.value(guard.left.tree) - terms.value(guard.right.tree); };
    Inequality result{{}, -excess(), guard.strict};
    for (const std::string& variable : rules.variables()) {
        terms.define(variable, 1);
        result.coefficients.push_back(excess() + result.bound);
        terms.define(variable, 0);
    }
    result.coefficients.resize(rules.machines + 2);
    return result;
}

/// Where sorted machines begin with the same speed and then part, that is where the interval must be cut.
std::optional<Algebraic> check_speeds(const Rules& rules, const std::vector<Quantity>& values, const Quantity& s,
                                      const Interval& speeds) {
    if (std::ssize(values) != rules.machines)
        throw InputError(fmt::format("{} is for {} machines, not {}", rules.name,
                                     rules.machines == 2 ? "two" : std::to_string(rules.machines), values.size()));
    if (values.front() != 1 || values.back() != s) throw InputError("the slowest speed must be 1, and the fastest s");
    for (std::size_t i = 1; i < values.size(); ++i) {
        const Quantity lead = values[i] - values[i - 1];
        const Signs signs = lead.signs(speeds);
        if (signs.negative) throw InputError(fmt::format("the speeds must ascend for every s in {}", speeds.str()));
        if (!rules.sorted || !signs.zero || lead.is_zero()) continue;
        if (!speeds.is_point() && !speeds.from_open && lead.signs(Interval::point(speeds.from)).zero)
            return speeds.from;
        throw InputError("two sorted machines may have the same speed throughout a range, or at its start only");
    }
    return std::nullopt;
}

}  // namespace

TermValues::TermValues(const Interval& speeds, const Budget* budget)
    : speeds_(speeds), budget_(budget), single_(speeds.is_point() && speeds.from.number()) {
    define("s", single_ ? Quantity(speeds.from.number().value_or(0)) : Quantity(RationalFunction::variable()));
}

Quantity TermValues::value(const Expression& term) {
    if (budget_ != nullptr) budget_->check();
    if (!single_) return Quantity(RationalFunction::from(resolved(term), functions_));
    const Number number = term.evaluate(numbers_);
    if (!number.is_rational()) radicands_.insert(number.radicand());
    return number;
}

void TermValues::define(const std::string& name, const Quantity& value) {
    if (single_) {
        numbers_[name] = value.constant();
    } else {
        functions_[name] = value.function();
    }
}

/// The term with each min and max replaced by the operand that it takes. No divisor may vanish.
Expression TermValues::resolved(const Expression& term) {
    using Kind = Expression::Kind;
    if (budget_ != nullptr) budget_->check();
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
        if (signs.negative && signs.positive) cut_ = speeds_.roots(lead).front();
        if (term.kind == Kind::max ? signs.positive : signs.negative) taken = next;
    }
    return result.operands[taken];
}

void RuleValues::require_one_root() const {
    if (mixes_roots) throw InputError("the terms use two different square roots");
}

std::variant<RuleValues, Algebraic> rule_values(const RuleClaim& claim, const Interval& speeds, const Budget* budget) {
    const Rules& rules = claim.rules;
    TermValues terms(speeds, budget);
    RuleValues values;
    const auto on_line = [&](int line, std::string_view otherwise, const auto& work) {
        const auto place = [&] {
            return (line > 0 ? fmt::format("line {}", line) : std::string(otherwise)) +
                   (speeds.is_point() ? ": at s = " + speeds.str() : "");
        };
        if (!terms.cut()) with_lazy_context(place, work);
    };
    for (const Rules::Term& speed : claim.speeds) values.speeds.push_back(terms.value(speed.tree));
    if (const std::optional<Algebraic>& cut = terms.cut()) return *cut;
    if (const auto cut = check_speeds(rules, values.speeds, terms.value(Expression::parse("s")), speeds)) return *cut;
    for (std::size_t i = 0; const std::string& name : rules.speed_names()) terms.define(name, values.speeds[i++]);
    if (claim.ratio) on_line(0, "the claim", [&] { values.claim = terms.value(claim.ratio->tree); });
    if (rules.ratio)
        on_line(0, "the ratio", [&] { terms.define("r", values.r.emplace(terms.value(rules.ratio->tree))); });
    for (const Rules::Constant& constant : rules.constants)
        on_line(constant.line, "the rules", [&] { terms.define(constant.name, terms.value(constant.value.tree)); });
    for (const std::string& variable : rules.variables()) terms.define(variable, 0);
    for (const Rules::Mode& mode : rules.modes) {
        values.guards.emplace_back();
        for (const Rules::Rule& rule : mode.rules) {
            std::vector<Inequality>& guards = values.guards.back().emplace_back();
            for (const Rules::Guard& guard : rule.guards)
                on_line(rule.line, "the rules", [&] { guards.push_back(guard_values(rules, guard, terms)); });
        }
    }
    if (const std::optional<Algebraic>& cut = terms.cut()) return *cut;
    values.mixes_roots = terms.mixes_roots();
    return values;
}

}  // namespace stretchproof
