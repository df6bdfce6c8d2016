#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "algorithm/schedule.hpp"
#include "offline/optimum.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t jobs_remembered = 10'000, jobs_always_checked = 16;

/// The length of the shortest prefix that cannot be packed within `makespan`, or 0 if the whole list can.
std::size_t shortest_unpackable(const Machines& machines, std::span<const Number> sizes, const Number& makespan,
                                Effort& effort) {
    const auto packable = [&](std::size_t count) {
        return optimum(machines, sizes.first(count), effort, makespan).makespan <= makespan;
    };
    if (packable(sizes.size())) return 0;
    std::size_t good = 0, bad = sizes.size();
    try {
        while (bad - good > 1) {
            const std::size_t middle = (good + bad) / 2;
            (packable(middle) ? good : bad) = middle;
        }
    } catch (const OptimumOutOfReach&) {
        return bad;  // perhaps not the shortest, but it cannot be packed
    }
    return bad;
}

void require_positive(const std::optional<Number>& value, std::string_view what) {
    if (value && value->sign() <= 0) throw InputError(fmt::format("{} must be positive, not {}", what, value->str()));
}

/// The factor that takes real sizes to the unit in which the algorithm thinks.
Number algorithm_scale(const Algorithm& algorithm, const std::optional<Number>& optimum,
                       const std::optional<Number>& total) {
    const Problem& problem = algorithm.problem();
    const auto needed = [&](const std::optional<Number>& value, std::string_view what) {
        if (value) return *value;
        throw InputError(fmt::format("in the {} model the scheduler needs {}", problem.spec().name(), what));
    };
    switch (needs_of(algorithm)) {
        case Told::optimum:
            return 1 / needed(optimum, "the optimum");
        case Told::total:
            return problem.machines.total_speed() / needed(total, "the total size");
        case Told::nothing:
            break;
    }
    return 1;
}

}  // namespace

std::optional<int> require_machine(std::optional<int> machine, int count) {
    if (machine && (*machine < 0 || *machine >= count))
        throw InputError(
            fmt::format("the algorithm chose the index {}, but the machines are 0 to {}", *machine, count - 1));
    return machine;
}

Scheduler::Scheduler(const Algorithm& algorithm, std::optional<Number> optimum, std::optional<Number> total)
    : machines_(algorithm.problem().machines),
      run_(algorithm.start()),
      optimum_(std::move(optimum)),
      announced_total_(std::move(total)),
      loads_(machines_.count()) {
    require_positive(optimum_, "the optimum");
    require_positive(announced_total_, "the total size");
    scale_ = algorithm_scale(algorithm, optimum_, announced_total_);
    if (!optimum_) return;
    most_size_ = *optimum_ * machines_.fastest();
    most_total_ = *optimum_ * machines_.total_speed();
}

std::optional<int> Scheduler::place(const Number& size) {
    Number total = total_ + size;
    require_possible(size, total);
    last_was_empty_ = size.sign() == 0;
    const std::optional<int> machine =
        last_was_empty_ ? 0 : require_machine(run_->place(size * scale_), machines_.count());
    if (optimum_ && size > forgotten_) remember(size);
    if (!machine) return std::nullopt;
    total_ = std::move(total);
    loads_[*machine] += size;
    ++placed_;
    return machine;
}

void Scheduler::require_possible(const Number& size, const Number& total) const {
    if (size.sign() < 0) throw InputError(fmt::format("job {} has the negative size {}", placed_ + 1, size.str()));
    require_short_sum(total);
    if (announced_total_ && total > *announced_total_)
        throw InputError(fmt::format("job {} (size {}) contradicts the total size {}: it brings the total to {}",
                                     placed_ + 1, size.str(), announced_total_->str(), total.str()));
    if (!optimum_) return;
    if (size > most_size_)
        throw InputError(fmt::format("job {} (size {}) contradicts the optimum {}: the fastest machine holds only {}",
                                     placed_ + 1, size.str(), optimum_->str(), most_size_.str()));
    if (total > most_total_)
        throw InputError(fmt::format(
            "job {} (size {}) contradicts the optimum {}: it brings the total to {}, and the machines hold only {}",
            placed_ + 1, size.str(), optimum_->str(), total.str(), most_total_.str()));
}

void Scheduler::remember(const Number& size) {
    if (!largest_.empty() && largest_.back().index == placed_) largest_.pop_back();  // a job that found no rule
    if (largest_.size() == 2 * jobs_remembered) {
        std::ranges::nth_element(largest_, largest_.begin() + jobs_remembered, std::greater(), &Job::size);
        forgotten_ = largest_[jobs_remembered].size;
        largest_.resize(jobs_remembered);
    }
    largest_.push_back({size, placed_});
}

void Scheduler::require_packable(const Limits& limits) const {
    if (!optimum_) return;
    const Budget budget(limits);
    std::vector<Job> jobs = largest_;
    for (const std::size_t most : {jobs.size(), jobs_always_checked}) {
        std::ranges::stable_sort(jobs, std::greater(), &Job::size);
        jobs.resize(std::min(most, jobs.size()));
        std::ranges::sort(jobs, {}, &Job::index);
        std::vector<Number> sizes(jobs.size());
        std::ranges::transform(jobs, sizes.begin(), &Job::size);
        try {
            Effort effort(&budget, Effort::usual / 4);
            const std::size_t count = shortest_unpackable(machines_, sizes, *optimum_, effort);
            if (count == 0) return;
            throw InputError(
                fmt::format("job {} (size {}) contradicts the optimum {}: the jobs up to it cannot be packed within it",
                            jobs[count - 1].index + 1, sizes[count - 1].str(), optimum_->str()));
        } catch (const OptimumOutOfReach&) {
            continue;  // try fewer jobs
        }
    }
}

std::string Scheduler::rule() const { return last_was_empty_ ? "empty job" : run_->rule(); }

Number Scheduler::makespan() const { return makespan_of(machines_, loads_); }

}  // namespace stretchproof
