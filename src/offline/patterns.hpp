// Do these jobs fit on equal machines of a given capacity? A pattern is a set of jobs that fits on one machine, and the
// linear program of Gilmore and Gomory covers the jobs with as few patterns as it can, allowing fractions of them.
//
// It runs in doubles, and decides nothing. It proposes a price for each size. If the jobs cost more than the machines
// times the dearest pattern, they do not fit; that is worked out in integers. It also proposes patterns, from which a
// packing is put together in integers.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "offline/scaled_jobs.hpp"

namespace stretchproof {

class Patterns {
  public:
    /// Whether the sizes are whole numbers of units, and the tables for this capacity are small enough.
    static bool can_hold(const ScaledJobs& scaled, ScaledJobs::Units capacity);

    Patterns(const ScaledJobs& scaled, int machines, Effort& effort);

    /// True only if the jobs cannot be packed within `capacity`, which must hold the largest job.
    bool refutes(int capacity);
    /// The machine of each job in a packing within `capacity`. Empty if none was found in about `steps`.
    std::vector<int> pack(int capacity, std::int64_t steps);

  private:
    using Pattern = std::vector<int>;  // indices of sizes, ascending, once for each job
    using Counts = std::vector<int>;   // by size
    class Program;

    bool dive(const Counts& counts, int machines, std::vector<Pattern>& chosen, int detours);

    const ScaledJobs& scaled_;
    int machines_, capacity_ = 0;
    Effort& effort_;
    std::int64_t stop_ = 0;
    std::vector<int> sizes_;  // distinct, descending
    Counts counts_;
    std::set<Pattern> known_;  // all that were ever in a solution; the next program starts with them
};

}  // namespace stretchproof
