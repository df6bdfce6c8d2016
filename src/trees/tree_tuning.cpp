#include "trees/tree_tuning.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "base/budget.hpp"
#include "math/float_simplex.hpp"
#include "trees/tree_program.hpp"

namespace stretchproof {
namespace {

using FloatTreeProgram = TreeProgram<FloatProgram, double>;

/// Branch and bound for a packing of small makespan, largest job first. It gives up after a fixed number of steps, so
/// it is a heuristic; its first descent is the greedy packing.
class FloatPacker {
  public:
    FloatPacker(std::vector<double> jobs, const std::vector<double>& speeds, double below)
        : jobs_(std::move(jobs)),
          speeds_(speeds),
          order_(jobs_.size()),
          loads_(speeds.size()),
          current_(jobs_.size()),
          below_(below) {
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::stable_sort(order_, std::greater(), [&](int job) { return jobs_[job]; });
        place(0, std::accumulate(jobs_.begin(), jobs_.end(), 0.0), 0);
    }

    /// Empty if no packing with a makespan below the given one was found.
    const StrategyTree::Packing& best() const { return best_; }

  private:
    void place(std::size_t count, double volume_left, double makespan) {
        if (count == jobs_.size()) {
            best_ = current_;
            below_ = makespan * (1 - TreeTuner::noise);
            return;
        }
        double space = 0;  // on machines that can still take the smallest job
        for (std::size_t i = 0; i < speeds_.size(); ++i)
            if (const double gap = below_ * speeds_[i] - loads_[i]; gap >= jobs_[order_.back()]) space += gap;
        if (space < volume_left || --steps_left_ < 0) return;
        const double job = jobs_[order_[count]];
        std::vector<std::pair<double, std::size_t>> choices;
        for (std::size_t i = 0; i < speeds_.size(); ++i)
            if (i == 0 || speeds_[i] != speeds_[i - 1] || loads_[i] != loads_[i - 1])
                choices.emplace_back(std::max(makespan, (loads_[i] + job) / speeds_[i]), i);
        std::ranges::sort(choices);
        for (const auto& [time, i] : choices) {
            if (time >= below_) break;
            const double before = std::exchange(loads_[i], loads_[i] + job);
            current_[order_[count]] = static_cast<std::uint8_t>(i);
            place(count + 1, volume_left - job, time);
            loads_[i] = before;
        }
    }

