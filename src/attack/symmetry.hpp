// Which machines the attacks need not tell apart.
#pragma once

#include <utility>
#include <vector>

#include "algorithm/greedy.hpp"
#include "algorithm/rule_algorithm.hpp"
#include "stretchproof/algorithm.hpp"

namespace stretchproof {

/// For each machine, the first that may trade places with it in this algorithm's eyes: for greedy and sorted rules, the
/// first of equal speed; for any other algorithm, the machine itself.
inline std::vector<int> first_interchangeable(const Algorithm& algorithm) {
    const Machines& machines = algorithm.problem().machines;
    const Rules* rules = rules_in(algorithm);
    const bool symmetric = is_greedy(algorithm) || (rules != nullptr && rules->sorted);
    std::vector<int> first(machines.count());
    for (int i = 1; i < machines.count(); ++i)
        first[i] = symmetric && machines.speed(i) == machines.speed(i - 1) ? first[i - 1] : i;
    return first;
}

/// Sorts each group of machines that share their entry in `first` by load, fullest first.
template <class Loads>
void sort_interchangeable(Loads& loads, const std::vector<int>& first) {
    for (int i = 1; i < std::ssize(first); ++i)
        for (int at = i; at > first[i] && loads[at] > loads[at - 1]; --at) std::swap(loads[at], loads[at - 1]);
}

}  // namespace stretchproof
