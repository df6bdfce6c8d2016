// The exact offline optimum. docs/method/optimum.md describes the methods and their reach.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

/// The optimum is past the limit of the search for it.
class OptimumOutOfReach : public TooLarge {
  public:
    using TooLarge::TooLarge;
    std::shared_ptr<const OptimumBounds> bounds;  ///< how far the search came, unless it could not even start
};

/// The work that one or more searches may do, in steps of roughly ten nanoseconds. Steps are counted, not timed, so
/// whether a list is past the limit does not depend on the computer.
class Effort {
  public:
    static constexpr std::int64_t usual = 400'000'000;

    explicit Effort(const Budget* budget = nullptr, std::int64_t steps = usual)
        : budget_(budget), limit_(steps), left_(steps) {}
    /// Throws OptimumOutOfReach once the steps are used up, and Stopped once the budget is.
    void spend(std::int64_t steps) {
        if (left_ -= steps; left_ < 0) refuse();
        if (budget_ != nullptr) budget_->check();
    }
    std::int64_t left() const { return left_; }
    [[noreturn]] void refuse() const;

  private:
    const Budget* budget_;
    std::int64_t limit_, left_;
};

/// A packing of the least makespan. Throws InputError for a negative size, TooLarge and Stopped.
Packing optimum(const Machines& machines, std::span<const Number> sizes, const Budget* budget = nullptr);
/// The same, but any packing with a makespan of at most `enough` will do.
Packing optimum(const Machines& machines, std::span<const Number> sizes, Effort& effort, const Number& enough = 0);
/// As offline_optimum_bounds().
OptimumBounds optimum_bounds(const Machines& machines, std::span<const Number> sizes, const Budget& budget);

/// The load of each machine, where job j is on machine `placed[j]`. Jobs beyond `placed` are left out.
std::vector<Number> loads_of(const Machines& machines, std::span<const Number> sizes, std::span<const int> placed);
Number makespan_of(const Machines& machines, std::span<const Number> loads);

/// Throws TooLarge if a sum of sizes has so many digits that each further addition would be slow.
void require_short_sum(const Number& sum);

}  // namespace stretchproof
