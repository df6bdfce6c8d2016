#include "certify/parts.hpp"

#include <algorithm>
#include <deque>
#include <memory>

#include "stretchproof/error.hpp"

namespace stretchproof::certifier {
namespace {

using Verdict = SpeedFinding::Verdict;

class Divider {
  public:
    Divider(const RuleClaim& claim, const Interval& speeds) : claim_(claim) { waiting_.push_back({{speeds}}); }

    bool is_done() const { return waiting_.empty(); }

    void run_round(int round, const Budget& budget) {
        round_ = std::min(round, 30);
        // Both are limited, since the parts of a range may get narrower for ever.
        std::int64_t steps = std::int64_t{400} << round_, undecided = round_ + 2;
        std::vector<Gap> deferred;
        const auto requeue = [&] { waiting_.insert(waiting_.end(), deferred.begin(), deferred.end()); };
        try {
            while (!waiting_.empty() && steps-- > 0 && undecided > 0) {
                const std::size_t before = deferred.size();
                advance(waiting_.front(), deferred, budget);
                waiting_.pop_front();
                undecided -= deferred.size() > before ? 1 : 0;
            }
        } catch (const Stopped&) {
            requeue();
            throw;
        }
        requeue();
    }

    /// No gap is left without bounds, if a short search can give it some.
    std::vector<Part> finish(const Budget& brief) {
        for (; !waiting_.empty(); waiting_.pop_front()) {
            Gap& gap = waiting_.front();
            if (gap.study && !gap.study->is_stuck()) divide(gap, with_bounds(gap.part, *gap.study));
            gap.study.reset();
            try {
                if ((!gap.part.upper || !gap.part.lower) && !brief.spent() && !begin(gap, brief)) continue;
                if (gap.study) {
                    gap.study->bound_roughly(first_effort);
                    divide(gap, with_bounds(gap.part, *gap.study));
                }
            } catch (const Stopped&) {
                gap.study.reset();
            }
            done_.push_back(std::move(gap.part));
        }
        std::ranges::sort(done_, [](const Part& a, const Part& b) {
            const std::strong_ordering order = a.speeds.from <=> b.speeds.from;
            return std::is_neq(order) ? std::is_lt(order) : !a.speeds.from_open && b.speeds.from_open;
        });
        return std::move(done_);
    }

  private:
    static constexpr std::int64_t first_effort = 8'000;
    static constexpr int rounds_for_claim_alone = 2;

    struct Gap {
        Part part;  // with the bounds that earlier rounds found for it
        std::shared_ptr<Study> study{};
        std::optional<Quantity> claim{};
    };

    /// Starts a study at the gap's simplest speed. False if the gap had to be cut in two instead, or can have none.
    bool begin(Gap& gap, const Budget& budget) {
        const Interval& speeds = gap.part.speeds;
        std::variant<RuleValues, Algebraic> found = rule_values(claim_, speeds, &budget);
        if (const Algebraic* cut = std::get_if<Algebraic>(&found)) {
            for (const Interval& half : {speeds.below(*cut, true), speeds.above(*cut, false)})
                waiting_.emplace_back(Gap{gap.part}).part.speeds = half;
            return false;
        }
        auto& values = std::get<RuleValues>(found);
        values.require_one_root();
        gap.claim = values.claim;
        if (const std::optional<Number> speed = speeds.sample().number()) {
            gap.study = std::make_shared<Study>(claim_.rules, std::move(values), speeds, *speed, budget);
        } else {
            done_.push_back(borrowed(gap.part, budget));
        }
        return gap.study != nullptr;
    }

    /// No list can be run at one speed of degree 3 or more. But a study right beside it may reach it.
    Part borrowed(Part part, const Budget& budget) const {
        const Algebraic& point = part.speeds.from;
        for (const Rounding side : {Rounding::down, Rounding::up}) {
            const Number near = Rational::parse(point.decimal(9, side));
            const Interval speeds = side == Rounding::down ? Interval{near, point} : Interval{point, near};
            std::variant<RuleValues, Algebraic> found = rule_values(claim_, speeds, &budget);
            if (!std::holds_alternative<RuleValues>(found)) continue;
            const std::optional<Quantity> claim = std::get<RuleValues>(found).claim;
            Study study(claim_.rules, std::get<RuleValues>(std::move(found)), speeds, near, budget);
            const auto has_point = [&](const auto& bound) {
                return bound && !bound->speeds.within(part.speeds).empty();
            };
            if (std::optional<Guarantee> proof = claim ? study.prove({*claim}, first_effort << round_) : std::nullopt;
                has_point(proof))
                return {part.speeds, Verdict::holds, true, {}, std::move(proof)};
            study.narrow(first_effort << round_);
            const std::optional<Evidence>& lower = study.lower();
            if (study.is_stuck() || !lower) continue;
            if (has_point(lower)) part.lower = lower;
            if (!part.upper) part.upper = study.prove(study.loosest_goal(), first_effort);
            if (!has_point(part.upper)) part.upper.reset();
            if (std::optional<Guarantee> proof = study.prove({lower->ratio}, first_effort << round_); has_point(proof))
                part.upper = std::move(proof);
            if (claim || !part.lower || !part.upper || part.lower->ratio != part.upper->goal.ratio) continue;
            part.verdict = Verdict::holds;
            break;
        }
        return part;
    }

