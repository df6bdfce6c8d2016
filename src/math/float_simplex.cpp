#include "math/float_simplex.hpp"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <csetjmp>

#include "base/budget.hpp"

namespace stretchproof {
namespace {

/// The matrix as GLPK reads it: three arrays that start at index 1.
struct GlpkTriplets {
    std::vector<int> rows{0}, columns{0};
    std::vector<double> values{0};
};

/// GLPK's arithmetic breaks down on extreme values, and a proposal need not be exact.
double tamed(double value) { return std::abs(value) > 1e-30 ? std::clamp(value, -1e30, 1e30) : 0; }

void load_glpk(glp_prob* lp, const FloatProgram& program, const GlpkTriplets& matrix, const Basis& start) {
    const int rows = static_cast<int>(program.rows.size()), columns = static_cast<int>(program.objective.size());
    glp_set_obj_dir(lp, GLP_MAX);
    glp_add_rows(lp, rows);
    glp_add_cols(lp, columns);
    for (int i = 0; i < rows; ++i) glp_set_row_bnds(lp, i + 1, GLP_UP, 0, tamed(program.rows[i].bound));
    for (int j = 0; j < columns; ++j) {
        glp_set_col_bnds(lp, j + 1, GLP_LO, 0, 0);
        glp_set_obj_coef(lp, j + 1, tamed(program.objective[j]));
    }
    glp_load_matrix(lp, static_cast<int>(matrix.values.size()) - 1, matrix.rows.data(), matrix.columns.data(),
                    matrix.values.data());
    for (const int i : start.rows)
        if (i >= 0 && i < rows) glp_set_row_stat(lp, i + 1, GLP_NU);
    for (const int j : start.columns)
        if (j >= 0 && j < columns) glp_set_col_stat(lp, j + 1, GLP_BS);
}

/// Works in slices of a fixed number of pivots, so that the budget is seen and the path does not depend on the clock.
bool run_glpk(glp_prob* lp, const Budget* budget) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.it_lim = 200;
    int result = glp_simplex(lp, &options);
    if (result != 0 && result != GLP_EITLIM) {  // the starting basis is of no use
        glp_std_basis(lp);
        result = GLP_EITLIM;
    }
    // The cap on slices ends a cycle of degenerate pivots.
    for (int slices = 10 + glp_get_num_rows(lp) / 4; result == GLP_EITLIM && slices > 0; --slices) {
        if (budget != nullptr && budget->spent()) return false;
        result = glp_simplex(lp, &options);
    }
    return result == 0 && glp_get_status(lp) == GLP_OPT;
}

void read_glpk(glp_prob* lp, FloatSolution& solution) {
    solution.value = glp_get_obj_val(lp);
    for (int i = 0; i < glp_get_num_rows(lp); ++i) {
        if (glp_get_row_stat(lp, i + 1) != GLP_BS) solution.basis.rows.push_back(i);
        if (solution.optimal) solution.dual.push_back(glp_get_row_dual(lp, i + 1));
    }
    for (int j = 0; j < glp_get_num_cols(lp); ++j) {
        if (glp_get_col_stat(lp, j + 1) == GLP_BS) solution.basis.columns.push_back(j);
        if (solution.optimal) solution.primal.push_back(glp_get_col_prim(lp, j + 1));
    }
}

/// After an internal failure GLPK aborts the process unless a hook jumps away. No frame that the jump leaves holds an
/// object with a destructor. False after such a failure.
bool call_glpk(const FloatProgram& program, const GlpkTriplets& matrix, const Basis& start, const Budget* budget,
               FloatSolution& solution) {
    std::jmp_buf escape;
    if (setjmp(escape) != 0) return false;
    glp_error_hook([](void* target) { std::longjmp(*static_cast<std::jmp_buf*>(target), 1); }, &escape);
    glp_term_hook([](void* /*unused*/, const char* /*text*/) { return 1; }, nullptr);
    glp_prob* lp = glp_create_prob();
    load_glpk(lp, program, matrix, start);
    solution.optimal = run_glpk(lp, budget);
    read_glpk(lp, solution);
    glp_delete_prob(lp);
    glp_term_hook(nullptr, nullptr);
    glp_error_hook(nullptr, nullptr);
    return true;
}

}  // namespace

FloatSolution solve_in_floats(const FloatProgram& program, const Budget* budget, const Basis& start) {
    FloatSolution solution;
    if (program.rows.empty() || program.objective.empty()) return solution;
    GlpkTriplets matrix;
    for (std::size_t i = 0; i < program.rows.size(); ++i) {
        for (const auto& [column, coefficient] : program.rows[i].terms) {
            matrix.rows.push_back(static_cast<int>(i) + 1);
            matrix.columns.push_back(column + 1);
            matrix.values.push_back(tamed(coefficient));
        }
    }
    // GLPK keeps one environment for each thread. One that the embedding program made is left to it.
    const bool own_environment = glp_init_env() == 0;
    const bool survived = call_glpk(program, matrix, start, budget, solution);
    if (own_environment || !survived) glp_free_env();
    if (budget != nullptr) budget->check();
    return survived ? solution : FloatSolution();
}

}  // namespace stretchproof
