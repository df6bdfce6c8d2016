#include "certify/study.hpp"

#include <algorithm>
#include <numeric>

#include "certify/list_shape.hpp"
#include "certify/proof_text.hpp"

namespace stretchproof::certifier {

Study::Study(const Rules& rules, RuleValues values, Interval speeds, const Number& speed, const Budget& budget)
    : speeds_(std::move(speeds)), budget_(budget), system_(rules, std::move(values), speed), reached_(system_) {}

/// The attempts that were left off last are kept, so that a later round can go on with them.
Induction& Study::induction_for(const Goal& goal, bool rounding) {
    constexpr std::size_t most_kept = 12;
    attempts_.remove_if([&](const Induction& attempt) { return refutes(attempt.goal); });
    const auto known = std::ranges::find_if(attempts_, [&](const Induction& attempt) {
        return attempt.goal.ratio == goal.ratio && attempt.goal.strict == goal.strict && attempt.rounding == rounding;
    });
    if (known != attempts_.end()) {
        attempts_.splice(attempts_.begin(), attempts_, known);
    } else {
        if (attempts_.size() == most_kept) attempts_.pop_back();
        attempts_.push_front({goal, rounding});
    }
    return attempts_.front();
}

std::optional<Guarantee> Study::prove(const Goal& goal, std::int64_t effort) {
    // More reached states mean fewer wrong guesses, but make each guess slower.
    const std::int64_t lists = std::min(effort / 256, 2 * Rational(effort).floor_sqrt().to_int64());
    if (lists > lists_) reached_.wander(static_cast<int>(lists - std::exchange(lists_, lists)), budget_);
    // Exact rows prove a claim that is tight, and rounded ones a claim that would take endless exact ones.
    for (const bool rounding : {false, true}) {
        if (refutes(goal)) break;
        Induction& induction = induction_for(goal, rounding);
        if (!extend(induction, system_, reached_, effort / 2, budget_)) continue;
        NarrowingInterval interval(speeds_, speed());
        interval.require_positive(goal.ratio, false);
        if (std::optional<Json> piece = proof_text(system_, induction, interval, budget_))
            return Guarantee{goal, interval.speeds(), std::make_shared<const Json>(std::move(*piece))};
    }
    return std::nullopt;
}

Goal Study::loosest_goal() const {
    return {std::accumulate(system_.speeds().begin(), system_.speeds().end(), Quantity())};
}

Evidence Study::refutation(const Goal& goal) const {
    NarrowingInterval interval(speeds_, speed());
    const ListShape shape(system_, reached_.shortened(reached_.stuck().value_or(reached_.worst()), budget_), budget_);
    PackedList list = shape.failing(goal, interval);
    return {Evidence::Kind::exceeds, goal.ratio, interval.speeds(), speed(), std::move(list)};
}

/// Gives the worst list its worst sizes. The lists beside those may then be worse still, in another shape.
void Study::raise_lower() {
    while (!is_stuck() && (!lower_ || reached_.refutes({lower_->ratio, !lower_attained()}))) {
        const ListShape shape(system_, reached_.shortened(reached_.worst(), budget_), budget_);
        NarrowingInterval interval(speeds_, speed());
        const Quantity ratio = shape.supremum(interval);
        const PackedList list = shape.nearly_worst(Rational(1, 2'000));
        reached_.follow(list);
        const bool reaches = shape.ratio_of(list) == ratio.at(speed());
        if (reaches) {
            shape.failing({ratio, true}, interval);
        } else {
            reached_.follow(shape.limit());
        }
        lower_ = {reaches ? Evidence::Kind::reaches : Evidence::Kind::approaches, ratio, interval.speeds(), speed(),
                  list};
    }
}

/// Some ratios are approached only by ever smaller jobs. Cutting jobs in two gets there far sooner than the search
/// does.
void Study::refine_lower(std::int64_t effort) {
    if (!lower_ || is_stuck()) return;
    const std::size_t most_jobs = Rational(effort).floor_sqrt().to_int64() / 2;
    for (PackedList list = lower_->list; 2 * list.jobs.size() <= std::min<std::size_t>(most_jobs, 512);) {
        const Number before = reached_.worst_ratio();
        const PackedList finer = reached_.halved(list, budget_);
        if (finer.jobs.size() == list.jobs.size()) break;
        list = ListShape(system_, finer, budget_).nearly_worst(Rational(1, 1'000'000));
        reached_.follow(list);
        if (is_stuck() || reached_.worst_ratio() <= before) break;
    }
    raise_lower();
}

bool Study::try_upper(const Goal& goal, std::int64_t effort) {
    std::optional<Guarantee> found = prove(goal, effort);
    raise_lower();
    if (!found) return false;
    upper_ = std::move(found);
    return true;
}

bool Study::is_narrow() const {
    return lower_ && upper_ && (upper_->goal.ratio - lower_->ratio).at(speed()) <= Rational(1, 1'000'000'000);
}

Attained Study::attained() const {
    if (!upper_ || !is_exact()) return Attained::unknown;
    return lower_attained() ? Attained::yes : upper_->goal.strict ? Attained::no : Attained::unknown;
}

void Study::bound_roughly(std::int64_t effort) {
    raise_lower();
    if (!upper_) try_upper(loosest_goal(), effort);
}

void Study::narrow(std::int64_t effort, const std::optional<Goal>& question) {
    const auto is_answered = [&] {
        return is_stuck() || (question && (refutes(*question) ||
                                           (upper_ && (upper_->goal.ratio - question->ratio).at(speed()) <= 0)));
    };
    raise_lower();
    // Either the lower bound is the ratio, or the attempt finds a worse list. Lists may get worse for ever.
    for (int left = 24; left > 0 && lower_ && !is_answered() && attained() == Attained::unknown; --left) {
        const Goal goal{lower_->ratio, !lower_attained()};
        if (try_upper(goal, effort) || refutes(goal)) continue;
        if (goal.strict && !is_exact()) try_upper({goal.ratio, false}, effort);
        break;
    }
    if (is_exact() || is_answered()) return;
    bound_roughly(effort);
    refine_lower(effort);
    Number open = question ? question->ratio.at(speed()) : 0;  // the largest ratio that this effort leaves undecided
    for (int left = 8; left > 0 && lower_ && upper_ && !is_answered() && !is_narrow(); --left) {
        const Number high = upper_->goal.ratio.at(speed()), low = std::max(open, lower_->ratio.at(speed()));
        if (low >= high) break;
        const Goal goal{Number(rational_between(low + (high - low) / 4, high - (high - low) / 4))};
        if (!try_upper(goal, effort) && !refutes(goal)) {
            open = goal.ratio.constant();
            --left;
        }
    }
}

}  // namespace stretchproof::certifier
