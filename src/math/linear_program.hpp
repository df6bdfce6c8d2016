// Exact linear programming. Clp proposes a basis in floating point; exact arithmetic then confirms it, or pivots on
// from it until the answer is proved. Any number of threads may solve at once.
#pragma once

#include <vector>

#include "stretchproof/number.hpp"

namespace stretchproof {

class Budget;

/// Maximise objective·x over x >= 0 with every row's terms·x <= bound. All numbers share at most one square root.
/// Write an equation as two rows, and a free variable as a difference.
struct LinearProgram {
    struct Term {
        int column = 0;
        Number coefficient;
    };
    struct Row {
        std::vector<Term> terms;  ///< terms of one column add up
        Number bound;
    };

    std::vector<Number> objective;  ///< one entry for each column
    std::vector<Row> rows;
};

/// A vertex: these rows hold with equality, and all other columns are zero. Both lists ascend and are equally long.
struct Basis {
    std::vector<int> columns, rows;
};

struct LinearSolution {
    enum class Status { optimal, infeasible, unbounded };

    Status status = Status::optimal;
    Number value;                ///< if optimal: objective·primal, which equals bounds·dual
    std::vector<Number> primal;  ///< by column. If optimal, an optimal vertex; if unbounded, a feasible point
    /// By row, never negative. If optimal, the rows weighted by it add up to at least the objective in every column.
    /// If infeasible, Farkas multipliers: the weighted rows add up to at least 0 in every column, and to a bound below
    /// 0.
    std::vector<Number> dual;
    Basis basis;  ///< if optimal
};

/// `start` may be a basis of a similar program. Throws Stopped once the budget is spent.
LinearSolution solve(const LinearProgram& program, const Budget* budget = nullptr, const Basis& start = {});

/// The same answer from exact pivots alone. It is slow; solve() is tested against it.
LinearSolution solve_by_exact_pivots(const LinearProgram& program);

}  // namespace stretchproof