    /// The part with the study's bounds, on the speeds where those hold.
    static Part with_bounds(Part part, const Study& study) {
        if (study.is_stuck()) return refuted(part, study, study.loosest_goal());
        if (study.lower()) part.lower = study.lower();
        if (study.upper()) part.upper = study.upper();
        if (part.lower) part.speeds = part.speeds.within(part.lower->speeds);
        if (part.upper) part.speeds = part.speeds.within(part.upper->speeds);
        part.attained = study.attained();
        return part;
    }

    static Part refuted(const Part& part, const Study& study, const Goal& goal) {
        Evidence evidence = study.refutation(goal);
        return {part.speeds.within(evidence.speeds), Verdict::fails, true, std::move(evidence)};
    }

    /// The gap shrinks to `result`, and what is left of it waits.
    void divide(Gap& gap, Part result) {
        const Interval &whole = gap.part.speeds, &taken = result.speeds;
        if (const Interval left = whole.below(taken.from, taken.from_open); !left.empty())
            waiting_.emplace_back(Gap{gap.part}).part.speeds = left;
        if (const Interval right = whole.above(taken.to, taken.to_open); !taken.endless && !right.empty())
            waiting_.emplace_back(Gap{gap.part}).part.speeds = right;
        gap.part = std::move(result);
    }

    void advance(Gap& gap, std::vector<Gap>& deferred, const Budget& budget) {
        if (!gap.study && !begin(gap, budget)) return;
        Study& study = *gap.study;
        const bool settled = gap.claim ? decide(gap, study, {*gap.claim}) : measure(gap, study);
        if (settled) return done_.push_back(std::move(gap.part));
        // One hard speed must not hold up its neighbours.
        if (round_ > rounds_for_claim_alone) {
            Part point = gap.part;
            point.speeds = Interval::point(study.speed());
            divide(gap, std::move(point));
        }
        deferred.push_back(std::move(gap));
    }

    bool decide(Gap& gap, Study& study, const Goal& goal) {
        if (std::optional<Guarantee> proof = study.prove(goal, first_effort << round_)) {
            divide(gap, {gap.part.speeds.within(proof->speeds), Verdict::holds, true, {}, std::move(proof)});
            return true;
        }
        if (!study.refutes(goal) && round_ >= rounds_for_claim_alone) study.narrow(first_effort << (round_ - 2), goal);
        if (study.refutes(goal)) {
            divide(gap, refuted(gap.part, study, goal));
            return true;
        }
        Part result = with_bounds(gap.part, study);
        const bool better = result.upper && result.upper->goal.ratio.at(study.speed()) <= goal.ratio.at(study.speed());
        if (result.upper && better) {
            NarrowingInterval interval(result.speeds, study.speed());
            interval.require_positive(goal.ratio - result.upper->goal.ratio, true);
            result = {interval.speeds(), Verdict::holds, false, {}, result.upper};
        }
        divide(gap, std::move(result));
        return better;
    }

    bool measure(Gap& gap, Study& study) {
        study.narrow(first_effort << round_);
        divide(gap, with_bounds(gap.part, study));
        Part& part = gap.part;
        if (study.is_stuck()) return true;
        if (study.is_exact()) {
            part.verdict = Verdict::holds;
            return true;
        }
        return part.speeds.is_point() && study.is_narrow();
    }

    const RuleClaim& claim_;
    std::deque<Gap> waiting_;
    std::vector<Part> done_;
    int round_ = 0;
};

}  // namespace

std::vector<Part> divide_speeds(const RuleClaim& claim, const Interval& speeds, const Budget& budget, int rounds,
                                std::string& stopped) {
    Divider divider(claim, speeds);
    try {
        for (int round = 0; round < rounds && !divider.is_done(); ++round) divider.run_round(round, budget);
        if (!divider.is_done()) stopped = "the last round has ended";
    } catch (const Stopped& stop) {
        stopped = stop.what();
    }
    if (!budget.spent()) return divider.finish(budget);
    return divider.finish(Budget({.seconds = std::min(0.25 + budget.elapsed() / 30, 2.0)}));
}

}  // namespace stretchproof::certifier
