// Checks a certificate of cases in version 2 (docs/formats/cases.md): an induction over the jobs. The file gives
// lemmas, which are sets of states that no job list reaches. The checker lays out every way to fail and every way into
// a lemma from the rules themselves; the file only says where to split, and gives the multipliers that end each case.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "base/text_input.hpp"
#include "check/cases.hpp"
#include "check/model_terms.hpp"
#include "formats/rule_values.hpp"

namespace stretchproof {
namespace {

/// The unknowns are the loads, the job, the largest job, the optimum, and then the spaces.
class InductionChecker {
  public:
    InductionChecker(const RuleClaim& claim, const Interval& speeds, const Json& piece, const Budget& budget)
        : rules_(claim.rules),
          model_(terms_of(rules_.model)),
          strict_(claim.strict),
          speeds_(speeds),
          proof_(piece.at("proof").array()),
          budget_(budget),
          terms_(speeds, &budget),
          machines_(rules_.machines),
          job_(machines_),
          largest_(machines_ + 1),
          optimum_(machines_ + 2),
          spaces_(machines_ + 3) {
        std::variant<RuleValues, Algebraic> found = rule_values(claim, speeds, &budget);
        if (!std::holds_alternative<RuleValues>(found))
            throw Invalid("a min or max changes its operand, or sorted machines part in speed, within " + speeds.str());
        values_ = std::get<RuleValues>(std::move(found));
        values_.require_one_root();
        ratio_ = values_.claim.value_or(0);
        if (const Signs signs = ratio_.signs(speeds); signs.negative || signs.zero)
            throw Invalid("the ratio must be positive");
        for (const Json& lemma : piece.at("lemmas").array()) lemmas_.push_back(read_lemma(lemma));
        for (int mode = 0; mode < std::ssize(rules_.modes); ++mode) list_ways({mode, {}, {}}, mode);
    }

    void check() {
        for (const Way& way : ways_) {
            begin_job(way);
            if (way.machine != Rules::none)
                rows_.push_back(row({{way.machine, -1}, {job_, -1}}, -ratio_ * speed(way.machine), 0, !strict_));
            check_case(way, [](int) {});
        }
        for (const Lemma& lemma : lemmas_) {
            if (lemma.mode == 0) check_start(lemma);
            for (const Way& way : ways_)
                if (way.machine != Rules::none && way.next == lemma.mode) check_entries(way, lemma);
        }
        if (taken_ < proof_.size()) fail("the proof goes on after its last case");
    }

  private:
    using Rows = std::vector<Inequality>;
    using Terms = std::vector<std::pair<int, int>>;  // an unknown and its coefficient
    using Packer = std::function<void(int)>;         // adds the rows that depend on the job's machine in the packing
    static constexpr int most_depth = 2'000;

    struct Lemma {
        int mode = 0;
        Rows rows;
    };
    /// A job arrives in `mode`, meets the guards of the rules `taken`, and goes past the rules `missed`.
    struct Way {
        int mode = 0;
        std::vector<const Rows*> taken, missed;
        int machine = Rules::none, next = 0;
    };

    [[noreturn]] void fail(std::string_view why) const {
        throw Invalid(fmt::format("for s in {}, step {} of the proof: {}", speeds_.str(), taken_, why));
    }

    const Quantity& speed(int machine) const { return values_.speeds[machine]; }
    bool sorted_with_previous(int machine) const {
        return rules_.sorted && machine > 0 && speed(machine) == speed(machine - 1);
    }

    Quantity read_value(const Json& text) {
        Quantity value = terms_.value(Expression::parse(text.string()));
        if (terms_.cut()) fail("a min or max changes its operand");
        return value;
    }

    int unknown_named(const std::string& name) const {
        for (int i = 0; i < machines_; ++i) {
            if (name == fmt::format("L{}", i + 1)) return i;
            if (name == fmt::format("F{}", i + 1)) return spaces_ + i;
        }
        if (name == "largest" && rules_.uses_largest()) return largest_;
        if (name != "T" || model_.optimum_is_one()) fail(fmt::format("a lemma cannot speak of {}", excerpt(name)));
        return optimum_;
    }

    Lemma read_lemma(const Json& entry) {
        Lemma lemma{entry.at("mode").integer(0, static_cast<int>(rules_.modes.size()) - 1), {}};
        for (const Json& written : entry.at("rows").array()) {
            const Json::Array& parts = written.array();
            if (parts.size() != 3 || (parts[1].string() != "<" && parts[1].string() != "<="))
                fail(R"(a lemma's row must be [left, "<" or "<=", right])");
            lemma.rows.push_back(row({}, 0, read_value(parts[2]), parts[1].string() == "<"));
            for (const auto& [name, value] : parts[0].members())
                lemma.rows.back().coefficients[unknown_named(name)] = read_value(value);
        }
        return lemma;
    }

