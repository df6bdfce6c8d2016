#include "attack/packings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "attack/symmetry.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

PackingLimits::PackingLimits(const Problem& problem, int grid) {
    const Machines& machines = problem.machines;
    const Number optimum = rules_of(problem.spec()).most_optimum(machines);
    constexpr int most = OfflinePackings::most_volume;
    if (machines.total_speed() * grid > most)
        throw TooLarge(fmt::format("the grid times the total speed is past the limit of {}", most));
    for (const Number& speed : machines.speeds())
        capacities.push_back(static_cast<int>((speed * optimum * grid).floor().to_int64()));
    volume = std::min(std::accumulate(capacities.begin(), capacities.end(), 0),
                      static_cast<int>((machines.total_speed() * grid).floor().to_int64()));
}

OfflinePackings::OfflinePackings(const Problem& problem, int grid, const Budget& budget) {
    const Machines& machines = problem.machines;
    const PackingLimits limits(problem, grid);
    const int total = limits.volume;
    capacities_ = limits.capacities;
    for (int i = 0; i < machines.count(); ++i)
        first_alike_.push_back(i > 0 && machines.speed(i) == machines.speed(i - 1) ? first_alike_.back() : i);
    budget.require_memory(2 * count(total) * sizeof(GridLoads), "the table of offline packings");
    layers_.resize(total + 1);
    layers_[0].emplace_back();
    for (std::size_t volume = 1; volume < layers_.size(); ++volume) {
        std::vector<GridLoads> layer;
        for (const GridLoads& smaller : layers_[volume - 1]) {
            budget.check();
            for (int i = 0; i < machines.count(); ++i)
                if (GridLoads packing = smaller; add(packing, i, 1)) layer.push_back(packing);
        }
        std::ranges::sort(layer);
        layers_[volume].assign(layer.begin(), std::unique(layer.begin(), layer.end()));
    }
}

/// A group of k equal machines of capacity c has (c + k choose k) sorted load vectors. Where the volume is the tighter
/// bound, there are about (volume + m choose m) vectors on m machines, divided by k! for each group.
double OfflinePackings::count(int volume) const {
    double by_capacity = 1, by_volume = 1;
    for (int i = 0; i < std::ssize(capacities_); ++i) {
        const double alike = i - first_alike_[i] + 1.0;
        by_capacity *= 1 + capacities_[i] / alike;
        by_volume *= 1 + volume / (alike * (i + 1));
    }
    return std::min(by_capacity, by_volume);
}

/// False if the job does not fit, or if the machine before would give the same packing.
bool OfflinePackings::add(GridLoads& packing, int machine, int job) const {
    if (packing[machine] + job > capacities_[machine]) return false;
    if (machine > first_alike_[machine] && packing[machine] == packing[machine - 1]) return false;
    packing[machine] += job;
    sort_interchangeable(packing, first_alike_);
    return true;
}

int OfflinePackings::largest_job(const GridLoads& packing) const {
    int gap = 0;
    for (std::size_t i = 0; i < capacities_.size(); ++i) gap = std::max(gap, capacities_[i] - packing[i]);
    return std::min(gap, volume() - std::accumulate(packing.begin(), packing.end(), 0));
}

std::vector<OfflinePackings::Move> OfflinePackings::moves(int volume, int job) const {
    const std::vector<GridLoads>&sources = layers_[volume], &targets = layers_[volume + job];
    std::vector<Move> moves;
    for (int machine = 0; machine < std::ssize(capacities_); ++machine) {
        for (int from = 0; from < std::ssize(sources); ++from) {
            GridLoads packing = sources[from];
            if (!add(packing, machine, job)) continue;
            const Move last = moves.empty() ? Move{-1, 0, 0} : moves.back();
            const int next = last.to + last.count;
            if (last.from + last.count == from && next < std::ssize(targets) && targets[next] == packing) {
                ++moves.back().count;
            } else {
                moves.push_back(
                    {from, static_cast<int>(std::ranges::lower_bound(targets, packing) - targets.begin()), 1});
            }
        }
    }
    return moves;
}

}  // namespace stretchproof
