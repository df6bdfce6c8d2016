// Checks a certificate of cases in version 1 (docs/formats/cases-v1.md). The checker lays out the cases itself, from
// the rules in the file; the file only says where to split and gives the multipliers that rule each case out.
#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "check/cases.hpp"
#include "formats/header.hpp"
#include "formats/rule_values.hpp"

namespace stretchproof {
namespace {

class CaseChecker {
  public:
    CaseChecker(const RuleClaim& claim, const Json::Array& proof, const Budget& budget)
        : claim_(claim), rules_(claim.rules), proof_(proof), budget_(budget) {}

    void check(const Interval& speeds) {
        check_piece(speeds);
        if (taken_ < proof_.size()) fail("the proof goes on after its last case");
    }

  private:
    using Guard = Inequality;
    using Split = std::function<void()>;
    static constexpr std::size_t most_depth = 2'000;

    struct Size {
        bool sand = false;
        int online = Rules::none, offline = Rules::none;
    };

    [[noreturn]] void fail(std::string_view why) const {
        throw Invalid(fmt::format("step {} of the proof: {}", taken_, why));
    }

    const Json& take() {
        budget_.check();
        if (taken_ == proof_.size()) fail("the proof ends before all cases are covered");
        return proof_[taken_++];
    }

    /// Runs `inside`, then forgets the sizes and rows that it added.
    void branch(const std::function<void()>& inside) {
        if (++depth_ > most_depth)
            throw TooLarge(fmt::format("the cases are nested past the limit of {} levels", most_depth));
        const std::vector<Size> sizes = sizes_;
        const std::size_t rows = rows_.size();
        inside();
        sizes_ = sizes;
        rows_.resize(rows);
        --depth_;
    }

    static bool has(const Json& step, std::string_view key) { return step.is_object() && step.find(key) != nullptr; }

    /// The cuts before the first other step make pieces, on each of which the terms are evaluated anew.
    void check_piece(const Interval& speeds) {
        if (taken_ < proof_.size() && has(proof_[taken_], "cut")) {
            for (const Interval& part : cut_speeds(take(), speeds)) branch([&] { check_piece(part); });
            return;
        }
        std::variant<RuleValues, Algebraic> found = rule_values(claim_, speeds, &budget_);
        if (!std::holds_alternative<RuleValues>(found)) fail("a min or max changes its operand within " + speeds.str());
        values_ = std::get<RuleValues>(std::move(found));
        values_.require_one_root();
        for (const auto& mode : values_.guards)
            for (const std::vector<Guard>& guards : mode)
                for (const Guard& guard : guards)
                    for (const Quantity& coefficient : guard.coefficients)
                        if (coefficient.varies() || !coefficient.constant().is_rational())
                            fail("a guard has a coefficient that is not one rational number");
        domain_ = speeds;
        enter(0);
    }

    /// One case. `split` checks its sub-cases; it is empty if the case is a failure of the algorithm.
    void check_case(const Split& split) {
        const Json& step = take();
        if (step.is_array()) return check_multipliers(step.array());
        if (has(step, "cut")) {
            const Interval whole = domain_;
            for (const Interval& part : cut_speeds(step, whole)) {
                domain_ = part;
                branch([&] { check_case(split); });
            }
            domain_ = whole;
        } else if (has(step, "pack")) {
            const std::int64_t job = step.at("pack").integer();
            if (job < 0 || job >= std::ssize(sizes_) || sizes_[job].sand || sizes_[job].offline != Rules::none)
                fail("only a job can be packed, and only once");
            for (const int machine : {0, 1})
                branch([&] {
                    sizes_[job].offline = machine;
                    add_sum([&](const Size& size) { return size.offline == machine; }, 1, values_.speeds[machine],
                            false);
                    check_case(split);
                });
        } else if (!step.is_string() || step.string() != "split") {
            fail("this is no known kind of step");
        } else if (!split) {
            fail("the ratio is exceeded or no rule applies here, and no multipliers rule that out");
        } else {
            split();
        }
    }

    void check_multipliers(const Json::Array& multipliers) const {
        Inequality sum;
        for (const Json& entry : multipliers) {
            if (entry.array().size() != 2) fail("a multiplier must be [row, value]");
            const std::int64_t index = entry.array()[0].integer();
            const Rational weight = read_number(entry.array()[1]).rational();
            if (index < 0 || index >= std::ssize(rows_)) fail("a multiplier names a row that the case does not have");
            if (weight.sign() <= 0) fail("a multiplier is not positive");
            budget_.check();
            sum.add(rows_[index], Number(weight));
        }
        if (std::ranges::any_of(sum.coefficients, [](const Quantity& value) { return value.constant().sign() < 0; }))
            fail("the weighted rows leave a size with a negative coefficient");
        const Signs signs = sum.bound.signs(domain_);
        if (signs.positive || (signs.zero && !sum.strict))
            fail("the weighted rows give no contradiction at some speed");
    }

