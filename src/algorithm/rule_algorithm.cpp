#include "algorithm/rule_algorithm.hpp"

#include <algorithm>

#include "formats/rule_values.hpp"

namespace stretchproof {
namespace {

class RuleAlgorithm final : public Algorithm {
  public:
    RuleAlgorithm(const Rules& rules, const Machines& machines, const std::optional<Rules::Term>& claim)
        : rules_(rules),
          problem_(Problem::of(machines, rules.model)),
          values_(std::get<RuleValues>(
              rule_values({rules, speed_terms(machines), claim}, Interval::point(machines.fastest()), nullptr))),
          uses_largest_(rules.uses_largest()) {}

    std::string name() const override { return rules_.name; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override {
        const std::optional<Quantity>& named = values_.claim ? values_.claim : values_.r;
        return named ? std::optional(named->constant()) : std::nullopt;
    }
    std::unique_ptr<Run> start() const override;

    const Rules& rules() const { return rules_; }
    bool uses_largest() const { return uses_largest_; }

    /// `variable` gives the value of each of Rules::variables(), by its index.
    template <class Variable>
    const Rules::Rule* first_that_holds(int mode, const Variable& variable) const {
        const auto holds = [&](const Inequality& guard) {
            Number sum;
            for (std::size_t i = 0; i < guard.coefficients.size(); ++i)
                if (!guard.coefficients[i].is_zero()) sum += guard.coefficients[i].constant() * variable(i);
            return guard.strict ? sum < guard.bound.constant() : sum <= guard.bound.constant();
        };
        for (std::size_t rule = 0; rule < values_.guards[mode].size(); ++rule)
            if (std::ranges::all_of(values_.guards[mode][rule], holds)) return &rules_.modes[mode].rules[rule];
        return nullptr;
    }

  private:
    Rules rules_;
    Problem problem_;
    RuleValues values_;
    bool uses_largest_;
};

class RuleRun final : public Run {
  public:
    explicit RuleRun(const RuleAlgorithm& algorithm) : algorithm_(&algorithm) {
        for (int machine = 0; machine < algorithm.problem().machines.count(); ++machine) slots_.push_back({machine, 0});
    }

    std::optional<int> place(const Number& size) override {
        const auto variable = [&](std::size_t i) -> const Number& {
            return i < slots_.size() ? slots_[i].load : i == slots_.size() ? size : largest_;
        };
        for (int mode = mode_;;) {  // ends, since Rules::validate() allows no circle of passes
            const Rules::Rule* rule = algorithm_->first_that_holds(mode, variable);
            if (rule == nullptr) return std::nullopt;
            if (rule->next != Rules::none) mode = rule->next;
            if (rule->machine == Rules::none) continue;
            mode_ = mode;
            last_ = rule;
            if (algorithm_->uses_largest()) largest_ = std::max(largest_, size);
            return add(rule->machine, size);
        }
    }
    std::string rule() const override { return last_ == nullptr ? "" : last_->label; }
    std::string memory() const override {
        return largest_.sign() == 0 ? std::to_string(mode_) : std::to_string(mode_) + ' ' + largest_.str();
    }
    std::unique_ptr<Run> clone() const override { return std::make_unique<RuleRun>(*this); }

  private:
    /// What the rules call L1 and M1, L2 and M2, and so on.
    struct Slot {
        int machine;
        Number load;
    };

    /// Equally full machines stand in the order of their numbers, so the order depends on the loads alone.
    int add(int slot, const Number& size) {
        const int machine = slots_[slot].machine;
        const Machines& machines = algorithm_->problem().machines;
        slots_[slot].load += size;
        for (; algorithm_->rules().sorted && slot > 0 && machines.speed(slot - 1) == machines.speed(slot); --slot) {
            const std::strong_ordering order = slots_[slot].load <=> slots_[slot - 1].load;
            if (std::is_lt(order) || (std::is_eq(order) && slots_[slot - 1].machine < machine)) break;
            std::swap(slots_[slot], slots_[slot - 1]);
        }
        return machine;
    }

    const RuleAlgorithm* algorithm_;
    const Rules::Rule* last_ = nullptr;
    std::vector<Slot> slots_;
    Number largest_;
    int mode_ = 0;
};

std::unique_ptr<Run> RuleAlgorithm::start() const { return std::make_unique<RuleRun>(*this); }

}  // namespace

std::unique_ptr<Algorithm> make_rule_algorithm(const Rules& rules, const Machines& machines,
                                               const std::optional<Rules::Term>& claim) {
    return std::make_unique<RuleAlgorithm>(rules, machines, claim);
}

const Rules* rules_in(const Algorithm& algorithm) {
    const auto* from_rules = dynamic_cast<const RuleAlgorithm*>(&algorithm);
    return from_rules == nullptr ? nullptr : &from_rules->rules();
}

}  // namespace stretchproof
