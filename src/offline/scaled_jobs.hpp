// Job sizes as machine integers, for the searches behind optimum().
#pragma once

#include <span>
#include <vector>

#include "offline/optimum.hpp"

namespace stretchproof {

/// The jobs, largest first, each also rounded down to a whole number of units. A sum of k rounded sizes is short of the
/// true sum by less than k units, so the integers settle every comparison but a near tie, which exact numbers settle.
struct ScaledJobs {
    using Units = __int128;  // the total stays below 2^122

    explicit ScaledJobs(std::span<const Number> list);
    int count() const { return static_cast<int>(sizes.size()); }
    /// Rounded down, and capped far above the total.
    Units units_in(const Number& amount) const;

    std::vector<int> index;  // in the given list
    std::vector<Number> sizes;
    std::vector<Units> units;
    Number total, unit;
    Units slack = 0;  // bounds the rounding error of any sum; 0 if every size is a whole number of units
};

using JobSet = std::vector<int>;

/// Among the subsets of `jobs` (at most 64), one of the largest sum at or below `target` and one of the smallest sum
/// above it, where they exist. About 2^(n/2) steps in 2^(n/4) memory, by the method of Schroeppel and Shamir.
std::vector<JobSet> nearest_sums_by_halves(const ScaledJobs& scaled, const JobSet& jobs, const Number& target,
                                           Effort& effort);
/// The same over all jobs, by a table of the reachable sums. Its cost in steps is table_steps(), which is huge unless
/// the sizes are small whole numbers of units.
std::vector<JobSet> nearest_sums_by_table(const ScaledJobs& scaled, const Number& target, Effort& effort);
double table_steps(const ScaledJobs& scaled, const Number& target);

/// No packing has a smaller makespan. There must be a job.
Number counting_bound(const Machines& machines, const ScaledJobs& scaled);

// Each heuristic returns the machine of each job, in the order of `scaled`.

/// Each job goes where it ends first (LPT).
std::vector<int> largest_first(const Machines& machines, const ScaledJobs& scaled, Effort& effort);
/// First fit, with a bisection of the makespan between `least` and `most` (MULTIFIT). Empty if nothing fitted.
std::vector<int> multifit(const Machines& machines, const ScaledJobs& scaled, const Number& least, const Number& most,
                          Effort& effort);
/// For equal machines: joins the two most uneven partial packings so that they even out, until one is left (the
/// differencing method of Karmarkar and Karp).
std::vector<int> differencing(int machines, const ScaledJobs& scaled, Effort& effort);

/// Branch and bound: improves `best`, which is in the order of `scaled`, until it is optimal or its makespan is at most
/// `enough`. False if that takes more than `steps`.
bool search_packings(const Machines& machines, const ScaledJobs& scaled, Packing& best, const Number& enough,
                     Effort& effort, std::int64_t steps);

}  // namespace stretchproof
