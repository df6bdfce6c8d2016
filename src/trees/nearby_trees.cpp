#include "trees/nearby_trees.hpp"

#include "grid/search/prove.hpp"
#include "stretchproof/error.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {
namespace {

constexpr int nearby_grid = 100;

/// About the best small tree on the grid, by bisection around `guess`.
std::optional<AdversaryCertificate> best_tree_near(const Problem& problem, const Rational& guess,
                                                   const Budget& budget) {
    Limits limits = budget.rest();
    limits.threads = 1;
    std::optional<AdversaryCertificate> best;
    Rational ratio = guess;
    for (Rational step(1, 64); step > Rational(1, 8192); step /= 2) {
        auto tree = find_adversary(problem, ratio, nearby_grid, {JobOrder::Kind::largest_first}, limits);
        ratio += tree ? step : -step;
        if (tree) best = std::move(tree);
    }
    return best;
}

}  // namespace

AdversaryCertificate best_of_nearby_speeds(const AdversaryCertificate& certificate, const Budget& budget) {
    AdversaryCertificate best = certificate;
    const Machines& machines = certificate.problem.machines;
    // The grid's tables grow with the speed.
    const ModelSpec model = certificate.problem.spec();
    if (machines.count() != 2 || rules_of(model).scale_free || machines.fastest() > 4) return best;
    const TreeTuner here(machines.speeds(), budget);
    try {
        for (const int offset : {-12, -7, -4, -2, -1, 0, 1, 3, 6}) {
            const Rational speed = ((machines.fastest() * nearby_grid).floor() + offset) / nearby_grid;
            if (speed < 1) continue;
            const auto tree =
                best_tree_near(Problem::of(Machines::pair(speed), model), (best.ratio * 1024).floor() / 1024, budget);
            const auto unfolded = tree ? unfold(*tree, true) : std::nullopt;
            if (!tree || !unfolded) continue;
            const TunedTree moved = here.resized(TreeTuner({1, speed}, budget).start(*unfolded, tree->ratio));
            for (std::optional<TunedTree> tuned = moved; tuned; tuned = here.improved(*tuned, 3))
                if (tuned->value > best.ratio.to_double() + TreeTuner::noise) keep_if_better(*tuned, best, budget);
        }
    } catch (const Stopped&) {
        return best;
    } catch (const TooLarge&) {  // for the memory limit
        return best;
    }
    return best;
}

}  // namespace stretchproof
