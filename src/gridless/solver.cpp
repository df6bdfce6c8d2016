#include "gridless/solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gridless/cover.hpp"
#include "gridless/generalise.hpp"

namespace stretchproof::gridless {
namespace {

/// Ends an attempt. It is `stuck` if a lesson was too intricate or rounding got in the way.
struct GiveUp {
    bool stuck;
};

/// A job below this is first tried as sand, which leaves the marks as they are. The narrow notches that it would add
/// lead to lessons that each cover a little more, without end.
constexpr double largest_sand = 0.02;
/// Each small job doubles the marks, and forced moves cost little depth, so this ends a line that grows too slow.
constexpr int most_situation_marks = 512;

}  // namespace

void Solver::adopt(const LessonPtr& root) {
    if (std::exchange(adopted_, root) == root) return;
    for (const LessonPtr& lesson : lessons_under(root)) index_.add(lesson);
}

void Solver::clear_lessons() {
    index_ = {};
    adopted_ = nullptr;
    for (const LessonPtr& lesson : first_lessons()) index_.add(lesson);
}

void Solver::forget_intricate_lessons() {
    const double most = 30 * std::pow(10, uniform());
    const auto is_simple = [&](const Row& row) {
        return std::ranges::all_of(row, [&](int coefficient) { return std::abs(coefficient) <= most; });
    };
    for (const LessonPtr& lesson : index_.take_all())
        if (std::ranges::all_of(lesson->rows, is_simple)) index_.add(lesson);
    adopt(std::exchange(adopted_, nullptr));
}

Outcome Solver::attempt(const Situation& start, std::int64_t effort, const Budget& budget) {
    budget_ = &budget;
    most_spent_ = spent_ + effort;
    // A job in the middle of a hole gives wide lessons, but the one that refutes is often at its very top.
    longest_step_ = std::pow(10, uniform() < 0.5 ? -uniform() : -1 - 6 * uniform());
    flip_chance_ = uniform() / 2;
    tries_later_holes_ = uniform() < 0.5;
    try {
        // Proofs are shallow and wrong moves lead deep, so the depth grows step by step.
        for (int depth = 1;; ++depth)
            if (Outcome outcome = solve(start, depth); outcome.lesson || outcome.loss) return outcome;
    } catch (const GiveUp& end) {
        if (end.stuck) forget_intricate_lessons();
        return {};
    }
}

Outcome Solver::solve(const Situation& situation, double depth) {
    budget_->check();
    if (++spent_ > most_spent_) throw GiveUp{false};
    if (situation.last() > most_situation_marks) return {};
    Cover cover(situation);
    for (int round = 0; round < 200; ++round) {
        if (const std::optional<Chain> chain = cover.extend(index_)) {
            const LessonPtr lesson = generalise(situation, *chain, index_);
            if (!lesson) break;
            index_.add(lesson);
            spent_ += 10;
            return {lesson};
        }
        const Span hole = cover.hole();
        if (hole.high < 1e-9 && cover.has_skipped()) return {};
        if (hole.high < 1e-9) break;
        const double step = std::min(longest_step_ * (1 + uniform()), (hole.high - hole.low) * (0.3 + 0.4 * uniform()));
        const double job = snapped(hole.high - step);
        if (cover.look_up(job, index_)) continue;
        Outcome outcome = answer(situation, job, depth);
        if (outcome.loss) return outcome;
        if (outcome.lesson && !cover.look_up(job, index_)) break;
        if (outcome.lesson) continue;
        // The situation cannot be won at this depth, but a later hole may show quickly that it is lost.
        depth -= 1.5;
        if (!tries_later_holes_ || depth < 0) return {};
        cover.skip_hole();
    }
    throw GiveUp{true};
}

/// The lesson after the job on one of the machines, or the loss of `situation` if the job loses on both.
Outcome Solver::answer(const Situation& situation, double job, double depth) {
    std::array<Situation, 2> next;
    std::array<LossPtr, 2> losses;
    const auto is_lost = [&](int machine) { return job > situation.free[machine] || losses[machine]; };
    for (const int machine : {0, 1})
        if (!is_lost(machine)) losses[machine] = traps_.find(next[machine] = situation.after(machine, job));
    const int first = (situation.free[0] < situation.free[1]) != (uniform() < flip_chance_) ? 0 : 1;

    std::array depths{depth, depth};
    for (const int machine : {first, 1 - first}) {
        if (job >= largest_sand || is_lost(machine)) continue;
        Situation sanded = situation;
        sanded.free[machine] -= job;
        if (traps_.find(sanded)) continue;
        Outcome outcome = depth >= 0.5 ? solve(sanded, depth - 0.5) : Outcome();
        if (outcome.lesson) return outcome;
        if (!outcome.loss) --depths[machine];  // the real job matters only where sand loses
    }

    // A forced move costs little depth, so the first machine gets a second try if the other one turns out to lose.
    std::array tried{-1.0, -1.0};
    for (const int machine : {first, 1 - first, first}) {
        const double left = depths[machine] - (is_lost(1 - machine) ? 0.25 : 1);
        if (is_lost(machine) || left < 0 || left <= tried[machine]) continue;
        Outcome outcome = solve(next[machine], tried[machine] = left);
        if (outcome.lesson) return outcome;
        losses[machine] = std::move(outcome.loss);
    }
    if (!is_lost(0) || !is_lost(1)) return {};
    const LossPtr loss = learn_loss(situation, job, losses);
    if (loss->trap) traps_.add(loss->trap);
    return {nullptr, loss};
}

}  // namespace stretchproof::gridless