    /// factor · (the sum of the chosen sizes) < bound, or <=.
    void add_sum(const std::function<bool(const Size&)>& chosen, int factor, const Quantity& bound, bool strict) {
        Inequality& row = rows_.emplace_back(Inequality{{}, bound, strict});
        for (const Size& size : sizes_) row.coefficients.emplace_back(chosen(size) ? factor : 0);
    }

    /// x is the size that is on no machine yet, or 0 if there is none.
    void add_guard(const Guard& guard) {
        Inequality& row = rows_.emplace_back(Inequality{{}, guard.bound, guard.strict});
        for (const Size& size : sizes_)
            row.coefficients.push_back(guard.coefficients[size.online == Rules::none ? 2 : size.online]);
    }

    /// What holds, with x = 0, after the loop rule has placed a job.
    std::vector<Guard> invariants(int mode, std::size_t rule) const {
        std::vector<Guard> known;
        for (std::size_t earlier = 0; earlier < rule; ++earlier)
            if (values_.guards[mode][earlier].size() == 1) known.push_back(values_.guards[mode][earlier][0].negated());
        known.insert(known.end(), values_.guards[mode][rule].begin(), values_.guards[mode][rule].end());
        const int machine = rules_.modes[mode].rules[rule].machine;
        std::erase_if(known, [&](const Guard& guard) {
            return guard.coefficients[2].constant() < guard.coefficients[machine].constant();
        });
        return known;
    }

    void enter(int mode) {
        check_case([&] {
            const std::vector<Rules::Rule>& rules = rules_.modes[mode].rules;
            std::vector<std::size_t> loops;
            for (std::size_t rule = 0; rule < rules.size(); ++rule)
                if (rules[rule].next == Rules::none) loops.push_back(rule);
            if (loops.empty()) return branch([&] { arrive(mode); });
            for (const std::size_t last : loops)
                branch([&] {
                    for (const int machine : {0, 1})
                        if (std::ranges::any_of(loops,
                                                [&](std::size_t rule) { return rules[rule].machine == machine; }))
                            sizes_.push_back({true, machine, Rules::none});
                    for (const Guard& guard : invariants(mode, last)) add_guard(guard);
                    arrive(mode);
                });
            for (const Guard& guard : invariants(mode, loops.front()))
                branch([&] {
                    add_guard(guard.negated());
                    arrive(mode);
                });
        });
    }

    void arrive(int mode) {
        sizes_.emplace_back();
        const auto is_new = [](const Size& size) { return size.online == Rules::none; };
        add_sum(is_new, -1, 0, true);
        add_sum(is_new, 1, values_.speeds[1], false);
        add_sum([](const Size&) { return true; }, 1, values_.speeds[0] + values_.speeds[1], false);
        test(mode, 0, 0, false);
    }

    void test(int mode, std::size_t rule, std::size_t guard, bool passed) {
        if (rule == values_.guards[mode].size()) return check_case({});
        if (guard == values_.guards[mode][rule].size())
            return branch([&] { apply(mode, rules_.modes[mode].rules[rule], passed); });
        check_case([&] {
            const Guard& tested = values_.guards[mode][rule][guard];
            branch([&] {
                add_guard(tested);
                test(mode, rule, guard + 1, passed);
            });
            branch([&] {
                add_guard(tested.negated());
                test(mode, rule + 1, 0, passed);
            });
        });
    }

    void apply(int mode, const Rules::Rule& rule, bool passed) {
        if (rule.machine == Rules::none) return test(rule.next, 0, 0, true);
        sizes_.back().online = rule.machine;
        const Quantity limit = values_.r.value_or(0) * values_.speeds[rule.machine];
        const auto on_machine = [&](const Size& size) { return size.online == rule.machine; };
        check_case([&] {
            branch([&] {
                add_sum(on_machine, -1, -limit, true);
                check_case({});
            });
            if (rule.next == Rules::none && !passed) return;  // a job that does no harm here is part of the sand
            branch([&] {
                add_sum(on_machine, 1, limit, false);
                enter(rule.next == Rules::none ? mode : rule.next);
            });
        });
    }

    const RuleClaim& claim_;
    const Rules& rules_;
    const Json::Array& proof_;
    const Budget& budget_;
    std::size_t taken_ = 0, depth_ = 0;
    RuleValues values_;
    Interval domain_;
    std::vector<Size> sizes_;
    std::vector<Inequality> rows_;
};

}  // namespace

void check_cases_v1(const RuleClaim& claim, const Interval& speeds, const Json::Array& proof, const Budget& budget) {
    CaseChecker(claim, proof, budget).check(speeds);
}

}  // namespace stretchproof
