// What a search on a grid hands back: job lists in units of 1/grid. grid.cpp searches against any algorithm, and
// two_machines.cpp, much faster, against rules for two machines. Neither is trusted: attack_on_grid() replays the
// lists.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <vector>

#include "attack/packings.hpp"
#include "stretchproof/algorithm.hpp"

namespace stretchproof {

struct GridLists {
    static constexpr std::size_t most_kept = 32;

    Number worst_ratio;
    std::vector<std::vector<int>> worst;  // some lists of that ratio, the shortest first
    std::vector<int> unplaced;            // a shortest list whose last job finds no rule, or empty
    std::uint64_t states = 0;
    std::string stopped;
};

/// Nothing unless the algorithm is greedy or a rule file on two machines, forgets the largest job, and has guards whose
/// coefficients are small fractions.
std::optional<GridLists> search_two_machines(const Algorithm& algorithm, int grid, const Budget& budget);

/// The jobs that lead to the end of a list. `before` takes the last job away, and names it in `last_job`.
template <class End, class Before>
std::vector<int> jobs_up_to(End end, const Before& before) {
    std::vector<int> jobs;
    if (end.last_job > 0) jobs.push_back(end.last_job);
    while (end.volume > 0) jobs.push_back((end = before(end)).last_job);
    return {jobs.rbegin(), jobs.rend()};
}

/// The fewest jobs with which a state and a packing are reached together.
using JobCount = std::int16_t;
inline constexpr JobCount unreached = OfflinePackings::most_volume + 1;

/// to[i] = min(to[i], from[i] + more), eight at a time. The last block may overlap the one before, which does no harm.
inline void relax(const JobCount* from, JobCount* to, int count, JobCount more) {
    constexpr int width = 8;
    using Block = JobCount __attribute__((vector_size(width * sizeof(JobCount))));
    for (int i = 0; count < width && i < count; ++i) to[i] = std::min(to[i], static_cast<JobCount>(from[i] + more));
    for (int start = 0; count >= width && start < count; start += width) {
        const int at = std::min(start, count - width);
        Block source, target;
        std::memcpy(&source, from + at, sizeof source);
        std::memcpy(&target, to + at, sizeof target);
        source += more;
        target = source < target ? source : target;
        std::memcpy(to + at, &target, sizeof target);
    }
}

}  // namespace stretchproof
