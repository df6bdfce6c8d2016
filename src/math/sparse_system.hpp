// Square systems of linear equations over an exact field: Number or RationalFunction.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "base/budget.hpp"

namespace stretchproof {

/// The sum of terms[column]·x[column] equals `value`. No term is zero.
template <class Field>
struct Equation {
    std::map<int, Field> terms;
    Field value{};
};

/// The solution of n equations in the unknowns 0 to n-1, or nothing if they do not determine one. Gaussian elimination
/// that always takes the shortest equation and its rarest unknown, which keeps a sparse system sparse.
template <class Field>
std::optional<std::vector<Field>> solve_equations(std::vector<Equation<Field>> equations, const Budget* budget) {
    const int count = static_cast<int>(equations.size());
    std::vector<std::set<int>> uses(count);         // by unknown: the waiting equations that have it
    std::set<std::pair<std::size_t, int>> waiting;  // by length
    for (int row = 0; row < count; ++row) {
        waiting.emplace(equations[row].terms.size(), row);
        for (const auto& term : equations[row].terms) uses[term.first].insert(row);
    }
    std::vector<std::pair<int, int>> pivots;
    while (!waiting.empty()) {
        const int row = waiting.extract(waiting.begin()).value().second;
        const Equation<Field>& pivot = equations[row];
        if (pivot.terms.empty()) return std::nullopt;
        for (const auto& term : pivot.terms) uses[term.first].erase(row);
        const int column =
            std::ranges::min_element(pivot.terms, {}, [&](const auto& term) { return uses[term.first].size(); })->first;
        pivots.emplace_back(row, column);
        for (const int other : std::exchange(uses[column], {})) {
            if (budget != nullptr) budget->check();
            Equation<Field>& target = equations[other];
            waiting.erase({target.terms.size(), other});
            const Field factor = target.terms.at(column) / pivot.terms.at(column);
            target.value -= factor * pivot.value;
            for (const auto& [unknown, coefficient] : pivot.terms) {
                if ((target.terms[unknown] -= factor * coefficient) == Field()) {
                    target.terms.erase(unknown);
                    uses[unknown].erase(other);
                } else {
                    uses[unknown].insert(other);
                }
            }
            waiting.emplace(target.terms.size(), other);
        }
    }
    std::vector<Field> solution(count);
    for (int step = count - 1; step >= 0; --step) {
        const auto [row, column] = pivots[step];
        Field rest = equations[row].value;
        for (const auto& [unknown, coefficient] : equations[row].terms)
            if (unknown != column) rest -= coefficient * solution[unknown];
        solution[column] = rest / equations[row].terms.at(column);
    }
    return solution;
}

}  // namespace stretchproof
