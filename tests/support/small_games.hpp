// Small random games, and brute force to hold them against.
#pragma once

#include <algorithm>
#include <array>
#include <random>
#include <span>
#include <vector>

#include "grid/game/game.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

inline constexpr std::array all_models{Model::known_opt, Model::online, Model::known_sum};

inline Machines random_small_machines(std::mt19937& random, int most) {
    const std::vector<const char*> choices{"1", "1", "1", "5/4", "4/3", "sqrt(2)", "3/2", "2", "2"};
    std::vector<Number> speeds{1};
    for (int count = 1 + random() % (most - 1); count > 0; --count)
        speeds.push_back(num(choices[random() % choices.size()]));
    return Machines(speeds);
}

/// Rounds 0 to 5 cover every model on both sides.
inline Game random_game(std::mt19937& random, int round, int most_machines, int finest_grid) {
    const Problem problem{random_small_machines(random, most_machines), all_models.at(round % 3)};
    const Rational ratio(110 + random() % 60, 100);
    return {problem, round % 2 == 0 ? Side::lower : Side::upper, ratio, 1 + static_cast<int>(random() % finest_grid)};
}

/// Every vector in order that lies within `most`.
inline std::vector<Levels> all_vectors(const Symmetry& symmetry, const Levels& most) {
    std::vector<Levels> vectors(1);
    for (int i = 0; i < symmetry.machines; ++i) {
        std::vector<Levels> longer;
        for (Levels vector : vectors)
            for (; vector[i] <= (symmetry.twin[i] ? vector[i - 1] : most[i]); ++vector[i]) longer.push_back(vector);
        vectors = std::move(longer);
    }
    return vectors;
}

/// Tries every machine for every job.
inline bool packs_within(std::span<const int> jobs, Levels capacities, int machines) {
    if (jobs.empty()) return true;
    for (int i = 0; i < machines; ++i) {
        capacities[i] -= jobs.front();
        if (capacities[i] >= 0 && packs_within(jobs.subspan(1), capacities, machines)) return true;
        capacities[i] += jobs.front();
    }
    return false;
}

}  // namespace stretchproof::test
