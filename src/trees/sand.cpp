#include "trees/sand.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>

#include "math/float_simplex.hpp"
#include "trees/symbolic_program.hpp"

namespace stretchproof {
namespace {

constexpr int reached = StrategyTree::reached;

/// A tree in which one node sends sand. That node's entry in a packing means nothing.
struct SandTree {
    StrategyTree tree;
    int sand = 0;

    /// In place of the run of jobs from `first` to `last`, which go to `machine`. If the other machine gets its sand,
    /// play goes on as it did when that machine got the job of `exit`.
    SandTree(const StrategyTree& old, int first, int last, int exit, int machine) {
        const std::size_t depth = old.path(first).size();
        const std::function<int(int, int, int, std::size_t)> copy = [&](int node, int parent, int via,
                                                                        std::size_t dropped) {
            if (node == reached) return reached;
            const int index = tree.size();
            tree.nodes.push_back({parent, via, {reached, reached}, old.nodes[node].packing});
            StrategyTree::Packing& packing = tree.nodes.back().packing;
            if (packing.size() > depth + dropped)
                packing.erase(packing.begin() + depth, packing.begin() + depth + dropped);
            if (node == first) sand = index;
            for (const int i : {0, 1}) {
                const int source = node != first ? node : i == machine ? last : exit;
                const int child = copy(old.nodes[source].next[i], index, i,
                                       node != first ? dropped : old.path(source).size() - depth);
                tree.nodes[index].next[i] = child;
            }
            return index;
        };
        copy(0, -1, -1, 0);
    }

    /// The machine that has got all its sand on the way to this node, or -1.
    int filled(int node) const {
        while (node > 0 && tree.nodes[node].parent != sand) node = tree.nodes[node].parent;
        return tree.nodes[node].machine;
    }

    /// Column j is node j's job, or machine 1's sand. Column size() + j is that job when the other machine has got all
    /// its sand too, or machine 2's sand. The last column is the ratio.
    int amount_column(int machine) const { return sand + machine * tree.size(); }

    template <class Program, class Field>
    Program program(const Field& speed) const {
        const int gain = 2 * tree.size();
        const std::array speeds{Field(1), speed};
        Program result;
        result.objective.resize(gain + 1);
        result.objective[gain] = 1;
        for (int node = 0; node < tree.size(); ++node) {
            const int first = filled(node);
            for (int full = 0; full <= (first < 0 ? 0 : 1); ++full) {
                const auto add = [&](const std::vector<int>& jobs, const std::vector<int>& sand_on, int sign,
                                     const Field& bound) {
                    result.rows.push_back({{}, bound});
                    for (const int job : jobs)
                        if (job != sand)
                            result.rows.back().terms.push_back(
                                {job + (filled(job) < 0 ? 0 : full * tree.size()), sign});
                    for (const int i : sand_on)
                        if (first == i || full == 1) result.rows.back().terms.push_back({amount_column(i), sign});
                };
                if (first >= 0 && tree.needs_packing(node)) add(tree.path(node), {0, 1}, 1, speed + 1);
                for (const int i : {0, 1}) {
                    if (tree.needs_packing(node)) add(tree.offline_jobs(node, i), {}, 1, speeds[i]);
                    if (tree.nodes[node].next[i] != reached) continue;
                    add(tree.online_jobs(node, i), {i}, -1, Field());
                    result.rows.back().terms.push_back({gain, speeds[i]});
                }
            }
        }
        return result;
    }