    std::vector<double> jobs_;
    const std::vector<double>& speeds_;
    std::vector<int> order_;
    std::vector<double> loads_;
    StrategyTree::Packing current_, best_;
    double below_;
    int steps_left_ = 100'000;
};

void take_sizes(SizedTree<double>& strategy, const FloatSolution& solution) {
    for (int node = 0; node < strategy.tree.size(); ++node)
        strategy.sizes[node] = solution.primal[node] > TreeTuner::noise ? solution.primal[node] : 0;
}

/// A tree that comes from higher speeds may send more than these machines allow.
void shrink_to_total(SizedTree<double>& strategy, double total) {
    double most = total;
    for (int node = 0; node < strategy.tree.size(); ++node)
        most = std::max(most, strategy.total(strategy.tree.path(node)));
    for (double& size : strategy.sizes) size *= total / most;
}

}  // namespace

TreeTuner::TreeTuner(const std::vector<Number>& speeds, const Budget& budget) : budget_(budget) {
    for (const Number& speed : speeds) speeds_.push_back(speed.to_double());
}

/// True if the node now has a better packing.
bool TreeTuner::repack(SizedTree<double>& strategy, int node) const {
    budget_.check();
    std::vector<double> jobs;
    for (const int step : strategy.tree.path(node)) jobs.push_back(strategy.sizes[step]);
    StrategyTree::Packing& packing = strategy.tree.nodes[node].packing;
    const bool first = packing.empty();
    // A certificate's jobs mostly fit within time 1, which prunes far more than having no bound.
    StrategyTree::Packing found =
        FloatPacker(jobs, speeds_, first ? 1 + noise : strategy.makespan(node, speeds_) * (1 - noise)).best();
    if (found.empty() && first) found = FloatPacker(jobs, speeds_, HUGE_VAL).best();
    if (found.empty() && first) found.resize(jobs.size());  // sizes that a double cannot hold
    if (found.empty()) return false;
    packing = std::move(found);
    return true;
}

/// Where the optimum varies, each path's slack is measured against its present optimum, in the program's unit. This
/// makes the iteration in resized() that of Crouzeix, Ferland and Schaible, which converges superlinearly.
std::vector<double> TreeTuner::scales(const SizedTree<double>& strategy) const {
    std::vector<double> result;
    const ModelRules model = strategy.tree.rules();
    for (int node = 0; !model.optimum_is_one() && node < strategy.tree.size(); ++node)
        result.push_back(model.yardstick(strategy.makespan(node, speeds_)) /
                         (model.scale_free ? strategy.sizes[0] : 1));
    return result;
}

TunedTree TreeTuner::start(const SizedTree<Number>& strategy, const Number& ratio) const {
    SizedTree<double> rounded{strategy.tree, {}};
    for (const Number& size : strategy.sizes) rounded.sizes.push_back(size.to_double());
    for (int node = 0; node < rounded.tree.size(); ++node) repack(rounded, node);
    return resized({cut_at(std::move(rounded), ratio.to_double() - noise, speeds_)});
}

TunedTree TreeTuner::resized(TunedTree tuned) const {
    const ModelRules model = tuned.tree.rules();
    if (model.optimum_may_pass_one) shrink_to_total(tuned, std::accumulate(speeds_.begin(), speeds_.end(), 0.0));
    tuned.value = model.optimum_is_one() ? 0 : tuned.ratio(speeds_);
    for (int round = 0; round < (model.optimum_is_one() ? 1 : 40); ++round) {
        const FloatSolution solution = solve_in_floats(
            FloatTreeProgram(tuned.tree, speeds_, tuned.value, scales(tuned)).program, &budget_, tuned.basis);
        if (!solution.optimal) break;
        TunedTree next = tuned;
        take_sizes(next, solution);
        next.basis = solution.basis;
        next.value = next.ratio(speeds_);
        if (!(next.value > tuned.value + noise / 1000)) break;
        tuned = std::move(next);
    }
    return tuned;
}

/// Asks for more than the tree can force, and lets packings overflow at a price. Those that overflow are replaced by
/// the best for the new sizes; where none is better the price rises, which moves the overflow to other paths.
std::optional<TunedTree> TreeTuner::overshoot(const TunedTree& tuned, double margin, unsigned seed) const {
    const int count = tuned.tree.size();
    std::mt19937 random(seed);
    std::vector<double> prices(count);
    for (double& price : prices) price = 1 + static_cast<double>(random() % 1024) / 256;
    TunedTree trial = tuned;
    Basis basis = tuned.basis;
    for (int step = 0; step < 5; ++step) {
        FloatTreeProgram elastic(trial.tree, speeds_, tuned.value, scales(tuned));
        FloatProgram& program = elastic.program;
        const int overflow = static_cast<int>(program.objective.size());
        program.objective[count] = 0;
        for (const double price : prices) program.objective.push_back(-price);
        for (std::size_t row = 0; row < program.rows.size(); ++row)
            if (const int node = elastic.packed_node[row]; node >= 0)
                program.rows[row].terms.emplace_back(overflow + node, -1);
        elastic.add({count}, -1, -(tuned.tree.rules().optimum_is_one() ? tuned.value : 1) - margin);
        const FloatSolution solution = solve_in_floats(program, &budget_, basis);
        if (!solution.optimal) break;
        basis = solution.basis;
        take_sizes(trial, solution);
        bool changed = false;
        for (int node = 0; node < count; ++node) {
            if (solution.primal[overflow + node] <= noise) continue;
            if (repack(trial, node)) {
                changed = true;
            } else {
                prices[node] *= 4;
            }
        }
        if (!changed) continue;
        if (TunedTree result = resized(trial); result.value > tuned.value + noise) return result;
    }
    return std::nullopt;
}

std::optional<TunedTree> TreeTuner::improved(const TunedTree& tuned, int attempts) const {
    constexpr std::array margins{1e-4, 1e-3, 4e-3};
    for (int attempt = 0; attempt < attempts; ++attempt)
        if (std::optional<TunedTree> better = overshoot(tuned, margins[attempt % margins.size()], attempt))
            return better;
    // A job of size zero leaves the adversary the choice of a subtree, and the other subtrees' rows fall away.
    if (std::ranges::count(tuned.sizes, 0.0) == 0) return std::nullopt;
    TunedTree smaller = resized({without_idle_nodes<double>(tuned)});
    if (smaller.value > tuned.value + noise) return smaller;
    return std::nullopt;
}

}  // namespace stretchproof
