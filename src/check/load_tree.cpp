// Checks the DOT trees of Gabay et al. and of Lhomme et al. (docs/formats/load-trees.md). Each vertex shows the loads
// of equal bins and the next item. The files name neither the size of a bin nor the load to reach, so the check finds
// both: the target is the least load with which a play ends, and the capacity is the least that packs the items of
// every play.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "check/check.hpp"
#include "formats/dot_strategy.hpp"
#include "offline/optimum.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

using Descending = std::vector<int>;

std::int64_t sum_of(const Descending& values) { return std::accumulate(values.begin(), values.end(), std::int64_t{0}); }

Descending with_item(Descending items, int item) {
    constexpr std::size_t most = 1'000;
    if (items.size() == most) throw TooLarge(fmt::format("a play is past the limit of {} items", most));
    items.insert(std::ranges::upper_bound(items, item, std::greater()), item);
    return items;
}

std::set<Descending> placements_of(const Descending& loads, int item) {
    std::set<Descending> all;
    for (std::size_t bin = 0; bin < loads.size(); ++bin) {
        Descending after = loads;
        after[bin] += item;
        std::ranges::sort(after, std::greater());
        all.insert(std::move(after));
    }
    return all;
}

using BinPosition = std::pair<Descending, Descending>;  // the loads, and the items so far

/// Both programs leave out the play from a position that they had solved before, even if that play is nowhere in the
/// file. This finishes such a play by trying every item against every placement.
class OpenEnds {
  public:
    OpenEnds(int bins, int capacity, int target, const Budget& budget)
        : capacity_(capacity), target_(target), budget_(budget), packings_{{{}, {Descending(bins)}}} {}

    bool adversary_wins(const Descending& loads, const Descending& items) {
        if (loads.front() >= target_) return true;
        if (is_hopeless(loads)) return false;
        if (const auto known = wins_.find({loads, items}); known != wins_.end()) return known->second;
        int item = 0;
        for (const Descending& packing : packings(items)) item = std::max(item, capacity_ - packing.back());
        const auto wins_with_item = [&] {
            spend();
            const std::set<Descending> all = placements_of(loads, item);
            const Descending more = with_item(items, item);
            return std::ranges::none_of(all, [&](const Descending& after) { return is_hopeless(after); }) &&
                   std::ranges::all_of(all, [&](const Descending& after) { return adversary_wins(after, more); });
        };
        while (item > 0 && !wins_with_item()) --item;
        return wins_[{loads, items}] = item > 0;
    }

  private:
    /// The emptiest bin can take all that may still come.
    bool is_hopeless(const Descending& loads) const {
        return loads.front() < target_ && loads.back() + std::ssize(loads) * capacity_ - sum_of(loads) < target_;
    }

    /// The loads of all offline packings.
    const std::set<Descending>& packings(const Descending& items) {
        if (const auto known = packings_.find(items); known != packings_.end()) return known->second;
        std::set<Descending> all;
        for (const Descending& before : packings({items.begin(), items.end() - 1})) {
            spend();
            for (const Descending& after : placements_of(before, items.back()))
                if (after.front() <= capacity_) all.insert(after);
        }
        return packings_[items] = std::move(all);
    }

    void spend() {
        constexpr int most = 5'000'000;
        budget_.check();
        if (++steps_ > most)
            throw TooLarge(fmt::format("the plays that the file leaves out are past the limit of {} steps", most));
    }

    int capacity_, target_, steps_ = 0;
    const Budget& budget_;
    std::map<Descending, std::set<Descending>> packings_;
    std::map<BinPosition, bool> wins_;
};

class LoadTreeChecker {
  public:
    LoadTreeChecker(const DotStrategy& graph, const Budget& budget) : graph_(graph), budget_(budget) {
        for (int index = 0; index < std::ssize(graph.vertices); ++index) labels_.push_back(read_label(index));
    }

    Claim run() {
        const Label& root = labels_[0];
        const std::vector<DotStrategy::Edge>& first = graph_.vertices[0].edges;
        const std::size_t bins = (root.loads.empty() && !first.empty() ? labels_[first[0].to] : root).loads.size();
        if (bins == 0 || root.item == 0 || sum_of(root.loads) != 0) fail(0, "the root must send an item to empty bins");
        const Machines machines = Machines::equal(static_cast<int>(bins));

        // Positions with the same items come up in the same round, so a vertex that refers to another one meets it.
        for (Round round{{{Descending(bins), {}}, {0}}}; !round.empty();)
            for (const auto& [position, indices] : std::exchange(round, {}))
                for (const int index : indices) play(position, index, round);

        // Lhomme et al. list exactly the placements that stay below the target.
        const int least = root.value > 0 ? root.value : is_gabay() ? 0 : highest_listed_ + 1;
        if (target_ < least) fail(weakest_, fmt::format("a play ends at the load {}, short of {}", target_, least));
        if (root.value > 0) target_ = root.value;
        if (target_ == none) fail(0, "no play comes to an end");
        for (const Descending& items : item_sets_) make_room_for(machines, items);
        if (target_ <= capacity_)
            fail(weakest_,
                 fmt::format("a play ends at the load {}, and the items need bins of size {}", target_, capacity_));

        OpenEnds ends(machines.count(), static_cast<int>(capacity_), target_, budget_);
        for (const auto& [position, index] : open_)
            if (!ends.adversary_wins(position.first, position.second))
                fail(index, fmt::format("it has no item, and none forces the load {}", target_));
        const Rational ratio(target_, capacity_);
        return {lower_bound_claim({machines, Model::known_opt}, ratio), ratio.str(), machines.count()};
    }

