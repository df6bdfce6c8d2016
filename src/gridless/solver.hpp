// The search of the game without a grid; docs/method/exact.md describes it.
//
// At a situation it takes a job that no lesson answers yet, and solves the situations after it. A win there is a new
// lesson, which answers a whole range of jobs. A loss on both machines loses the situation. One Solver serves one
// thread.
#pragma once

#include <cstdint>
#include <random>

#include "base/budget.hpp"
#include "gridless/lesson_index.hpp"
#include "gridless/trap.hpp"

namespace stretchproof::gridless {

/// If neither is set, the situation is still open.
struct Outcome {
    LessonPtr lesson{};
    LossPtr loss{};
};

class Solver {
  public:
    explicit Solver(std::uint64_t seed) : random_(seed) { clear_lessons(); }

    /// Takes over a proof from another thread or speed. The latest one is never forgotten.
    void adopt(const LessonPtr& root);
    /// Forgets all lessons but the first ones. Lessons hold at every speed, but those of other speeds slow each lookup.
    void clear_lessons();

    /// One randomised try, of about `effort` situations. What it learns helps the next. Throws Stopped.
    Outcome attempt(const Situation& start, std::int64_t effort, const Budget& budget);
    /// The situations that all attempts have searched; a new lesson counts as ten.
    std::int64_t effort_spent() const { return spent_; }
    double uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

  private:
    Outcome solve(const Situation& situation, double depth);
    Outcome answer(const Situation& situation, double job, double depth);
    void forget_intricate_lessons();

    LessonIndex index_;
    TrapList traps_;
    LessonPtr adopted_;
    std::mt19937_64 random_;
    std::int64_t spent_ = 0;

    // These hold for one attempt.
    const Budget* budget_ = nullptr;
    std::int64_t most_spent_ = 0;
    double longest_step_ = 0;  // from the top of a hole to the job that is tried
    bool tries_later_holes_ = false;
    double flip_chance_ = 0;  // that the machine with more free space is tried first
};

}  // namespace stretchproof::gridless
