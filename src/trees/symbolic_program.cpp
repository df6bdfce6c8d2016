#include "trees/symbolic_program.hpp"

#include <map>

#include "math/sparse_system.hpp"

namespace stretchproof {

std::optional<std::vector<RationalFunction>> SymbolicProgram::vertex(const Basis& basis, const Budget& budget) const {
    std::map<int, int> unknown;
    for (const int column : basis.columns) unknown.emplace(column, unknown.size());
    std::vector<Equation<RationalFunction>> equations;
    for (const int row : basis.rows) {
        equations.push_back({{}, rows[row].bound});
        for (const auto& [column, coefficient] : rows[row].terms)
            if (unknown.contains(column)) equations.back().terms.emplace(unknown[column], coefficient);
    }
    const auto solved = solve_equations(std::move(equations), &budget);
    if (!solved) return std::nullopt;
    std::vector<RationalFunction> values(objective.size());
    for (const auto& [column, index] : unknown) values[column] = (*solved)[index];
    return values;
}

bool SymbolicProgram::narrow(NarrowingInterval& interval, const std::vector<RationalFunction>& values, bool any_scale,
                             const Budget& budget) const {
    for (int column = 0; column < std::ssize(values); ++column)
        if (!interval.require(values[column], {column})) return false;
    for (const Row& row : rows) {
        budget.check();
        if (any_scale && row.terms.size() == 1 && !row.bound.is_zero()) continue;
        RationalFunction slack = row.bound;
        std::vector<int> columns;
        for (const auto& [column, coefficient] : row.terms) {
            slack -= coefficient * values[column];
            columns.push_back(column);
        }
        if (!interval.require(slack, columns)) return false;
    }
    return true;
}

}  // namespace stretchproof
