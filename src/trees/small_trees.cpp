#include "trees/small_trees.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <functional>

#include "base/ceilings.hpp"
#include "base/parallel.hpp"
#include "grid/search/prove.hpp"
#include "stretchproof/error.hpp"
#include "trees/nearby_trees.hpp"
#include "trees/polish.hpp"
#include "trees/tree_formula.hpp"

namespace stretchproof {
namespace {

/// The coarsest grid that holds all jobs; 0 if there is none within the limit.
int grid_of(const AdversaryCertificate& certificate) {
    Rational grid = 1;
    for (const AdversaryCertificate::Node& node : certificate.nodes) {
        if (!node.job.is_rational()) return 0;
        if (grid = lcm(grid, node.job.rational().denominator()); grid > ceiling::grid) return 0;
    }
    return static_cast<int>(grid.to_int64());
}

/// Other trees are a bonus, so each search has a few seconds; more if the given tree is too large to be used.
std::optional<AdversaryCertificate> variation_of(const AdversaryCertificate& certificate, int seed, bool needed,
                                                 const Budget& budget) {
    const int grid = grid_of(certificate);
    if (grid == 0) return std::nullopt;
    Limits limits = budget.rest(needed ? 60 : 2);
    limits.threads = 1;
    try {
        return find_adversary(certificate.problem, certificate.ratio, grid,
                              {JobOrder::Kind::largest_first, static_cast<std::uint64_t>(seed)}, limits);
    } catch (const TooLarge&) {
        return std::nullopt;
    } catch (const Stopped&) {
        return std::nullopt;
    }
}

bool fits_polish(const AdversaryCertificate& certificate) { return unfold(certificate).has_value(); }

/// The given tree and its variations, polished, the best first.
std::vector<AdversaryCertificate> polished_trees(const AdversaryCertificate& certificate, int variations,
                                                 const Budget& budget) {
    const bool too_large = !fits_polish(certificate);
    std::vector<std::optional<AdversaryCertificate>> found(variations + 1);
    std::atomic<bool> fruitless = false;  // one search that finds nothing usable speaks for the rest
    parallel_for(budget.threads(), found.size(), [&](std::size_t k, int /*worker*/) {
        if (k > 0 && (fruitless || budget.spent())) return;
        const auto tree = k == 0 ? certificate : variation_of(certificate, static_cast<int>(k) - 1, too_large, budget);
        if (tree && fits_polish(*tree)) found[k] = polish(*tree, budget);
        if (k > 0 && !found[k]) fruitless = true;
    });
    if (variations > 0)
        if (AdversaryCertificate nearby = best_of_nearby_speeds(certificate, budget); nearby.ratio > certificate.ratio)
            found.emplace_back(std::move(nearby));
    std::vector<AdversaryCertificate> trees;
    for (std::optional<AdversaryCertificate>& tree : found)
        if (tree) trees.push_back(std::move(*tree));
    std::ranges::stable_sort(trees, [](const auto& a, const auto& b) {
        return a.ratio != b.ratio ? a.ratio > b.ratio : a.nodes.size() < b.nodes.size();
    });
    return trees;
}

std::optional<FormulaCertificate> formula_for(const AdversaryCertificate& certificate, const Budget& budget) {
    const std::vector<Number>& speeds = certificate.problem.machines.speeds();
    const auto unfolded = unfold(certificate, true);
    if (!unfolded) return std::nullopt;
    try {
        const TreeTuner tuner(speeds, budget);
        TunedTree tuned = tuner.start(*unfolded, certificate.ratio);
        while (std::optional<TunedTree> better = tuner.improved(tuned, 0)) tuned = std::move(*better);
        return formula_of(tuned, speeds, budget);
    } catch (const Stopped&) {
        return std::nullopt;
    }
}

std::optional<FormulaCertificate> best_formula(const std::vector<AdversaryCertificate>& trees, const Budget& budget) {
    std::vector<std::optional<FormulaCertificate>> found(trees.size());
    parallel_for(budget.threads(), trees.size(), [&](std::size_t k, int /*worker*/) {
        if (trees[k].ratio == trees[0].ratio) found[k] = formula_for(trees[k], budget);
    });
    return *std::ranges::max_element(found, {}, [&](const std::optional<FormulaCertificate>& formula) {
        return formula ? std::pair(formula->ratio.at(trees[0].problem.machines.fastest()), interval_width(*formula))
                       : std::pair(Number(), 0.0);
    });
}

}  // namespace

Polished polish_with_variations(const AdversaryCertificate& certificate, int variations, bool with_formula,
                                const Budget& budget) {
    const std::vector<Number>& speeds = certificate.problem.machines.speeds();
    if (with_formula &&
        (speeds.size() < 2 || !std::all_of(speeds.begin(), speeds.end() - 1, std::mem_fn(&Number::is_rational))))
        throw InputError("a formula needs at least two machines, with rational speeds except for the fastest");
    const std::vector<AdversaryCertificate> trees = polished_trees(certificate, variations, budget);
    if (trees.empty() && !budget.spent())
        throw TooLarge(fmt::format(
            "as a tree the strategy is past the limit of {} nodes or {} jobs on a path, and no smaller one was found",
            most_polish_nodes, most_polish_depth));
    if (trees.empty()) return {certificate};
    Polished result{trees[0], with_formula ? best_formula(trees, budget) : std::nullopt,
                    static_cast<int>(trees.size())};
    if (with_formula && !result.formula && !budget.spent())
        throw InputError(
            fmt::format("no formula was found. One needs a ratio above 1, a tree of at most {} nodes when equal "
                        "machines are told apart, and "
                        "without a known optimum a ratio that is a quotient of polynomials of degree at most 2",
                        most_polish_nodes));
    return result;
}

}  // namespace stretchproof
