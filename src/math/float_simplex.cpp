#include "math/float_simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/budget.hpp"

namespace stretchproof {
namespace {

/// Clp aborts the process when its arithmetic breaks down on extreme values, and a proposal need not be exact.
double tamed(double value) { return std::abs(value) > 1e-12 ? std::clamp(value, -1e12, 1e12) : 0; }

class ClpStopper final : public ClpEventHandler {
  public:
    explicit ClpStopper(const Budget* budget) : budget_(budget) {}
    int event(Event which) override {
        constexpr int stop = 0, go_on = -1;
        return which == endOfIteration && budget_ != nullptr && budget_->spent() ? stop : go_on;
    }
    ClpEventHandler* clone() const override { return new ClpStopper(*this); }

  private:
    const Budget* budget_;
};

/// Clp reads the matrix by columns, and minimises.
void load_clp(ClpSimplex& clp, const FloatProgram& program) {
    const int rows = static_cast<int>(program.rows.size()), columns = static_cast<int>(program.objective.size());
    std::vector<CoinBigIndex> starts(columns + 2);  // by column; shifted by one until the entries are in place
    for (const FloatProgram::Row& row : program.rows)
        for (const auto& [column, value] : row.terms) starts[column + 2] += tamed(value) != 0 ? 1 : 0;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<int> row_of(starts.back());
    std::vector<double> values(starts.back()), bounds, costs;
    for (int i = 0; i < rows; ++i) {
        bounds.push_back(tamed(program.rows[i].bound));
        for (const auto& [column, value] : program.rows[i].terms) {
            if (tamed(value) == 0) continue;
            const CoinBigIndex at = starts[column + 1]++;
            row_of[at] = i;
            values[at] = tamed(value);
        }
    }
    for (const double gain : program.objective) costs.push_back(-tamed(gain));
    clp.loadProblem(columns, rows, starts.data(), row_of.data(), values.data(), nullptr, nullptr, costs.data(), nullptr,
                    bounds.data());
}

/// This calls the primal simplex itself: Clp's front end, initialSolve(), would install a handler for SIGINT.
FloatSolution run_clp(ClpSimplex& clp, const FloatProgram& program, const Budget* budget, const Basis& start) {
    clp.setLogLevel(-1);
    load_clp(clp, program);
    const int rows = clp.numberRows(), columns = clp.numberColumns();
    const ClpStopper stopper(budget);
    clp.passInEventHandler(&stopper);
    clp.scaling(0);
    clp.setMaximumIterations(2'000 + 50 * rows);  // ends a cycle of degenerate pivots
    clp.factorization()->setDenseThreshold(0);    // no LAPACK: see cmake/lp.cmake
    for (const int i : start.rows)
        if (i >= 0 && i < rows) clp.setRowStatus(i, ClpSimplex::atUpperBound);
    for (const int j : start.columns)
        if (j >= 0 && j < columns) clp.setColumnStatus(j, ClpSimplex::basic);
    clp.primal();

    FloatSolution solution;
    for (int i = 0; i < rows; ++i)
        if (clp.getRowStatus(i) != ClpSimplex::basic) solution.basis.rows.push_back(i);
    for (int j = 0; j < columns; ++j)
        if (clp.getColumnStatus(j) == ClpSimplex::basic) solution.basis.columns.push_back(j);
    solution.optimal = clp.isProvenOptimal();
    if (!solution.optimal) return solution;
    solution.value = -clp.objectiveValue();
    solution.primal.assign(clp.primalColumnSolution(), clp.primalColumnSolution() + columns);
    return solution;
}

}  // namespace

FloatSolution solve_in_floats(const FloatProgram& program, const Budget* budget, const Basis& start) {
    FloatSolution solution;
    if (program.rows.empty() || program.objective.empty()) return solution;
    // An exception can leave the model with pointers to freed memory, so it is then not destroyed.
    auto* clp = new ClpSimplex;
    try {
        solution = run_clp(*clp, program, budget, start);
        delete clp;
    } catch (const CoinError&) {
        solution = {};
    }
    if (budget != nullptr) budget->check();
    return solution;
}

}  // namespace stretchproof
