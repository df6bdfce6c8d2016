// The linear program of a strategy tree, written once for floats, exact numbers and functions of the speed.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "trees/strategy_tree.hpp"

namespace stretchproof {

/// Column j is the size of node j's job, and the column after those is the gain, which is maximised.
///
/// With a known optimum the gain is the ratio: every path ends with a time of at least the gain, and every packing fits
/// within time 1.
///
/// Otherwise each packing's makespan T is a further column, and the condition time >= ratio·T is not linear. So `ratio`
/// is fixed, and each path ends with time >= ratio·T + (gain - 1)·scale: the tree forces `ratio` if the gain reaches 1.
/// Online, the first job has size 1. With a known total size, T is at least 1 and no path sends more than the total
/// speed.
template <class Program, class Field>
struct TreeProgram {
    /// Online, no makespan may pass this multiple of the first job.
    static constexpr int most_growth = 1'000'000;

    Program program;
    std::vector<int> packed_node;  ///< by row: the node whose packing it bounds, or -1

    /// `scales` is by node; if it is empty, all are 1.
    TreeProgram(const StrategyTree& tree, const std::vector<Field>& speeds, const Field& ratio,
                const std::vector<Field>& scales = {}) {
        const int gain = tree.size();
        const ModelRules model = tree.rules();
        const bool varies = !model.optimum_is_one();  // the optimum, from one packing to the next
        program.objective.resize(gain + 1);
        program.objective[gain] = 1;
        for (int node = 0; node < tree.size(); ++node) {
            const int makespan = static_cast<int>(program.objective.size());
            if (varies && tree.needs_packing(node)) {
                program.objective.emplace_back();
                model.scale_free ? add({makespan}, 1, most_growth) : add({makespan}, -1, -1);
            }
            if (model.optimum_may_pass_one && std::ranges::max(tree.nodes[node].next) == StrategyTree::reached)
                add(tree.path(node), 1, std::accumulate(speeds.begin(), speeds.end(), Field()));
            for (int i = 0; i < std::ssize(speeds); ++i) {
                if (tree.needs_packing(node)) {
                    add(tree.offline_jobs(node, i), 1, varies ? Field() : speeds[i], node);
                    if (varies) extend(makespan, -speeds[i]);
                }
                if (const int child = tree.nodes[node].next[i]; child != StrategyTree::reached) {
                    tie(tree.online_jobs(node, i), tree.online_jobs(node, tree.nodes[child].machine));
                    continue;
                }
                const Field weight = scales.empty() ? speeds[i] : speeds[i] * scales[node];
                add(tree.online_jobs(node, i), -1, varies ? weight : Field());
                extend(gain, weight);
                if (varies) extend(makespan, ratio * speeds[i]);
            }
        }
        if (!model.scale_free) return;
        add({0}, 1, 1);
        add({0}, -1, -1);
    }

    /// A new row, in which these columns have one coefficient.
    void add(const std::vector<int>& columns, const Field& coefficient, const Field& bound, int node = -1) {
        program.rows.push_back({{}, bound});
        packed_node.push_back(node);
        for (const int column : columns) extend(column, coefficient);
    }

  private:
    /// Machines that share a child keep equal loads. Both lists start with the job that is being placed.
    void tie(const std::vector<int>& one, const std::vector<int>& other) {
        if (one == other) return;
        for (const int sign : {1, -1}) {
            add({one.begin() + 1, one.end()}, sign, 0);
            for (std::size_t k = 1; k < other.size(); ++k) extend(other[k], -sign);
        }
    }

    void extend(int column, const Field& coefficient) { program.rows.back().terms.push_back({column, coefficient}); }
};

}  // namespace stretchproof
