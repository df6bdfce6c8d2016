#include "offline/optimum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "offline/patterns.hpp"
#include "offline/scaled_jobs.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Tries the cheap methods first. Every method keeps `best_` a real packing and `least_` a true lower bound. The search
/// ends when they meet, or when an exact method has run to its end.
class OptimumSearch {
  public:
    OptimumSearch(const Machines& machines, const ScaledJobs& scaled, Effort& effort, const Number& enough)
        : machines_(machines), scaled_(scaled), effort_(effort), enough_(enough) {}

    /// Throws OptimumOutOfReach; best() and least() then still hold.
    void run() {
        offer(largest_first(machines_, scaled_, effort_));
        if (machines_.count() == 1 || settled()) return;
        const bool two = machines_.count() == 2;
        const Number share = scaled_.total / machines_.total_speed();
        const double by_table = two ? table_steps(scaled_, share) : HUGE_VAL;
        const double by_halves = two ? 13 * std::exp2(std::min(scaled_.count(), 200) / 2.0) : HUGE_VAL;
        const double cheapest = std::min(by_table, by_halves);
        if (cheapest > 50'000 && (search(20'000) || settle_by_heuristics(cheapest))) return;
        if (cheapest < static_cast<double>(effort_.left())) {
            JobSet all(scaled_.count());
            std::iota(all.begin(), all.end(), 0);
            const std::vector<JobSet> nearest = by_table < by_halves
                                                    ? nearest_sums_by_table(scaled_, share, effort_)
                                                    : nearest_sums_by_halves(scaled_, all, share, effort_);
            for (const JobSet& slow : nearest) try_split(all, slow, 0, 1);
        } else if (!settle_by_patterns() && !search(effort_.left() / (two ? 8 : 1))) {
            effort_.refuse();
        }
    }

    bool has_packing() const { return !best_.machines.empty(); }
    /// With its jobs in the given order.
    Packing best(std::size_t jobs) const {
        Packing packing{best_.makespan, std::vector<int>(jobs)};
        for (int job = 0; job < scaled_.count(); ++job) packing.machines[scaled_.index[job]] = best_.machines[job];
        return packing;
    }
    Number least() const { return least_.sign() > 0 ? least_ : counting_bound(machines_, scaled_); }

  private:
    bool settled() const { return best_.makespan <= enough_ || best_.makespan <= least_; }

    void offer(std::vector<int> placed) {
        if (placed.empty()) return;
        std::vector<Number> loads = loads_of(machines_, scaled_.sizes, placed);
        Number makespan = makespan_of(machines_, loads);
        if (has_packing() && makespan >= best_.makespan) return;
        best_ = {std::move(makespan), std::move(placed)};
        loads_ = std::move(loads);
    }

    bool search(std::int64_t steps) {
        const Number before = best_.makespan;
        const bool ended = search_packings(machines_, scaled_, best_, std::max(enough_, least_), effort_, steps);
        if (best_.makespan != before) loads_ = loads_of(machines_, scaled_.sizes, best_.machines);
        return ended;
    }

    /// Among many jobs, a packing that meets the counting bound nearly always exists, and rebalancing finds it.
    /// `cheapest` is the cost of an exact method, if there is one.
    bool settle_by_heuristics(double cheapest) {
        least_ = counting_bound(machines_, scaled_);
        if (!settled() && machines_.all_equal() &&
            std::int64_t{scaled_.count()} * (machines_.count() + 5) * 32 < effort_.left())
            offer(differencing(machines_.count(), scaled_, effort_));
        if (!settled()) offer(multifit(machines_, scaled_, least_, best_.makespan, effort_));
        const int on_two = machines_.count() == 2 ? scaled_.count() : 3 * scaled_.count() / machines_.count();
        for (const int movable : {16, 28, 36}) {
            if (settled() || std::exp2(movable / 2) * 100 > cheapest || (movable > 16 && on_two < movable - 12)) break;
            if (rebalance_until_settled(movable)) return true;
        }
        return settled();
    }

    /// Finds the least capacity that the patterns do not refute, and looks for a packing there. That is nearly always
    /// the optimum.
    bool settle_by_patterns() {
        const auto below_best = [&] { return scaled_.units_in(best_.makespan) - 1; };
        if (!machines_.all_equal() || !Patterns::can_hold(scaled_, below_best())) return false;
        if (search(effort_.left() / 200)) return true;
        Patterns patterns(scaled_, machines_.count(), effort_);
        // The counting bound is at least the largest job, but doubles chose it.
        int low = static_cast<int>(std::max(scaled_.units_in(least_), scaled_.units.front()));
        for (int high = static_cast<int>(below_best()), round = 0; low <= high; ++round) {
            const int capacity = round == 0 ? high : round == 1 ? low : (low + high) / 2;
            if (!patterns.refutes(capacity)) {
                high = capacity - 1;
            } else {
                low = capacity + 1;
                least_ = scaled_.unit * low;
            }
        }
        for (int capacity = low, step = 1; capacity <= below_best() && !settled(); capacity += step, step *= 2)
            offer(patterns.pack(capacity, effort_.left() / 2));
        return settled();
    }

    /// Puts `on_first` on one machine and the other movable jobs on the second, if the later of the two ends earlier.
    bool try_split(const JobSet& movable, const JobSet& on_first, int first, int second) {
        const auto later_end = [&](const Number& moved) {
            return std::max((loads_[first] + moved) / machines_.speed(first),
                            (loads_[second] - moved) / machines_.speed(second));
        };
        Number moved = -part_on(movable, first);  // to the first machine, on balance
        for (const int job : on_first) moved += scaled_.sizes[job];
        const Number before = later_end(0);
        if (later_end(moved) >= before) return false;
        for (const int job : movable) best_.machines[job] = second;
        for (const int job : on_first) best_.machines[job] = first;
        loads_[first] += moved;
        loads_[second] -= moved;
        if (before == best_.makespan) best_.makespan = makespan_of(machines_, loads_);
        return true;
    }

    Number part_on(const JobSet& jobs, int machine) const {
        Number part;
        for (const int job : jobs)
            if (best_.machines[job] == machine) part += scaled_.sizes[job];
        return part;
    }

    /// Splits a sample of the jobs on two machines anew, as well as it can be done.
    bool rebalance(std::vector<JobSet>& jobs_on, int first, int second, int most_movable) {
        JobSet both = jobs_on[first], movable;
        both.insert(both.end(), jobs_on[second].begin(), jobs_on[second].end());
        std::ranges::sample(both, std::back_inserter(movable), most_movable, random_);
        effort_.spend(400 + 2 * std::ssize(both));
        const Number &speed = machines_.speed(first), &other_speed = machines_.speed(second);
        const Number share = (loads_[first] + loads_[second]) * speed / (speed + other_speed);
        const Number target = share - loads_[first] + part_on(movable, first);
        bool improved = false;
        for (const JobSet& on_first : nearest_sums_by_halves(scaled_, movable, target, effort_))
            improved = try_split(movable, on_first, first, second) || improved;
        if (!improved) return false;
        effort_.spend(4 * machines_.count());
        jobs_on[first].clear();
        jobs_on[second].clear();
        for (const int job : both) jobs_on[best_.machines[job]].push_back(job);
        return true;
    }

    /// In each pass, every machine, latest first, evens out with the earliest one with which it can.
    bool rebalance_until_settled(int most_movable) {
        const std::int64_t stop = effort_.left() - effort_.left() / 8;
        std::vector<int> order(machines_.count());
        std::iota(order.begin(), order.end(), 0);
        for (bool improved = true; improved && effort_.left() > stop;) {
            improved = false;
            effort_.spend(scaled_.count() + 100 * machines_.count());
            std::vector<JobSet> jobs_on(machines_.count());
            for (int job = 0; job < scaled_.count(); ++job) jobs_on[best_.machines[job]].push_back(job);
            std::ranges::stable_sort(order, {}, [&](int i) { return loads_[i] / machines_.speed(i); });
            for (int late = machines_.count() - 1; late > 0 && !settled(); --late) {
                for (int early = 0; early < late && effort_.left() > stop; ++early) {
                    if (is_even(order[late], order[early]) ||
                        !rebalance(jobs_on, order[late], order[early], most_movable))
                        continue;
                    improved = true;
                    break;
                }
            }
            if (search(20'000)) return true;
        }
        return false;
    }

    bool is_even(int first, int second) {
        effort_.spend(10);
        if (scaled_.slack != 0 || machines_.speed(first) != machines_.speed(second)) return false;
        return loads_[first] <= loads_[second] + scaled_.unit && loads_[second] <= loads_[first] + scaled_.unit;
    }

    const Machines& machines_;
    const ScaledJobs& scaled_;
    Effort& effort_;
    const Number& enough_;
    Packing best_;
    std::vector<Number> loads_;  // of best_
    Number least_;               // 0 until the quickest methods have failed
    std::minstd_rand random_;    // the default seed: the same list always takes the same steps
};

}  // namespace

