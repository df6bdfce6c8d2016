#include "trees/strategy_tree.hpp"

#include <algorithm>
#include <numeric>

namespace stretchproof {
namespace {

/// The machines as a certificate lists them: slowest first, and equal speeds fullest first.
std::vector<int> certificate_order(const Machines& machines, const std::vector<Number>& loads) {
    std::vector<int> order(machines.count());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, [&](int a, int b) { return machines.speed(a) == machines.speed(b) ? loads[a] > loads[b] : a < b; });
    return order;
}

std::vector<Number> loads_before(const SizedTree<Number>& strategy, int node, int machines) {
    std::vector<Number> loads(machines);
    for (const StrategyTree::Node* at = &strategy.tree.nodes[node]; at->parent >= 0;
         at = &strategy.tree.nodes[at->parent])
        loads[at->machine] += strategy.sizes[at->parent];
    return loads;
}

/// Empty machines of equal speed share a child. With `tie`, so do those with any equal loads.
std::optional<SizedTree<Number>> unfold_within(const AdversaryCertificate& certificate, int most_nodes, bool tie,
                                               bool last_apart) {
    const Machines& machines = certificate.problem.machines;
    SizedTree<Number> result{{certificate.problem.spec(), {{}}}, {}};
    std::vector<int> origin{0};
    for (int node = 0; node < result.tree.size(); ++node) {
        if (result.tree.size() > most_nodes || std::ssize(result.tree.path(node)) > most_polish_depth)
            return std::nullopt;
        const AdversaryCertificate::Node& source = certificate.nodes[origin[node]];
        result.sizes.push_back(source.job);
        const std::vector<Number> loads = loads_before(result, node, machines.count());
        const std::vector<int> order = certificate_order(machines, loads);
        std::vector<int> next(machines.count(), StrategyTree::reached);
        for (int place = 0; place < machines.count(); ++place) {
            const int i = order[place], before = order[std::max(place - 1, 0)];
            const bool alike = place > 0 && machines.speed(before) == machines.speed(i) && loads[before] == loads[i];
            if (alike && (tie || loads[i] == 0) && !(last_apart && i + 1 == machines.count())) {
                next[i] = next[before];
            } else if (source.next[place] != AdversaryCertificate::reached) {
                next[i] = result.tree.size();
                result.tree.nodes.push_back({node, i});
                origin.push_back(source.next[place]);
            }
        }
        result.tree.nodes[node].next = std::move(next);
    }
    return result;
}

class TreeRebuilder {
  public:
    TreeRebuilder(const StrategyTree& old, const std::vector<bool>& skipped, std::vector<int>& origin)
        : old_(old), origin_(origin), weight_(old.size(), 1), stand_in_(old.size()), result_{old.model} {
        for (int node = old.size() - 1; node >= 0; --node) {
            int lightest = node;
            for (const int child : old.nodes[node].next) {
                if (child == StrategyTree::reached) continue;
                weight_[node] += weight_[child];
                if (lightest == node || weight_[child] < weight_[lightest]) lightest = child;
            }
            stand_in_[node] = skipped[node] && lightest != node ? stand_in_[lightest] : node;
            weight_[node] = weight_[stand_in_[node]];
        }
        copy(0, -1, -1);
    }

    StrategyTree result() && { return std::move(result_); }

  private:
    int copy(int from, int parent, int machine) {
        from = stand_in_[from];
        const StrategyTree::Node& node = old_.nodes[from];
        const int index = result_.size();
        origin_.push_back(from);
        result_.nodes.push_back({parent, machine, node.next, {}});
        const std::vector<int> path = old_.path(from);
        for (std::size_t depth = 0; depth < node.packing.size(); ++depth)
            if (stand_in_[path[depth]] == path[depth]) result_.nodes[index].packing.push_back(node.packing[depth]);
        for (int i = 0; i < std::ssize(node.next); ++i) {
            if (node.next[i] == StrategyTree::reached) continue;
            const auto first = std::ranges::find(node.next, node.next[i]) - node.next.begin();
            const int child = first < i ? result_.nodes[index].next[first] : copy(node.next[i], index, i);
            result_.nodes[index].next[i] = child;
        }
        return index;
    }

    const StrategyTree& old_;
    std::vector<int>& origin_;
    std::vector<double> weight_;
    std::vector<int> stand_in_;
    StrategyTree result_;
};

}  // namespace

std::vector<int> StrategyTree::path(int node) const {
    std::vector<int> result;
    for (; node >= 0; node = nodes[node].parent) result.push_back(node);
    std::ranges::reverse(result);
    return result;
}

std::vector<int> StrategyTree::online_jobs(int node, int machine) const {
    std::vector<int> jobs{node};
    for (; node > 0; node = nodes[node].parent)
        if (nodes[node].machine == machine) jobs.push_back(nodes[node].parent);
    return jobs;
}

std::vector<int> StrategyTree::offline_jobs(int node, int machine) const {
    std::vector<int> jobs;
    const Packing& packing = nodes[node].packing;
    for (std::size_t depth = packing.size(); depth-- > 0; node = nodes[node].parent)
        if (packing[depth] == machine) jobs.push_back(node);
    return jobs;
}

bool StrategyTree::needs_packing(int node) const {
    const auto ends = std::ranges::count(nodes[node].next, reached);
    return rules().optimum_is_one() ? ends == std::ssize(nodes[node].next) : ends > 0;
}

std::optional<SizedTree<Number>> unfold(const AdversaryCertificate& certificate, bool last_apart) {
    // Equal loads may be a coincidence of the present sizes, and a subtree for each leaves the sizes more freedom.
    // That is worth its cost only while the tree stays small.
    auto untied = unfold_within(certificate, 300, false, last_apart);
    return untied ? untied : unfold_within(certificate, most_polish_nodes, true, last_apart);
}

AdversaryCertificate fold(const SizedTree<Number>& strategy, const Machines& machines, const Number& ratio) {
    AdversaryCertificate certificate{Problem::of(machines, strategy.tree.model), ratio, {}};
    for (int node = 0; node < strategy.tree.size(); ++node) {
        certificate.nodes.push_back({strategy.sizes[node], {}});
        for (const int i : certificate_order(machines, loads_before(strategy, node, machines.count())))
            certificate.nodes.back().next.push_back(strategy.tree.nodes[node].next[i]);
    }
    return certificate;
}

void inherit_packings(StrategyTree& tree) {
    for (int node = tree.size() - 1; node >= 0; --node) {
        if (tree.needs_packing(node)) continue;
        const StrategyTree::Packing& longer = tree.nodes[std::ranges::max(tree.nodes[node].next)].packing;
        tree.nodes[node].packing.assign(longer.begin(), longer.end() - 1);
    }
}

StrategyTree rebuilt(const StrategyTree& tree, const std::vector<bool>& skipped, std::vector<int>& origin) {
    return TreeRebuilder(tree, skipped, origin).result();
}

}  // namespace stretchproof
