#include "algorithm/schedule.hpp"

#include <algorithm>
#include <functional>

#include "algorithm/greedy.hpp"
#include "offline/optimum.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

Schedule run_on(Scheduler& scheduler, std::span<const Number> sizes, const std::optional<Number>& optimum,
                const Budget& budget, bool with_rules) {
    Schedule result;
    for (const Number& size : sizes) {
        budget.check();
        const std::optional<int> machine = scheduler.place(size);
        result.complete = machine.has_value();
        if (!machine) break;
        result.machines.push_back(*machine);
        if (with_rules) result.rules.push_back(scheduler.rule());
    }
    result.loads = scheduler.loads();
    result.makespan = scheduler.makespan();
    result.optimum = optimum;
    if (optimum && result.complete) result.ratio = optimum->sign() == 0 ? 1 : result.makespan / *optimum;
    return result;
}

/// The prefixes that might beat `ratio`, each with a lower bound in place of its optimum. Only a job that raises the
/// makespan can raise the ratio, since the optimum never falls.
std::vector<Prefix> suspect_prefixes(const Machines& machines, std::span<const Number> sizes,
                                     std::span<const int> placed, const Number& ratio, const Budget& budget) {
    std::vector<Prefix> suspects;
    std::vector<Number> loads(machines.count());
    Number makespan, total, largest;
    const Number total_speed = machines.total_speed();
    for (std::size_t job = 0; job < placed.size(); ++job) {
        budget.check();
        total += sizes[job];
        largest = std::max(largest, sizes[job]);
        const Number finish = (loads[placed[job]] += sizes[job]) / machines.speed(placed[job]);
        if (finish <= makespan) continue;
        makespan = finish;
        const Number least = std::max(total / total_speed, largest / machines.fastest());
        if (makespan > ratio * least) suspects.push_back({job + 1, makespan, least, makespan / least});
    }
    return suspects;
}

Prefix worst_prefix(const Machines& machines, std::span<const Number> sizes, std::span<const int> placed, Prefix worst,
                    const Budget& budget) {
    std::vector<Prefix> suspects = suspect_prefixes(machines, sizes, placed, worst.ratio, budget);
    std::ranges::make_heap(suspects, {}, &Prefix::ratio);
    Effort effort(&budget);
    for (; !suspects.empty() && suspects.front().ratio > worst.ratio; suspects.pop_back()) {
        std::ranges::pop_heap(suspects, {}, &Prefix::ratio);
        Prefix& prefix = suspects.back();
        prefix.optimum = optimum(machines, sizes.first(prefix.jobs), effort).makespan;
        prefix.ratio = prefix.makespan / prefix.optimum;
        if (prefix.ratio > worst.ratio) worst = prefix;
    }
    return worst;
}

/// The total size, for an algorithm that is told it. Empty jobs never reach it, so for those alone any total will do.
std::optional<Number> total_to_tell(const Algorithm& algorithm, std::span<const Number> sizes) {
    if (needs_of(algorithm) != Told::total) return std::nullopt;
    Number total;
    for (const Number& size : sizes)
        if (size.sign() > 0) require_short_sum(total += size);
    return total.sign() > 0 ? total : 1;
}

}  // namespace

Told needs_of(const Algorithm& algorithm) {
    return is_greedy(algorithm) ? Told::nothing : rules_of(algorithm.problem().spec()).told;
}

void set_optimum_bounds(Schedule& result, const Number& lower, const Number& upper) {
    if (const Number best = std::min(upper, result.makespan); lower < best) {
        result.optimum_lower = lower;
        result.optimum_upper = best;
    } else {
        result.optimum = best;
        result.ratio = best.sign() == 0 ? 1 : result.makespan / best;
    }
}

void measure(Schedule& result, const Problem& problem, std::span<const Number> sizes, const Budget& budget) {
    try {
        const OptimumBounds bounds = optimum_bounds(problem.machines, sizes, budget);
        set_optimum_bounds(result, bounds.lower, bounds.packing.makespan);
        if (result.optimum && result.ratio && rules_of(problem.spec()).scale_free)
            result.worst_prefix = worst_prefix(problem.machines, sizes, result.machines,
                                               {sizes.size(), result.makespan, *result.optimum, *result.ratio}, budget);
    } catch (const OptimumOutOfReach&) {
        return;
    }
}

Schedule run_jobs(const Algorithm& algorithm, std::span<const Number> sizes, const std::optional<Number>& optimum,
                  const Budget& budget, bool with_rules, const std::optional<Number>& total) {
    // Only empty jobs have optimum 0.
    Scheduler scheduler(algorithm, optimum == Number(0) ? Number(1) : optimum,
                        total ? total : total_to_tell(algorithm, sizes));
    return run_on(scheduler, sizes, optimum, budget, with_rules);
}

Schedule schedule(const Algorithm& algorithm, std::span<const Number> sizes, const ScheduleOptions& options) {
    const Budget budget(options.limits);
    if (options.optimum) {
        Scheduler scheduler(algorithm, options.optimum, total_to_tell(algorithm, sizes));
        Schedule result = run_on(scheduler, sizes, options.optimum, budget, options.rules);
        scheduler.require_packable(budget.rest());
        return result;
    }
    const Problem& problem = algorithm.problem();
    if (needs_of(algorithm) == Told::optimum)
        return run_jobs(algorithm, sizes, optimum(problem.machines, sizes, &budget).makespan, budget, options.rules);
    Schedule result = run_jobs(algorithm, sizes, std::nullopt, budget, options.rules);
    if (result.complete) measure(result, problem, sizes, budget);
    return result;
}

}  // namespace stretchproof
