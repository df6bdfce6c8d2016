// An adversary's strategy as a tree whose job sizes may change. docs/method/polish.md explains its use.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/adversary.hpp"
#include "problem/model.hpp"

namespace stretchproof {

/// Unlike in a certificate, machines of equal speed keep their identity, because their order depends on the sizes.
struct StrategyTree {
    static constexpr int reached = AdversaryCertificate::reached;
    /// The offline machine of each job on the path to a node, the node's own job last.
    using Packing = std::vector<std::uint8_t>;

    struct Node {
        int parent = -1;
        int machine = -1;  ///< where the parent's job went
        /// By machine: a later node, or `reached`. Machines of equal speed may share a child; their loads must then
        /// stay equal.
        std::vector<int> next{};
        Packing packing{};
    };

    ModelSpec model = Model::known_opt;
    std::vector<Node> nodes{};

    int size() const { return static_cast<int>(nodes.size()); }
    ModelRules rules() const { return rules_of(model); }
    /// The nodes from the root to `node`.
    std::vector<int> path(int node) const;
    /// The nodes whose jobs are on `machine` once the job of `node` has gone there.
    std::vector<int> online_jobs(int node, int machine) const;
    /// The nodes whose jobs are on `machine` in the packing of `node`.
    std::vector<int> offline_jobs(int node, int machine) const;
    /// With a known optimum only the last node of a path needs a packing; otherwise so does any where the game can end.
    bool needs_packing(int node) const;
};

/// A tree with a size for each node's job. Size is double, Number or RationalFunction.
template <class Size>
struct SizedTree {
    StrategyTree tree;
    std::vector<Size> sizes;

    Size total(const std::vector<int>& jobs) const {
        Size sum{};
        for (const int job : jobs) sum += sizes[job];
        return sum;
    }

    /// The makespan of the node's packing.
    Size makespan(int node, const std::vector<Size>& speeds) const {
        Size most{};
        for (int i = 0; i < std::ssize(speeds); ++i)
            if (Size time = total(tree.offline_jobs(node, i)) / speeds[i]; time > most) most = time;
        return most;
    }

    /// The ratio that placing the node's job on `machine` shows.
    Size ratio_at(int node, int machine, const std::vector<Size>& speeds) const {
        const Size time = total(tree.online_jobs(node, machine)) / speeds[machine];
        return tree.rules().optimum_is_one() || time == Size{} ? time
                                                               : time / tree.rules().yardstick(makespan(node, speeds));
    }

    /// The least ratio at which a path ends.
    Size ratio(const std::vector<Size>& speeds) const {
        std::optional<Size> least;
        for (int node = 0; node < tree.size(); ++node)
            for (int i = 0; i < std::ssize(speeds); ++i)
                if (tree.nodes[node].next[i] == StrategyTree::reached)
                    if (Size here = ratio_at(node, i, speeds); !least || here < *least) least = here;
        return least.value_or(Size{});
    }
};

/// The limits on a strategy once it is unfolded into a tree: nodes, and jobs on one path.
inline constexpr int most_polish_nodes = 3'000;
inline constexpr int most_polish_depth = 200;

/// The tree of a valid certificate, without packings; nothing if it is past the limits. With `last_apart`, the last
/// machine shares no child, so that its speed may change.
std::optional<SizedTree<Number>> unfold(const AdversaryCertificate& certificate, bool last_apart = false);
/// The certificate of a tree whose sizes are positive.
AdversaryCertificate fold(const SizedTree<Number>& strategy, const Machines& machines, const Number& ratio);

/// Gives each node that needs no packing the start of a child's packing.
void inherit_packings(StrategyTree& tree);

/// A copy in which each node in `skipped` is replaced by its smallest subtree, if it has one.
/// `origin` receives the old index of each node.
StrategyTree rebuilt(const StrategyTree& tree, const std::vector<bool>& skipped, std::vector<int>& origin);

/// Drops the nodes that can no longer be reached, and the jobs of size zero. An adversary can pretend to send such a
/// job and choose its machine itself, so the ratio is kept.
template <class Size>
SizedTree<Size> without_idle_nodes(const SizedTree<Size>& strategy) {
    std::vector<bool> skipped;
    for (const Size& size : strategy.sizes) skipped.push_back(size == Size{});
    std::vector<int> origin;
    SizedTree<Size> result{rebuilt(strategy.tree, skipped, origin), {}};
    for (const int node : origin) result.sizes.push_back(strategy.sizes[node]);
    return result;
}

/// Ends each path as soon as it shows `ratio`. Every node must have a packing.
template <class Size>
SizedTree<Size> cut_at(SizedTree<Size> strategy, const Size& ratio, const std::vector<Size>& speeds) {
    for (int node = 0; node < strategy.tree.size(); ++node)
        for (int i = 0; i < std::ssize(speeds); ++i)
            if (int& next = strategy.tree.nodes[node].next[i];
                next != StrategyTree::reached && strategy.ratio_at(node, i, speeds) >= ratio)
                next = StrategyTree::reached;
    return without_idle_nodes(strategy);
}

}  // namespace stretchproof