    void list_ways(Way way, int mode) {
        const auto add = [&](const Way& complete) {
            if ((way_steps_ += 1 + complete.missed.size()) > Rules::most_route_steps)
                throw TooLarge(fmt::format("the routes through the rules are past the limit of {} steps",
                                           Rules::most_route_steps));
            ways_.push_back(complete);
        };
        for (std::size_t at = 0; const Rules::Rule& rule : rules_.modes[mode].rules) {
            const Rows& guards = values_.guards[mode][at++];
            Way through{way.mode, way.taken, way.missed, rule.machine, rule.next == Rules::none ? mode : rule.next};
            through.taken.push_back(&guards);
            if (rule.machine == Rules::none) {
                list_ways({way.mode, through.taken, way.missed}, rule.next);
            } else {
                add(through);
            }
            if (guards.empty()) return;
            way.missed.push_back(&guards);
        }
        add(way);
    }

    /// terms <= optima·T + constant, or <.
    Inequality row(const Terms& terms, const Quantity& optima, const Quantity& constant, bool strict) const {
        Inequality result{std::vector<Quantity>(spaces_ + machines_), constant, strict};
        for (const auto& [unknown, coefficient] : terms) result.coefficients[unknown] += coefficient;
        if (model_.optimum_is_one()) {
            result.bound += optima;
        } else {
            result.coefficients[optimum_] -= optima;
        }
        return result;
    }

    /// The sum of the loads and some more unknowns.
    Terms loads_and(int first, int count) const {
        Terms terms;
        for (int i = 0; i < machines_; ++i) terms.emplace_back(i, 1);
        for (int i = 0; i < count; ++i) terms.emplace_back(first + i, 1);
        return terms;
    }

    Quantity total_speed() const { return std::accumulate(values_.speeds.begin(), values_.speeds.end(), Quantity()); }

    void begin_state() {
        if (state_rows_ > 0) return rows_.resize(state_rows_);
        for (int i = 0; i < machines_; ++i) rows_.push_back(row({{i, 1}}, ratio_ * speed(i), 0, strict_));
        for (int i = 0; i < machines_; ++i) rows_.push_back(row({{spaces_ + i, 1}}, speed(i), 0, false));
        rows_.push_back(row(loads_and(spaces_, machines_), total_speed(), 0, false));
        rows_.push_back(row({{largest_, 1}}, speed(machines_ - 1), 0, false));
        for (int i = 0; i < machines_; ++i)
            if (sorted_with_previous(i)) rows_.push_back(row({{i, 1}, {i - 1, -1}}, 0, 0, false));
        if (!model_.fixed_unit) rows_.push_back(row({}, 1, 0, true));
        if (!model_.packs_within_one) rows_.push_back(row({}, 1, -1, false));
        state_rows_ = rows_.size();
    }

    void begin_job(const Way& way) {
        begin_state();
        rows_.push_back(row({{job_, -1}}, 0, 0, true));
        rows_.push_back(row({{job_, 1}}, speed(machines_ - 1), 0, false));
        rows_.push_back(row(loads_and(job_, 1), total_speed(), 0, false));
        if (!model_.packs_within_one) rows_.push_back(row(loads_and(job_, 1), 0, total_speed(), false));
        for (const Rows* guards : way.taken) rows_.insert(rows_.end(), guards->begin(), guards->end());
    }

    void check_start(const Lemma& lemma) {
        begin_state();
        rows_.push_back(row(loads_and(largest_, 1), 0, 0, false));
        rows_.insert(rows_.end(), lemma.rows.begin(), lemma.rows.end());
        check_multipliers(take().array());
    }

    void check_entries(const Way& way, const Lemma& lemma) {
        for (int place = way.machine;; --place) {
            check_entry(way, lemma, place, false);
            if (rules_.uses_largest()) check_entry(way, lemma, place, true);
            if (!sorted_with_previous(place)) return;
        }
    }

    /// The job's machine moves up to `place` in the order, and the machines that it overtakes move down by one.
    void check_entry(const Way& way, const Lemma& lemma, int place, bool new_largest) {
        const int machine = way.machine;
        begin_job(way);
        if (place < machine) rows_.push_back(row({{place, 1}, {machine, -1}, {job_, -1}}, 0, 0, true));
        if (sorted_with_previous(place)) rows_.push_back(row({{machine, 1}, {job_, 1}, {place - 1, -1}}, 0, 0, false));
        const Inequality no_larger = row({{job_, 1}, {largest_, -1}}, 0, 0, false);
        if (rules_.uses_largest()) rows_.push_back(new_largest ? no_larger.negated() : no_larger);
        const auto add_lemma = [&](int packed) {
            for (const Inequality& after : lemma.rows) {
                const bool has_spaces = !std::all_of(after.coefficients.begin() + spaces_, after.coefficients.end(),
                                                     std::mem_fn(&Quantity::is_zero));
                if (has_spaces != (packed != Rules::none)) continue;
                std::vector<Quantity>& before = rows_.emplace_back(after).coefficients;
                for (int i = place; i < machine; ++i) before[i] = after.coefficients[i + 1];
                before[machine] = before[job_] = after.coefficients[place];
                if (new_largest) before[job_] += std::exchange(before[largest_], 0);
                if (has_spaces) before[job_] -= after.coefficients[spaces_ + packed];
            }
        };
        add_lemma(Rules::none);
        check_case(way, add_lemma);
    }

