#include "gridless/speed_bracket.hpp"

#include <bit>
#include <cmath>
#include <mutex>

#include "base/parallel.hpp"
#include "gridless/proof.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// The sequence 1, 1, 2, 1, 1, 2, 4, 1, ... of Luby, Sinclair and Zuckerman, for restarts whose best length is unknown.
std::int64_t luby(std::uint64_t index) {
    while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
    return static_cast<std::int64_t>(index + 1) / 2;
}

/// Just below the upper end, the holes are narrow and lead straight to what matters, so most tries are there. Only a
/// try just above the lower end is sure to close the bracket if that end is right.
double next_target(const SpeedBracket& bracket, gridless::Solver& solver) {
    constexpr double margin = 2e-8;
    const double low = bracket.low(), high = bracket.high(), width = high - low, kind = solver.uniform();
    if (width < 3 * margin) return low + width / 2;
    if (kind < 0.15) return low + margin;
    if (kind < 0.5) return low + width * (0.2 + 0.6 * solver.uniform());
    return high - std::max(margin, width * std::pow(10, -0.5 - 2 * solver.uniform()));
}

/// With sizes in units of the optimum.
SizedTree<Number> tree_of(const gridless::LossPtr& loss, double spare) {
    SizedTree<Number> strategy{{Model::known_opt, {{}}}, {}};
    for (std::vector<gridless::LossPtr> losses{loss}; strategy.sizes.size() < losses.size();) {
        const int node = static_cast<int>(strategy.sizes.size());
        const gridless::Loss step = first_step(*losses[node]);
        strategy.sizes.emplace_back(Rational::from_double(step.job * spare));
        for (const int machine : {0, 1}) {
            strategy.tree.nodes[node].next.push_back(step.next[machine] ? strategy.tree.size() : StrategyTree::reached);
            if (!step.next[machine]) continue;
            losses.push_back(step.next[machine]);
            strategy.tree.nodes.push_back({node, machine});
        }
    }
    return strategy;
}

/// One try. False if it gained nothing.
bool try_once(SpeedBracket& bracket, gridless::Solver& solver, std::int64_t effort, const Budget& budget) {
    const double speed = bracket.speed().to_double(), ratio = next_target(bracket, solver);
    const double width = bracket.high() - bracket.low();
    solver.adopt(bracket.root());
    const gridless::Outcome outcome = solver.attempt(gridless::Situation::start(speed, ratio), effort, budget);
    if (outcome.lesson) bracket.offer(outcome.lesson);
    if (outcome.loss && outcome.loss->nodes <= most_polish_nodes) {
        const TreeTuner tuner({1, bracket.speed()}, budget);
        bracket.offer(tuner.start(tree_of(outcome.loss, (ratio - 1) * (1 + speed)), Rational::from_double(ratio)),
                      budget);
    }
    return bracket.high() - bracket.low() < width;
}

}  // namespace

SpeedBracket::SpeedBracket(const Number& speed) : speed_(std::min<Number>(speed, fastest)) {
    for (const gridless::LessonPtr& lesson : gridless::first_lessons()) offer(lesson);
}

void SpeedBracket::offer(const gridless::LessonPtr& root) {
    if (const double ratio = rough_ratio(*root, speed_.to_double()); ratio < high_ - 1e-13) {
        root_ = root;
        high_ = ratio;
    }
}

void SpeedBracket::offer(const SpeedBracket& other) {
    offer(other.root_);
    if (other.low() > low()) tree_ = other.tree_;
}

void SpeedBracket::offer(const TunedTree& tree, const Budget& budget) {
    const TreeTuner tuner({1, speed_}, budget);
    TunedTree tuned = tuner.resized(tree);
    while (std::optional<TunedTree> better = tuner.improved(tuned, 0)) tuned = std::move(*better);
    if (tuned.value > low() + 1e-12) tree_ = std::make_shared<const TunedTree>(std::move(tuned));
}

std::vector<gridless::Solver> seeded_solvers(int threads, std::uint64_t seed, int rank) {
    const std::uint64_t first = seed * 0x9E3779B97F4A7C15U + (static_cast<std::uint64_t>(rank) << 32);
    std::vector<gridless::Solver> solvers;
    solvers.reserve(threads);
    for (int thread = 0; thread < threads; ++thread) solvers.emplace_back(first + thread);
    return solvers;
}

void narrow(SpeedBracket& bracket, std::span<gridless::Solver> solvers, std::int64_t effort, const Budget& budget) {
    std::mutex mutex;
    const SpeedBracket start = bracket;
    run_workers(static_cast<int>(solvers.size()), [&](int worker) {
        gridless::Solver& solver = solvers[worker];
        SpeedBracket own = start;
        const auto share = [&] {
            const std::scoped_lock lock(mutex);
            bracket.offer(own);
            own = bracket;
            return own.closed();
        };
        try {
            const std::int64_t end = solver.effort_spent() + effort;
            for (std::uint64_t failures = 0; !share() && solver.effort_spent() < end;)
                failures += try_once(own, solver, 500 * luby(failures + 1), budget) ? 0 : 1;
        } catch (const Stopped&) {
            share();
        }
    });
}

TunedTree tree_of(const FormulaCertificate& formula) {
    const Number speed =
        formula.to && *formula.to == formula.from
            ? Rational::from_double(formula.from.to_double())
            : rational_between(formula.from, formula.to.value_or(Rational::from_double(formula.from.to_double() + 1)));
    TunedTree tuned;
    tuned.tree.nodes.resize(formula.nodes.size());
    for (int node = 0; node < tuned.tree.size(); ++node) {
        const FormulaCertificate::Node& written = formula.nodes[node];
        tuned.sizes.push_back(written.job.at(speed).to_double());
        tuned.tree.nodes[node].next = written.next;
        tuned.tree.nodes[node].packing.assign(written.packing.begin(), written.packing.end());
        for (const int machine : {0, 1})
            if (const int child = written.next[machine]; child != StrategyTree::reached)
                tuned.tree.nodes[child] = {node, machine};
    }
    inherit_packings(tuned.tree);
    return tuned;
}

}  // namespace stretchproof
