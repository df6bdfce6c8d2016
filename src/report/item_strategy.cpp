#include "report/item_strategy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "base/ceilings.hpp"
#include "offline/optimum.hpp"
#include "problem/model.hpp"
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
        position({}, Sizes(strategy_.bins), item_set({}));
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
    /// Follow a node, or else send one large item again and again.
    struct Plan {
        int node = 0, large_item = 0;
    };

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

    /// Any plan that some path brings to these loads and items wins from them, so the first one serves all.
    int position(const Plan& plan, const Sizes& loads, int items) {
        const auto [found, is_new] = known_positions_.try_emplace({items, loads}, strategy_.positions.size());
        if (!is_new) return found->second;
        if (strategy_.positions.size() == ItemStrategy::most_positions)
            throw TooLarge(fmt::format(
                "the unfolded strategy is past the limit of {} positions; `lower --small` finds a smaller one",
                ItemStrategy::most_positions));
        strategy_.positions.push_back({loads, 0, items, 0, {}});
        plans_.push_back(plan);
        return found->second;
    }

    void expand(std::size_t at) {
        ItemStrategy::Position current = strategy_.positions[at];
        Sizes items = strategy_.item_sets[current.before].items;
        Plan plan = plans_[at];
        if (plan.large_item == 0) plan.large_item = large_item(current.loads, items);
        const Rational job = certificate_.nodes[plan.node].job.rational() * strategy_.capacity;
        current.item = plan.large_item != 0 ? plan.large_item : static_cast<int>(job.to_int64());
        current.after = item_set(with_items(std::move(items), current.item, 1));
        for (int bin = 0; bin < strategy_.bins; ++bin) {
            Sizes loads = current.loads;
            if (bin > 0 && loads[bin] == loads[bin - 1]) continue;
            if (loads[bin] += current.item; loads[bin] >= strategy_.target) continue;
            std::ranges::sort(loads, std::greater());
            current.moves.push_back({bin, position(next_plan(plan, bin), loads, current.after)});
        }
        if (ItemStrategy::ItemSet& set = strategy_.item_sets[current.after];
            current.moves.empty() && set.packing.empty()) {
            set.packing = pack(set.items, Effort::usual);
            if (set.packing.empty()) fail(plan.node);
        }
        strategy_.positions[at] = std::move(current);
    }

    Plan next_plan(const Plan& plan, int bin) const {
        if (plan.large_item != 0) return plan;
        const std::vector<int>& next = certificate_.nodes[plan.node].next;
        if (std::ssize(next) != strategy_.bins || next[bin] <= plan.node || next[bin] >= std::ssize(certificate_.nodes))
            fail(plan.node);
        return {next[bin], 0};
    }

    static Sizes with_items(Sizes items, int size, int count) {
        items.insert(std::ranges::upper_bound(items, size, std::greater()), count, size);
        return items;
    }

    /// A size of which more items fit offline than online, or 0. Sending it again and again wins. A shared node must
    /// serve the least favourable items, so this ends many plays earlier than the certificate does.
    int large_item(const Sizes& loads, const Sizes& items) {
        const int space = strategy_.bins * strategy_.capacity - std::accumulate(loads.begin(), loads.end(), 0);
        Sizes sizes;  // the k-th is the largest of which k items fit online
        for (const int load : loads)
            for (int count = 1; count <= strategy_.bins; ++count)
                sizes.push_back((strategy_.target - 1 - load) / count);
        std::ranges::sort(sizes, std::greater());
        for (int count = 1; count <= strategy_.bins; ++count)
            if (const int size = sizes[count - 1] + 1;
                size <= strategy_.capacity && size * count <= space && surely_fits(with_items(items, size, count)))
                return size;
        return 0;
    }

    bool surely_fits(Sizes items) {
        constexpr std::size_t most_remembered = 1'000'000;
        constexpr std::int64_t most_steps = 100'000;
        if (fits_.size() == most_remembered) fits_.clear();
        const auto [known, is_new] = fits_.try_emplace(std::move(items), false);
        try {
            if (is_new) known->second = !pack(known->first, most_steps).empty();
        } catch (const TooLarge&) {  // the certificate's own way still wins
        }
        return known->second;
    }

    /// The items by bin, or nothing if they do not fit.
    std::vector<Sizes> pack(const Sizes& items, std::int64_t steps) const {
        const std::vector<Number> sizes(items.begin(), items.end());
        Effort effort(&budget_, steps);
        const Packing packing = optimum(certificate_.problem.machines, sizes, effort, strategy_.capacity);
        if (packing.makespan > strategy_.capacity) return {};
        std::vector<Sizes> bins(strategy_.bins);
        for (std::size_t job = 0; job < sizes.size(); ++job) bins[packing.machines[job]].push_back(items[job]);
        return bins;
    }

    const AdversaryCertificate& certificate_;
    ItemStrategy& strategy_;
    const Budget& budget_;
    std::vector<Plan> plans_;  // by position
    std::map<Sizes, bool> fits_;
    // Of the next round only.
    std::map<Sizes, int> known_sets_;
    std::map<std::pair<int, Sizes>, int> known_positions_;
};

}  // namespace

ItemStrategy ItemStrategy::unfold(const AdversaryCertificate& certificate, const Budget& budget) {
    const Problem& problem = certificate.problem;
    if (!problem.machines.all_equal() || !rules_of(problem.spec()).optimum_is_one())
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