    const Json& take() {
        budget_.check();
        if (taken_ == proof_.size()) fail("the proof ends before all cases are covered");
        return proof_[taken_++];
    }

    /// `pack` is empty once the job is packed.
    void check_case(const Way& way, const Packer& pack, int depth = 0) {
        if (depth > most_depth)
            throw TooLarge(fmt::format("the cases are nested past the limit of {} levels", most_depth));
        const Json& step = take();
        if (step.is_array()) return check_multipliers(step.array());
        const std::size_t known = rows_.size();
        if (step.is_string()) {
            if (step.string() != "pack" || !pack) fail("this is no known step, or the job is packed already");
            for (int machine = 0; machine < machines_; ++machine) {
                rows_.push_back(row({{job_, 1}, {spaces_ + machine, -1}}, 0, 0, false));
                pack(machine);
                check_case(way, {}, depth + 1);
                rows_.resize(known);
            }
            return;
        }
        for (const Inequality& denied : denied_by(step, way)) {
            rows_.push_back(denied.negated());
            check_case(way, pack, depth + 1);
            rows_.back() = denied;
        }
        rows_.resize(known);
    }

    /// Rows that are not all true before the job: the guards of a missed rule, or a lemma.
    Rows denied_by(const Json& step, const Way& way) const {
        const auto pick = [&](const Json& number, std::size_t count) {
            return number.integer(0, static_cast<int>(count) - 1);
        };
        if (const Json* missed = step.find("missed")) return *way.missed[pick(*missed, way.missed.size())];
        const Lemma& lemma = lemmas_[pick(step.at("lemma"), lemmas_.size())];
        if (lemma.mode != way.mode) fail("the lemma is about another mode");
        Rows rows = lemma.rows;
        const Json* spaces = step.find("spaces");
        if (spaces == nullptr) return rows;
        if (std::ssize(spaces->array()) != machines_) fail(R"("spaces" must name every machine)");
        std::vector<bool> named(machines_);
        for (int i = 0; i < machines_; ++i) {
            const int other = spaces->array()[i].integer(1, machines_) - 1;
            if (named[other] || speed(other) != speed(i)) fail(R"("spaces" may only exchange machines of equal speed)");
            named[other] = true;
            for (std::size_t at = 0; at < rows.size(); ++at)
                rows[at].coefficients[spaces_ + other] = lemma.rows[at].coefficients[spaces_ + i];
        }
        return rows;
    }

    void check_multipliers(const Json::Array& multipliers) {
        Inequality sum;
        Quantity of_strict_rows;
        for (const Json& entry : multipliers) {
            if (entry.array().size() != 2) fail("a multiplier must be [row, value]");
            const std::int64_t index = entry.array()[0].integer();
            if (index < 0 || index >= std::ssize(rows_)) fail("a multiplier names a row that the case does not have");
            const Quantity weight = read_value(entry.array()[1]);
            if (weight.signs(speeds_).negative) fail("a multiplier is negative");
            sum.add(rows_[index], weight);
            if (rows_[index].strict) of_strict_rows += weight;
        }
        for (const Quantity& coefficient : sum.coefficients)
            if (coefficient.signs(speeds_).negative)
                fail("the weighted rows leave an unknown with a negative coefficient");
        const Signs signs = sum.bound.signs(speeds_);
        if (signs.positive || (signs.zero && of_strict_rows.signs(speeds_).zero))
            fail("the weighted rows give no contradiction at some speed");
    }

    const Rules& rules_;
    ModelTerms model_;
    bool strict_;
    const Interval& speeds_;
    const Json::Array& proof_;
    const Budget& budget_;
    TermValues terms_;
    int machines_, job_, largest_, optimum_, spaces_;
    RuleValues values_;
    Quantity ratio_;
    std::vector<Lemma> lemmas_;
    std::vector<Way> ways_;
    Rows rows_;
    std::size_t taken_ = 0, state_rows_ = 0, way_steps_ = 0;
};

}  // namespace

void check_induction(const RuleClaim& claim, const Interval& speeds, const Json::Array& pieces, const Budget& budget) {
    std::optional<Interval> rest = speeds;
    for (const Json& piece : pieces) {
        if (!rest) throw Invalid("a piece follows the last one");
        Interval part = *rest;
        rest.reset();
        if (piece.find("cut") != nullptr) {
            const std::array<Interval, 2> parts = cut_speeds(piece, part);
            part = parts[0];
            rest = parts[1];
        }
        InductionChecker(claim, part, piece, budget).check();
    }
    if (rest) throw Invalid("the pieces end before the speeds do");
}

}  // namespace stretchproof