  private:
    struct Label {
        Descending loads;
        int item = 0, value = 0;
        bool remembered = false;
    };
    using Round = std::map<BinPosition, std::set<int>>;  // with the vertices that say most about it
    static constexpr int none = std::numeric_limits<int>::max();

    bool is_gabay() const { return graph_.kind == DotStrategy::Kind::gabay; }

    [[noreturn]] void fail(int index, std::string_view cause) const {
        throw Invalid(fmt::format("vertex {}: {}", excerpt(graph_.vertices[index].name), cause));
    }

    Label read_label(int index) const {
        budget_.check();
        Label label;
        std::string_view rest = graph_.vertices[index].label;
        while (!rest.empty()) {
            const std::string_view line = rest.substr(0, rest.find("\\n"));
            rest.remove_prefix(std::min(line.size() + 2, rest.size()));
            const auto numbers = [&](std::string_view before, std::string_view after) -> std::vector<int> {
                if (!line.starts_with(before)) return {};
                std::string_view inside = line.substr(before.size());
                std::optional<std::vector<int>> found;
                if (inside.ends_with(after)) found = label_numbers(inside.substr(0, inside.size() - after.size()));
                if (!found || found->empty() || (after != "]" && (found->size() > 1 || found->front() == 0)))
                    fail(index, fmt::format("cannot read {} in its label", excerpt(line)));
                return *found;
            };
            if (std::vector<int> loads = numbers("bins: [", "]"); !loads.empty()) label.loads = std::move(loads);
            for (const int item : numbers("Next weight:", "")) label.item = item;
            for (const int item : numbers("cut: Wmin +", ">= UB")) label.item = item;
            for (const int value : numbers("val:", "")) label.value = value;
            label.remembered = label.remembered || line.ends_with("Memoized value") || line == "ADV-WINNING PACKING";
        }
        std::ranges::sort(label.loads, std::greater());
        return label;
    }

    /// A vertex that only refers to another one may repeat its item, but has no edges.
    int detail_of(int index) const {
        return labels_[index].item == 0 ? 0 : graph_.vertices[index].edges.empty() ? 1 : 2;
    }

    void end_play(int load, int index) {
        if (load < target_) weakest_ = index;
        target_ = std::min(target_, load);
    }

    void play(const BinPosition& position, int index, Round& next) {
        budget_.check();
        const auto& [loads, items] = position;
        const Label& label = labels_[index];
        const std::vector<DotStrategy::Edge>& edges = graph_.vertices[index].edges;
        highest_listed_ = std::max(highest_listed_, loads.front());
        if (label.item == 0) {
            item_sets_.insert(items);
            // Where the root states the target, a remembered position has no mark.
            if (!label.remembered && labels_[0].value == 0) return end_play(loads.front(), index);
            open_.emplace_back(position, index);
            return;
        }
        // In the traces that Gabay et al. publish, some labels name an item that was tried earlier.
        const std::int64_t item =
            is_gabay() && !edges.empty() ? sum_of(labels_[edges[0].to].loads) - sum_of(loads) : label.item;
        if (item < 1) fail(index, "its edge leads to loads that are no larger");
        if (item > ceiling::grid) throw TooLarge(fmt::format("an item is past the limit of {}", ceiling::grid));
        const Descending more = with_item(items, static_cast<int>(item));
        const std::set<Descending> all = placements_of(loads, static_cast<int>(item));
        std::set<Descending> unlisted = all;
        for (const DotStrategy::Edge& edge : edges) {
            const Label& child = labels_[edge.to];
            if (!all.contains(child.loads))
                fail(index, fmt::format("no placement of item {} gives the loads of {}", item,
                                        excerpt(graph_.vertices[edge.to].name)));
            unlisted.erase(child.loads);
            std::set<int>& chosen = next[{child.loads, more}];
            if (!chosen.empty() && detail_of(edge.to) > detail_of(*chosen.begin())) chosen.clear();
            if (chosen.empty() || detail_of(edge.to) == detail_of(*chosen.begin())) chosen.insert(edge.to);
        }
        for (const Descending& after : unlisted) end_play(after.front(), index);
        if (edges.empty()) item_sets_.insert(more);
    }

    /// Best fit, largest item first, settles nearly all sets. The search only proposes a packing; it is added up here.
    void make_room_for(const Machines& machines, const Descending& items) {
        budget_.check();
        std::vector<std::int64_t> loads(machines.count());
        const auto place = [&](int item) {
            std::ranges::sort(loads, std::greater());
            const auto bin = std::ranges::find_if(loads, [&](std::int64_t load) { return load + item <= capacity_; });
            return bin != loads.end() && (*bin += item) > 0;
        };
        if (std::ranges::all_of(items, place)) return;
        Effort effort(&budget_);
        const Packing packing = optimum(machines, std::vector<Number>(items.begin(), items.end()), effort, capacity_);
        std::ranges::fill(loads, 0);
        for (std::size_t job = 0; job < items.size(); ++job) loads.at(packing.machines.at(job)) += items[job];
        capacity_ = std::max(capacity_, std::ranges::max(loads));
    }

    const DotStrategy& graph_;
    const Budget& budget_;
    std::vector<Label> labels_;  // by vertex
    int target_ = none, weakest_ = 0, highest_listed_ = 0;
    std::int64_t capacity_ = 0;
    std::set<Descending> item_sets_;  // where the file's plays stop; every earlier set is part of one
    std::vector<std::pair<BinPosition, int>> open_;
};

}  // namespace

Claim check_load_tree(const DotStrategy& graph, const Budget& budget) { return LoadTreeChecker(graph, budget).run(); }

}  // namespace stretchproof
