// Runs a rule file at one speed.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "algorithm/rule_file.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// coefficients · (L1, L2, x) < bound, or <=.
struct LinearGuard {
    std::array<Number, 3> coefficients;
    Number bound;
    bool strict = false;

    bool holds(const std::array<Number, 2>& loads, const Number& job) const {
        Number sum;
        for (std::size_t i = 0; i < coefficients.size(); ++i)
            if (coefficients[i].sign() != 0) sum += coefficients[i] * (i < loads.size() ? loads[i] : job);
        return strict ? sum < bound : sum <= bound;
    }
};

LinearGuard linear_guard(const Rules::Guard& guard, Expression::Variables& values) {
    const auto excess = [&] { return guard.left.tree.evaluate(values) - guard.right.tree.evaluate(values); };
    LinearGuard linear{{}, -excess(), guard.strict};
    for (std::size_t i = 0; i < linear.coefficients.size(); ++i) {
        values[guard_variables[i]] = 1;
        linear.coefficients[i] = excess() + linear.bound;
        values[guard_variables[i]] = 0;
    }
    return linear;
}

class RuleAlgorithm final : public Algorithm {
  public:
    struct Rule {
        std::string label;
        std::vector<LinearGuard> guards;
        int machine, next;
    };

    RuleAlgorithm(const Rules& rules, const Machines& machines) : name_(rules.name), problem_{machines, rules.model} {
        std::string place = "the ratio";
        try {
            Expression::Variables values = {{"s", machines.fastest()}};
            if (rules.ratio) ratio_ = values["r"] = rules.ratio->tree.evaluate(values);
            for (const Rules::Constant& constant : rules.constants) {
                place = fmt::format("line {}", constant.line);
                values[constant.name] = constant.value.tree.evaluate(values);
            }
            for (const char* variable : guard_variables) values[variable] = 0;
            for (const Rules::Mode& mode : rules.modes) {
                modes_.emplace_back();
                for (const Rules::Rule& rule : mode.rules) {
                    place = fmt::format("line {}", rule.line);
                    Rule& added = modes_.back().emplace_back(Rule{rule.label, {}, rule.machine, rule.next});
                    for (const Rules::Guard& guard : rule.guards) added.guards.push_back(linear_guard(guard, values));
                }
            }
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: at s = {}: {}", place, machines.fastest().str(), error.what()));
        }
    }

    std::string name() const override { return name_; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return ratio_; }
    std::unique_ptr<Run> start() const override;

    const Rule* first_that_holds(int mode, const std::array<Number, 2>& loads, const Number& job) const {
        for (const Rule& rule : modes_[mode])
            if (std::ranges::all_of(rule.guards, [&](const LinearGuard& guard) { return guard.holds(loads, job); }))
                return &rule;
        return nullptr;
    }

  private:
    std::string name_;
    Problem problem_;
    std::optional<Number> ratio_;
    std::vector<std::vector<Rule>> modes_;
};

class RuleRun final : public Run {
  public:
    explicit RuleRun(const RuleAlgorithm& algorithm) : algorithm_(&algorithm) {}

    std::optional<int> place(const Number& size) override {
        for (int mode = mode_;;) {  // ends, since Rules::validate() allows no circle of passes
            const RuleAlgorithm::Rule* rule = algorithm_->first_that_holds(mode, loads_, size);
            if (rule == nullptr) return std::nullopt;
            if (rule->next != Rules::none) mode = rule->next;
            if (rule->machine == Rules::none) continue;
            loads_[rule->machine] += size;
            mode_ = mode;
            last_ = rule;
            return rule->machine;
        }
    }
    std::string rule() const override { return last_ == nullptr ? "" : last_->label; }
    std::string memory() const override { return std::to_string(mode_); }
    std::unique_ptr<Run> clone() const override { return std::make_unique<RuleRun>(*this); }

  private:
    const RuleAlgorithm* algorithm_;
    const RuleAlgorithm::Rule* last_ = nullptr;
    std::array<Number, 2> loads_;
    int mode_ = 0;
};

std::unique_ptr<Run> RuleAlgorithm::start() const { return std::make_unique<RuleRun>(*this); }

}  // namespace

std::unique_ptr<Algorithm> make_rule_algorithm(const Rules& rules, const Machines& machines) {
    if (machines.count() != 2)
        throw InputError(fmt::format("{} is for two machines, not {}", rules.name, machines.count()));
    return std::make_unique<RuleAlgorithm>(rules, machines);
}

}  // namespace stretchproof
