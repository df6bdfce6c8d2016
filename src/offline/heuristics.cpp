// Quick packings. Any packing would be correct, and the caller works out its makespan exactly, so doubles and rounded
// sizes may choose it.
#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include "offline/scaled_jobs.hpp"

namespace stretchproof {
namespace {

using Units = ScaledJobs::Units;

/// First fit, slowest machine first. Each node of the tree holds the most room below it. Empty if a job fits nowhere.
std::vector<int> first_fit(const ScaledJobs& scaled, const std::vector<Units>& capacities) {
    const std::size_t leaves = std::bit_ceil(capacities.size());
    std::vector<Units> room(2 * leaves, -1);
    std::ranges::copy(capacities, room.begin() + static_cast<std::ptrdiff_t>(leaves));
    const auto update = [&](std::size_t node) { room[node] = std::max(room[2 * node], room[2 * node + 1]); };
    for (std::size_t node = leaves - 1; node > 0; --node) update(node);
    std::vector<int> placed;
    for (const Units size : scaled.units) {
        if (room[1] < size) return {};
        std::size_t node = 1;
        while (node < leaves) node = 2 * node + (room[2 * node] < size ? 1 : 0);
        placed.push_back(static_cast<int>(node - leaves));
        for (room[node] -= size; (node /= 2) > 0;) update(node);
    }
    return placed;
}

}  // namespace

std::vector<int> largest_first(const Machines& machines, const ScaledJobs& scaled, Effort& effort) {
    using Load = std::pair<double, int>;  // and its machine
    struct Alike {
        double speed;
        std::priority_queue<Load, std::vector<Load>, std::greater<>> loads{};
    };
    std::vector<Alike> groups;
    for (int i = 0; i < machines.count(); ++i) {
        if (i == 0 || machines.speed(i) != machines.speed(i - 1)) groups.push_back({machines.speed(i).to_double()});
        groups.back().loads.emplace(0, i);
    }
    std::vector<int> placed;
    for (const Units units : scaled.units) {
        effort.spend(std::ssize(groups) / 4);
        const auto size = static_cast<double>(units);
        const auto end_on = [&](const Alike& group) { return (group.loads.top().first + size) / group.speed; };
        auto& loads = std::ranges::min_element(groups, {}, end_on)->loads;
        const auto [load, machine] = loads.top();
        loads.pop();
        loads.emplace(load + size, machine);
        placed.push_back(machine);
    }
    return placed;
}

std::vector<int> multifit(const Machines& machines, const ScaledJobs& scaled, const Number& least, const Number& most,
                          Effort& effort) {
    std::vector<int> best;
    double low = (least / scaled.unit).to_double(), high = (most / scaled.unit).to_double();
    for (int round = 0; round < 10; ++round) {
        effort.spend(std::int64_t{4} * (scaled.count() + 4 * machines.count()));
        const double makespan = round == 0 ? low : (low + high) / 2;
        std::vector<Units> capacities;
        for (const Number& speed : machines.speeds())
            capacities.push_back(static_cast<Units>(std::min(makespan * speed.to_double(), 0x1p122)));
        std::vector<int> placed = first_fit(scaled, capacities);
        (placed.empty() ? low : high) = makespan;
        if (!placed.empty()) best = std::move(placed);
        if (high <= low) break;
    }
    return best;
}

std::vector<int> differencing(int machines, const ScaledJobs& scaled, Effort& effort) {
    using Pile = std::pair<Units, int>;       // the load of some jobs that stay together, and one of them
    using Piles = std::vector<Pile>;          // for different machines, fullest first
    std::vector<Piles> partial;               // by the job with which it began
    std::vector<int> joined(scaled.count());  // each job points to one in its pile, and the last to itself
    std::iota(joined.begin(), joined.end(), 0);
    std::priority_queue<std::pair<Units, int>> by_spread;
    for (int job = 0; job < scaled.count(); ++job) {
        partial.push_back({{scaled.units[job], job}});
        by_spread.emplace(scaled.units[job], job);
    }
    while (by_spread.size() > 1) {
        const int index = by_spread.top().second;
        by_spread.pop();
        Piles& piles = partial[index];
        const Piles others = std::exchange(partial[by_spread.top().second], {});
        by_spread.pop();
        // The fullest of the others goes to the emptiest machine, and so on.
        const int filled = static_cast<int>(piles.size());
        for (int k = 0; k < std::ssize(others); ++k) {
            if (const int machine = machines - 1 - k; machine >= filled) {
                piles.push_back(others[k]);
            } else {
                piles[machine].first += others[k].first;
                joined[others[k].second] = piles[machine].second;
            }
        }
        effort.spend(20 + 4 * std::ssize(piles));
        std::ranges::sort(piles, std::greater());
        by_spread.emplace(piles.front().first - (std::ssize(piles) == machines ? piles.back().first : 0), index);
    }
    std::vector<int> placed(scaled.count());
    for (int machine = 0; const Pile& pile : partial[by_spread.top().second]) placed[pile.second] = machine++;
    for (int job = 0; job < scaled.count(); ++job) {
        int last = job;
        while (joined[last] != last) last = joined[last] = joined[joined[last]];
        placed[job] = placed[last];
    }
    return placed;
}

}  // namespace stretchproof
