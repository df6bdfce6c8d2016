// The values of a rule file's terms on an interval of speeds.
#pragma once

#include <optional>
#include <set>
#include <variant>
#include <vector>

#include "base/budget.hpp"
#include "formats/rules.hpp"
#include "math/quantity.hpp"

namespace stretchproof {

/// Evaluates terms: as numbers at one speed of degree 1 or 2, and otherwise as functions of s with no pole on the
/// interval.
class TermValues {
  public:
    TermValues(const Interval& speeds, const Budget* budget);

    Quantity value(const Expression& term);
    void define(const std::string& name, const Quantity& value);
    /// If set, a min or max changes its operand here, and the values hold on one side at most.
    const std::optional<Algebraic>& cut() const { return cut_; }
    bool mixes_roots() const { return radicands_.size() > 1; }

  private:
    Expression resolved(const Expression& term);

    const Interval& speeds_;
    const Budget* budget_;
    bool single_;
    Expression::Variables numbers_;
    RationalFunction::Variables functions_;
    std::set<std::int64_t> radicands_;
    std::optional<Algebraic> cut_;
};

struct RuleValues {
    std::vector<Quantity> speeds;  // by machine
    std::optional<Quantity> r, claim;
    /// By mode and rule. The unknowns are the loads, x, and the largest job.
    std::vector<std::vector<std::vector<Inequality>>> guards;
    bool mixes_roots = false;

    /// Throws InputError if the values use two different square roots.
    void require_one_root() const;
};

/// The values, or else a speed after which the interval must be cut: a min or max may change its operand there, or two
/// sorted machines have the same speed there only. Throws InputError if a term has no value at some speed or the speeds
/// do not ascend from 1 to s; TooLarge and Stopped.
std::variant<RuleValues, Algebraic> rule_values(const RuleClaim& claim, const Interval& speeds, const Budget* budget);

}  // namespace stretchproof
