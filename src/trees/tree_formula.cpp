#include "trees/tree_formula.hpp"

#include <algorithm>
#include <random>
#include <set>

#include "math/float_simplex.hpp"
#include "trees/ratio_guess.hpp"
#include "trees/symbolic_program.hpp"
#include "trees/tree_program.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {
namespace {

/// Most jobs of a tree have slack, so many bases are optimal, each on an interval of its own. This searches
/// for a wide one, by changing a second objective on the jobs that end the present interval.
class FormulaSearch {
  public:
    /// `guessed_ratio` matters only where the optimum varies.
    FormulaSearch(const StrategyTree& tree, const std::vector<Number>& speeds, Number target,
                  RationalFunction guessed_ratio, const Budget& budget)
        : tree_(tree), speeds_(speeds), target_(std::move(target)), budget_(budget) {
        blank_.model = tree.model;
        blank_.ratio = std::move(guessed_ratio);
        for (std::size_t i = 0; i + 1 < speeds.size(); ++i) blank_.fixed_speeds.push_back(speeds[i].rational());
        program_ = TreeProgram<SymbolicProgram, RationalFunction>(tree, blank_.speeds(), blank_.ratio).program;
    }

    std::optional<FormulaCertificate> widest(Basis basis) {
        consider(basis);
        const double speed = speeds_.back().to_double();
        std::vector<double> weights(tree_.size(), 1);
        for (int stale = 0, round = 0; stale < (best_ && tree_.size() <= 400 ? 40 : 4); ++round, ++stale) {
            const bool above = round % 2 == 0;
            std::vector<double> trial = weights;
            double probe = speed + (above ? 1e-5 : -1e-5);
            if (best_ && round >= 2) {
                for (const int column : best_->interval.blamed(above))
                    if (column < tree_.size() && random_() % 2 == 0) trial[column] = draw() * 4;
                const double end =
                    (above ? best_->formula.to.value_or(speeds_.back()) : best_->formula.from).to_double();
                if (random_() % 2 == 0) probe = end + (above ? 1e-5 : -1e-5);
            }
            const double before = best_ ? interval_width(best_->formula) : 0;
            if (const FloatSolution solution = propose(probe, trial, basis);
                solution.optimal && consider(solution.basis)) {
                weights = std::move(trial);
                basis = solution.basis;
                if (interval_width(best_->formula) > before) stale = 0;
            }
        }
        return best_ ? std::optional(best_->formula) : std::nullopt;
    }

  private:
    struct Found {
        FormulaCertificate formula;
        NarrowingInterval interval;
    };

    double draw() { return static_cast<double>(random_() % 2001) / 1000 - 1; }

    FloatSolution propose(double speed, const std::vector<double>& weights, const Basis& start) const {
        std::vector<double> speeds = TreeTuner(speeds_, budget_).speeds();
        speeds.back() = speed;
        const Rational at = Rational::from_double(speed), bottom = blank_.ratio.denominator()(at);
        const double ratio = bottom == 0 ? 0 : (blank_.ratio.numerator()(at) / bottom).to_double();
        FloatProgram program = TreeProgram<FloatProgram, double>(tree_, speeds, ratio).program;
        std::ranges::copy(weights, program.objective.begin());
        program.objective[tree_.size()] = 1e6;
        return solve_in_floats(program, &budget_, start);
    }

    std::optional<NarrowingInterval> feasible_speeds(const std::vector<RationalFunction>& values) const {
        NarrowingInterval interval(Interval::from_on(blank_.fixed_speeds.back()), speeds_.back());
        const ModelRules model = tree_.rules();
        if (!model.optimum_is_one() &&
            !(interval.require(values[tree_.size()] - 1, {}) && interval.require(blank_.ratio, {})))
            return std::nullopt;
        return program_.narrow(interval, values, model.scale_free, budget_) ? std::optional(interval) : std::nullopt;
    }

    /// True if the basis holds at the speed, on an interval at least as wide as the best so far.
    bool consider(const Basis& basis) {
        if (!tried_.emplace(basis.rows, basis.columns).second) return false;
        std::optional<std::vector<RationalFunction>> values = program_.vertex(basis, budget_);
        std::optional<NarrowingInterval> interval = values ? feasible_speeds(*values) : std::nullopt;
        if (!values || !interval) return false;
        FormulaCertificate formula = blank_;
        if (tree_.rules().optimum_is_one()) formula.ratio = (*values)[tree_.size()];
        formula.from = interval->from();
        formula.to = interval->to();
        if (formula.ratio.at(speeds_.back()) < target_) return false;
        if (best_ && interval_width(formula) < interval_width(best_->formula)) return false;
        values->resize(tree_.size());
        const auto [tree, sizes] = without_idle_nodes<RationalFunction>({tree_, std::move(*values)});
        for (int node = 0; node < tree.size(); ++node) {
            const StrategyTree::Packing& packing = tree.nodes[node].packing;
            formula.nodes.push_back({sizes[node], tree.nodes[node].next, {}});
            if (tree.needs_packing(node)) formula.nodes.back().packing.assign(packing.begin(), packing.end());
        }
        best_ = Found{std::move(formula), std::move(*interval)};
        return true;
    }

    const StrategyTree& tree_;
    const std::vector<Number>& speeds_;
    Number target_;
    const Budget& budget_;
    FormulaCertificate blank_;
    SymbolicProgram program_;
    std::optional<Found> best_;
    std::set<std::pair<std::vector<int>, std::vector<int>>> tried_;
    std::mt19937 random_{1};
};

}  // namespace

double interval_width(const FormulaCertificate& formula) {
    return (formula.to ? formula.to->to_double() : formula.from.to_double() + 1000) - formula.from.to_double();
}

std::optional<FormulaCertificate> formula_of(const TunedTree& tuned, const std::vector<Number>& speeds,
                                             const Budget& budget) {
    const std::optional<ExactTree> exact = exact_sizes(tuned, speeds, budget);
    if (!exact) return std::nullopt;
    if (tuned.tree.rules().optimum_is_one())
        return FormulaSearch(tuned.tree, speeds, exact->value, {}, budget).widest(exact->basis);
    for (const int side : {1, -1})
        for (const RationalFunction& ratio : guess_ratios(tuned, speeds, side, budget))
            if (auto formula = FormulaSearch(tuned.tree, speeds, exact->value, ratio, budget).widest(exact->basis))
                return formula;
    return std::nullopt;
}

}  // namespace stretchproof
