#include "math/linear_program.hpp"

#include <atomic>
#include <random>

#include "base/parallel.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

using LinearStatus = LinearSolution::Status;

/// Checks what LinearSolution promises, from the definitions.
bool keeps_promise(const LinearProgram& program, const LinearSolution& solution) {
    const bool has_point = solution.status != LinearStatus::infeasible;
    const bool has_dual = solution.status != LinearStatus::unbounded;
    std::vector<Number> weighted(program.objective.size());
    Number bound, value;
    for (std::size_t i = 0; i < program.rows.size(); ++i) {
        const Number weight = has_dual ? solution.dual[i] : 0;
        Number sum;
        for (const LinearProgram::Term& term : program.rows[i].terms) {
            if (has_point) sum += term.coefficient * solution.primal[term.column];
            weighted[term.column] += weight * term.coefficient;
        }
        if (weight < 0 || (has_point && sum > program.rows[i].bound)) return false;
        bound += weight * program.rows[i].bound;
    }
    for (std::size_t j = 0; j < weighted.size(); ++j) {
        if (has_point && solution.primal[j] < 0) return false;
        if (has_dual && weighted[j] < (has_point ? program.objective[j] : 0)) return false;
        if (has_point) value += program.objective[j] * solution.primal[j];
    }
    return !has_dual || (has_point ? value == bound && value == solution.value : bound < 0);
}

LinearProgram random_program(unsigned seed) {
    std::mt19937 random(seed);
    const auto entry = [&] {  // near-ties that doubles cannot see, and sometimes a square root
        const Number nudge = seed % 3 == 0 ? num("1e-25") : seed % 3 == 1 ? num("sqrt(2)") : 0;
        return static_cast<int>(random() % 7) - 2 + nudge * (static_cast<int>(random() % 3) - 1);
    };
    LinearProgram program;
    for (unsigned j = random() % 6; j > 0; --j) program.objective.push_back(entry());
    program.rows.resize(random() % 8);
    for (LinearProgram::Row& row : program.rows) {
        row.bound = entry();
        for (std::size_t k = 0; k < program.objective.size(); ++k)
            row.terms.push_back({static_cast<int>(random() % program.objective.size()), entry()});
    }
    return program;
}

}  // namespace

TEST_CASE("a linear program is solved exactly, with its basis") {
    const LinearSolution solution = solve({{1, 1}, {{{{0, 3}, {1, 1}}, 1}, {{{0, 1}}, 9}, {{{0, 1}, {1, 5}}, 1}}});
    CHECK(solution.value == num("3/7"));
    CHECK(solution.basis.rows == std::vector{0, 2});
    CHECK(solution.basis.columns == std::vector{0, 1});
}

TEST_CASE("differences too small or values too large for doubles still decide") {
    CHECK(solve({{1}, {{{{0, 1}}, 1}, {{{0, -1}}, num("-1-1e-40")}}}).status == LinearStatus::infeasible);
    CHECK(solve({{1}, {{{{0, num("1e-500")}}, num("1e500")}}}).value == num("1e1000"));
}

TEST_CASE("every answer carries its proof, on several threads at once") {
    std::atomic<int> broken = 0, optimal = 0, infeasible = 0, unbounded = 0;
    parallel_for(4, 600, [&](std::size_t seed, int /*worker*/) {
        const LinearProgram program = random_program(seed);
        const LinearSolution fast = solve(program), slow = solve_by_exact_pivots(program);
        if (!keeps_promise(program, fast) || !keeps_promise(program, slow)) ++broken;
        if (fast.status != slow.status || fast.value != slow.value) ++broken;
        ++(fast.status == LinearStatus::optimal      ? optimal
           : fast.status == LinearStatus::infeasible ? infeasible
                                                     : unbounded);
    });
    CHECK(broken == 0);
    CHECK(std::min({optimal.load(), infeasible.load(), unbounded.load()}) > 50);
}

}  // namespace stretchproof::test
