#include "trees/tree_sizes.hpp"

#include <algorithm>
#include <cmath>

#include "base/ceilings.hpp"
#include "math/algebraic.hpp"
#include "trees/tree_program.hpp"

namespace stretchproof {
namespace {

Rational simplest_fraction(double low, double high) {
    return rational_between(Rational::from_double(low), Rational::from_double(high));
}

/// Exact numbers that a tree whose value is about `value` may force, the most ambitious first. They are only
/// guesses: the exact program decides.
std::vector<Number> ratios_to_try(double value, const std::vector<Number>& speeds) {
    constexpr double error = 1e-10;
    std::vector<Number> guesses;
    if (const std::int64_t radicand = std::ranges::max(speeds, {}, &Number::radicand).radicand(); radicand != 0) {
        const double root = std::sqrt(static_cast<double>(radicand));
        for (int divisor = 1; divisor <= 300 && guesses.empty(); ++divisor)
            for (int b = -300; b <= 300; ++b)
                if (const double a = value * divisor - b * root; std::abs(a - std::round(a)) < error * divisor)
                    guesses.push_back((std::llround(a) + b * Number::sqrt(radicand)) / divisor);
    }
    guesses.emplace_back(simplest_fraction(value - error, value + error));
    guesses.emplace_back(simplest_fraction(value - 1e-7, value - 1e-8));
    return guesses;
}

std::optional<ExactTree> solve_tree(const TunedTree& tuned, const std::vector<Number>& speeds, const Number& ratio,
                                    const Budget& budget) {
    LinearSolution solution =
        solve(TreeProgram<LinearProgram, Number>(tuned.tree, speeds, ratio).program, &budget, tuned.basis);
    if (solution.status != LinearSolution::Status::optimal) return std::nullopt;
    solution.primal.resize(tuned.tree.size());
    ExactTree result{{tuned.tree, std::move(solution.primal)}, solution.value, std::move(solution.basis)};
    if (tuned.tree.rules().optimum_is_one()) return result;
    if (solution.value < 1) return std::nullopt;
    result.value = ratio;
    if (!tuned.tree.rules().scale_free) return result;
    Number longest;
    for (int node = 0; node < tuned.tree.size(); ++node)
        if (tuned.tree.needs_packing(node)) longest = std::max(longest, result.makespan(node, speeds));
    for (Number& size : result.sizes) size /= longest;
    return result;
}

bool fits_in_a_file(const Number& value) {
    return std::max(value.rational_part().bits(), value.root_part().bits()) < ceiling::digits;
}

}  // namespace

std::optional<ExactTree> exact_sizes(const TunedTree& tuned, const std::vector<Number>& speeds, const Budget& budget) {
    if (!(tuned.value > 1 && tuned.value < 1e5)) return std::nullopt;
    const bool linear = tuned.tree.rules().optimum_is_one();
    for (const Number& ratio : linear ? std::vector<Number>(1) : ratios_to_try(tuned.value, speeds))
        if (std::optional<ExactTree> result = solve_tree(tuned, speeds, ratio, budget); result && result->value > 1)
            return result;
    return std::nullopt;
}

void keep_if_better(const TunedTree& tuned, AdversaryCertificate& best, const Budget& budget) {
    const Machines machines = best.problem.machines;
    std::optional<ExactTree> exact = exact_sizes(tuned, machines.speeds(), budget);
    if (!exact || exact->value < best.ratio || !std::ranges::all_of(exact->sizes, fits_in_a_file)) return;
    inherit_packings(exact->tree);
    const SizedTree<Number> small = cut_at<Number>(*exact, exact->value, machines.speeds());
    if (exact->value > best.ratio || small.sizes.size() < best.nodes.size()) best = fold(small, machines, exact->value);
}

}  // namespace stretchproof
