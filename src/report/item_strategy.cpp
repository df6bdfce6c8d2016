#include "report/item_strategy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

#include "base/ceilings.hpp"
#include "problem/optimum.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// The least capacity in which every job is whole.
int whole_capacity(const AdversaryCertificate& certificate) {
    Rational capacity = 1;
    for (const AdversaryCertificate::Node& node : certificate.nodes) {
        if (!node.job.is_rational() || node.job.sign() <= 0 || node.job > 1)
            throw InputError(
                fmt::format("the formats of Böhm and Simon need rational jobs in (0, 1], not {}", node.job.str()));
        capacity = lcm(capacity, node.job.rational().denominator());
        if (capacity > ceiling::grid)
            throw TooLarge(fmt::format("the common denominator of the jobs is past the limit of {}", ceiling::grid));
    }
    return static_cast<int>(capacity.to_int64());
}

class ItemUnfolder {
  public:
    using Sizes = ItemStrategy::Sizes;

    ItemUnfolder(const AdversaryCertificate& certificate, ItemStrategy& strategy, const Budget& budget)
        : certificate_(certificate), strategy_(strategy), budget_(budget) {}

    /// Breadth first, so all positions with the same number of items stand together.
    void run() {
        position(0, Sizes(strategy_.bins), item_set({}));
        for (std::size_t at = 0, round_end = 0; at < strategy_.positions.size(); ++at) {
            budget_.check();
            if (at == round_end) {
                round_end = strategy_.positions.size();
                known_positions_.clear();
                known_sets_.clear();
            }
            expand(at);
        }
    }

  private:
    [[noreturn]] static void fail(int node) {
        throw InputError(fmt::format("the adversary does not win at node {}; `verify` says why", node));
    }

    int item_set(Sizes items) {
        if (items.size() > ItemStrategy::most_items)
            throw TooLarge(fmt::format("a play is past the limit of {} jobs", ItemStrategy::most_items));
        const auto [found, is_new] = known_sets_.try_emplace(items, strategy_.item_sets.size());
        if (is_new) strategy_.item_sets.push_back({std::move(items), {}});
        return found->second;
    }

    /// Any node that some path reaches with these loads and items wins from them, so the first one serves all.
    int position(int node, const Sizes& loads, int items) {
        const auto [found, is_new] = known_positions_.try_emplace({items, loads}, strategy_.positions.size());
        if (!is_new) return found->second;
        if (strategy_.positions.size() == ItemStrategy::most_positions)
            throw TooLarge(
                fmt::format("the unfolded strategy is past the limit of {} positions", ItemStrategy::most_positions));
        const Rational item = certificate_.nodes[node].job.rational() * strategy_.capacity;
        strategy_.positions.push_back({loads, static_cast<int>(item.to_int64()), items, 0, {}});
        nodes_.push_back(node);
        return found->second;
    }

    void expand(std::size_t at) {
        ItemStrategy::Position current = strategy_.positions[at];
        const int node = nodes_[at];
        const std::vector<int>& next = certificate_.nodes[node].next;
        if (std::ssize(next) != strategy_.bins) fail(node);
        Sizes items = strategy_.item_sets[current.before].items;
        items.insert(std::ranges::upper_bound(items, current.item, std::greater()), current.item);
        current.after = item_set(std::move(items));
        for (int bin = 0; bin < strategy_.bins; ++bin) {
            Sizes loads = current.loads;
            if (bin > 0 && loads[bin] == loads[bin - 1]) continue;
            if (loads[bin] += current.item; loads[bin] >= strategy_.target) continue;
            if (next[bin] <= node || next[bin] >= std::ssize(certificate_.nodes)) fail(node);
            std::ranges::sort(loads, std::greater());
            current.moves.push_back({bin, position(next[bin], loads, current.after)});
        }
        if (current.moves.empty()) pack(strategy_.item_sets[current.after], node);
        strategy_.positions[at] = std::move(current);
    }

    void pack(ItemStrategy::ItemSet& set, int node) const {
        if (!set.packing.empty()) return;
        const std::vector<Number> sizes(set.items.begin(), set.items.end());
        Effort effort(&budget_);
        const Packing packing = optimum(certificate_.problem.machines, sizes, effort, strategy_.capacity);
        if (packing.makespan > strategy_.capacity) fail(node);
        set.packing.resize(strategy_.bins);
        for (std::size_t job = 0; job < sizes.size(); ++job)
            set.packing[packing.machines[job]].push_back(set.items[job]);
    }

    const AdversaryCertificate& certificate_;
    ItemStrategy& strategy_;
    const Budget& budget_;
    std::vector<int> nodes_;  // by position
    // Of the next round only.
    std::map<Sizes, int> known_sets_;
    std::map<std::pair<int, Sizes>, int> known_positions_;
};

}  // namespace

ItemStrategy ItemStrategy::unfold(const AdversaryCertificate& certificate, const Budget& budget) {
    const Problem& problem = certificate.problem;
    if (!problem.machines.all_equal() || problem.model != Model::known_opt)
        throw InputError(fmt::format(
            "the formats of Böhm and Simon are for equal machines with known optimum, not for {}", problem.str()));
    if (certificate.nodes.empty() || certificate.ratio.sign() <= 0 || certificate.ratio > problem.machines.count())
        throw InputError("the adversary needs a node, and a ratio above 0 and at most the number of machines");
    ItemStrategy strategy;
    strategy.bins = problem.machines.count();
    strategy.capacity = whole_capacity(certificate);
    strategy.target = static_cast<int>((certificate.ratio * strategy.capacity).ceil().to_int64());  // loads are whole
    ItemUnfolder(certificate, strategy, budget).run();
    return strategy;
}

}  // namespace stretchproof