void Effort::refuse() const {
    throw OptimumOutOfReach(fmt::format(
        "the exact offline optimum of these jobs is past the limit of {} million search steps", limit_ / 1'000'000));
}

Packing optimum(const Machines& machines, std::span<const Number> sizes, Effort& effort, const Number& enough) {
    effort.spend(100 * std::ssize(sizes));
    const ScaledJobs scaled(sizes);
    if (scaled.count() == 0) return {0, std::vector<int>(sizes.size())};
    OptimumSearch search(machines, scaled, effort, enough);
    try {
        search.run();
    } catch (OptimumOutOfReach& error) {
        if (search.has_packing())
            error.bounds = std::make_shared<OptimumBounds>(OptimumBounds{search.least(), search.best(sizes.size())});
        throw;
    }
    return search.best(sizes.size());
}

OptimumBounds optimum_bounds(const Machines& machines, std::span<const Number> sizes, const Budget& budget) {
    try {
        Packing packing = optimum(machines, sizes, &budget);
        return {packing.makespan, std::move(packing)};
    } catch (const OptimumOutOfReach& error) {
        if (!error.bounds) throw;
        return *error.bounds;
    }
}

OptimumBounds offline_optimum_bounds(const Machines& machines, std::span<const Number> sizes, const Limits& limits) {
    return optimum_bounds(machines, sizes, Budget(limits));
}

Packing optimum(const Machines& machines, std::span<const Number> sizes, const Budget* budget) {
    Effort effort(budget);
    return optimum(machines, sizes, effort);
}

Packing offline_optimum(const Machines& machines, std::span<const Number> sizes, const Limits& limits) {
    const Budget budget(limits);
    return optimum(machines, sizes, &budget);
}

std::vector<Number> loads_of(const Machines& machines, std::span<const Number> sizes, std::span<const int> placed) {
    std::vector<Number> loads(machines.count());
    for (std::size_t job = 0; job < placed.size(); ++job) loads[placed[job]] += sizes[job];
    return loads;
}

Number makespan_of(const Machines& machines, std::span<const Number> loads) {
    Number makespan;
    for (int i = 0; i < machines.count(); ++i) makespan = std::max(makespan, loads[i] / machines.speed(i));
    return makespan;
}

void require_short_sum(const Number& sum) {
    constexpr std::size_t most_digits = 10'000;
    if (std::max(sum.rational_part().bits(), sum.root_part().bits()) > most_digits * 10 / 3)
        throw TooLarge(fmt::format("the exact sum of the sizes is past the limit of {} digits", most_digits));
}

}  // namespace stretchproof