    std::vector<FormulaCertificate::Node> nodes(const std::vector<RationalFunction>& values) const {
        std::vector<FormulaCertificate::Node> result;
        for (int node = 0; node < tree.size(); ++node) {
            result.push_back({node == sand ? 0 : values[node], tree.nodes[node].next, {}});
            if (node == sand) result.back().sand = {values[amount_column(0)], values[amount_column(1)]};
            if (filled(node) >= 0 && values[node + tree.size()] != values[node])
                result.back().job_at_full = values[node + tree.size()];
            const std::vector<int> path = tree.path(node);
            for (std::size_t depth = 0; depth < path.size() && tree.needs_packing(node); ++depth)
                if (path[depth] != sand) result.back().packing.push_back(tree.nodes[node].packing[depth]);
        }
        return result;
    }
};

/// For every run of small jobs on one machine, and every part of it whose jobs are about equal: its last two possible
/// ends, and its first and last exit. Large trees are left out, since each takes a linear program.
std::vector<SandTree> sand_trees(const TunedTree& tuned) {
    const StrategyTree& tree = tuned.tree;
    std::set<std::array<int, 4>> choices;
    for (const double spread : {1.3, HUGE_VAL})
        for (const int machine : {0, 1}) {
            std::vector<bool> in_a_run(tree.size());
            for (int first = 0; first < tree.size(); ++first) {
                const auto goes_on = [&](int node) {
                    const auto [least, most] = std::minmax(tuned.sizes[first], tuned.sizes[node]);
                    return most < 0.3 && most <= least * spread && std::ranges::min(tree.nodes[node].next) != reached;
                };
                std::vector<int> run;
                for (int node = first; !in_a_run[node] && goes_on(node); node = tree.nodes[node].next[machine]) {
                    run.push_back(node);
                    in_a_run[node] = true;
                }
                if (run.size() < (tree.size() <= 80 ? 2 : 3)) continue;
                for (const int last : {run.back(), run.rbegin()[1]})
                    for (const int exit : {first, last}) choices.insert({first, last, exit, machine});
            }
        }
    std::vector<SandTree> trees;
    for (const auto& [first, last, exit, machine] : choices)
        if (SandTree one(tree, first, last, exit, machine); one.tree.size() <= 250) trees.push_back(std::move(one));
    return trees;
}

}  // namespace

std::optional<FormulaCertificate> with_sand(const TunedTree& tuned, const Number& speed, double to_beat,
                                            const Budget& budget) {
    // Far out, floats cannot tell the ratio from 1. A basis from there is likely to hold for all larger speeds.
    const Number near = std::min<Number>(speed, 1'000);
    const std::vector<SandTree> trees = sand_trees(tuned);
    const SandTree* best = nullptr;
    FloatSolution solution;
    solution.value = to_beat;
    for (const SandTree& tree : trees)
        if (FloatSolution found = solve_in_floats(tree.program<FloatProgram>(near.to_double()), &budget);
            found.optimal && found.value > solution.value + 1e-11) {
            solution = std::move(found);
            best = &tree;
        }
    if (best == nullptr) return std::nullopt;
    const auto program = best->program<SymbolicProgram>(RationalFunction::variable());
    const auto values =
        program.vertex(solve(best->program<LinearProgram>(near), &budget, solution.basis).basis, budget);
    NarrowingInterval interval(Interval::from_on(1), speed);
    if (!values || !program.narrow(interval, *values, false, budget)) return std::nullopt;
    return FormulaCertificate{Model::known_opt, {1},           values->back(),
                              interval.from(),  interval.to(), best->nodes(*values)};
}

std::optional<SizedTree<Number>> without_sand(const FormulaCertificate& formula, const Number& speed) {
    SizedTree<Number> result;
    const auto add = [&](int parent, int machine, const Number& size) {
        if (parent >= 0) result.tree.nodes[parent].next[machine] = result.tree.size();
        result.tree.nodes.push_back({parent, machine, {reached, reached}});
        result.sizes.push_back(size);
        return result.tree.size() - 1;
    };
    // `share` is the part of its sand that the other machine has got.
    const std::function<bool(int, int, int, const Number&)> copy = [&](int node, int parent, int machine,
                                                                       const Number& share) {
        if (node == reached) return true;
        const FormulaCertificate::Node& source = formula.nodes[node];
        if (source.sand.empty()) {
            const Number size = source.job.at(speed), at_full = source.job_at_full.value_or(source.job).at(speed);
            const int index = add(parent, machine, size + (at_full - size) * share);
            return copy(source.next[0], index, 0, share) && copy(source.next[1], index, 1, share);
        }
        const int along = source.sand[0].at(speed) > source.sand[1].at(speed) ? 0 : 1;
        const Number total = source.sand[along].at(speed), grain = source.sand[1 - along].at(speed);
        if (total >= grain * 2'000) return false;
        for (Number sent; sent < total; sent += grain, machine = along) {
            parent = add(parent, machine, grain);
            if (!copy(source.next[1 - along], parent, 1 - along, sent / total)) return false;
        }
        return copy(source.next[along], parent, along, 0);
    };
    return copy(0, -1, -1, 0) ? std::optional(without_idle_nodes(result)) : std::nullopt;
}

}  // namespace stretchproof
