// Plays a strategy of Böhm and Simon against every algorithm. Loads and items come from the play, never from a label.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "base/text_input.hpp"
#include "check/check.hpp"
#include "formats/dot_strategy.hpp"
#include "offline/optimum.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

class DotStrategyChecker {
  public:
    DotStrategyChecker(const DotStrategy& graph, const Budget& budget)
        : graph_(graph), budget_(budget), effort_(&budget), reached_(graph.vertices.size()) {}

    /// Goes one item at a time. Every play ends, since no vertex may come up in two rounds; and it ends only at a
    /// vertex where all its items were seen to fit offline.
    void run() {
        reach(graph_.root, {Loads(graph_.bins), {}}, next_round_);
        while (!next_round_.empty()) {
            answers_.clear();
            for (auto& [index, position] : std::exchange(next_round_, {})) {
                budget_.check();
                play_adversary(graph_.vertices[index], std::move(position));
            }
        }
    }

  private:
    using Vertex = DotStrategy::Vertex;
    using Loads = std::vector<int>;                  // descending
    using Items = std::vector<std::pair<int, int>>;  // each size, ascending, with its count
    struct Position {
        Loads loads;
        Items items;
        friend bool operator==(const Position& a, const Position& b) = default;
    };

    using Round = std::map<int, Position>;  // by vertex

    [[noreturn]] static void fail(const Vertex& vertex, std::string_view cause) {
        throw Invalid(fmt::format("vertex {}: {}", excerpt(vertex.name), cause));
    }

    static int number(const Vertex& vertex, std::string_view label, std::string_view what, int most) {
        const std::vector<int> numbers = label_numbers(label).value_or(std::vector<int>());
        if (numbers.size() != 1 || numbers[0] < 1 || numbers[0] > most)
            fail(vertex, fmt::format("{} must be from 1 to {}, not {}", what, most, excerpt(label)));
        return numbers[0];
    }

    static void add_item(Items& items, int size) {
        auto at = std::ranges::lower_bound(items, std::pair(size, 0));
        if (at == items.end() || at->first != size) at = items.insert(at, {size, 0});
        ++at->second;
    }

    static Loads after(Loads loads, int bin, int item) {
        loads[bin] += item;
        std::ranges::sort(loads, std::greater());
        return loads;
    }

    static void require_labels(const Vertex& vertex, std::string_view player, const Loads& loads) {
        if (vertex.player != player) fail(vertex, fmt::format("it must have player={}", player));
        if (!vertex.loads.empty() && label_numbers(vertex.loads) != loads)
            fail(vertex, fmt::format("its loads are {}, not {}", Json::array_of(loads).dump(), excerpt(vertex.loads)));
    }

    /// Adds a vertex to a round. Returns whether it is new there.
    bool reach(int index, const Position& position, Round& round) {
        if (!reached_[index]) {
            reached_[index] = true;
            round.emplace(index, position);
            return true;
        }
        if (const auto found = round.find(index); found == round.end() || found->second != position)
            fail(graph_.vertices[index], "two paths reach it with different loads or items");
        return false;
    }

    void play_adversary(const Vertex& vertex, Position position) {
        require_labels(vertex, "adv", position.loads);
        if (vertex.edges.empty()) return play_hint(vertex, std::move(position));
        if (vertex.edges.size() > 1) fail(vertex, "the adversary must have exactly one edge");
        const int item = number(vertex, vertex.edges[0].item, "the item", graph_.capacity);
        const int index = vertex.edges[0].to;
        const Vertex& answer = graph_.vertices[index];
        add_item(position.items, item);
        if (!reach(index, position, answers_)) return;  // equal loads and items imply an equal new item
        require_labels(answer, "alg", position.loads);
        if (!answer.next_item.empty() && number(answer, answer.next_item, "next_item", graph_.capacity) != item)
            fail(answer, fmt::format("its item is {}, not {}", item, excerpt(answer.next_item)));
        play_algorithm(answer, position, item);
    }

    void play_algorithm(const Vertex& vertex, const Position& position, int item) {
        const Loads& loads = position.loads;
        std::set<int> answered;  // loads: bins of equal load need one edge between them
        for (const DotStrategy::Edge& edge : vertex.edges) {
            const int bin = number(vertex, edge.bin, "the bin", graph_.bins) - 1;
            if (loads[bin] + item >= graph_.target) continue;
            answered.insert(loads[bin]);
            reach(edge.to, {after(loads, bin, item), position.items}, next_round_);
        }
        for (int bin = 0; bin < graph_.bins; ++bin)
            if (loads[bin] + item < graph_.target && !answered.contains(loads[bin]))
                fail(vertex, fmt::format("item {} fits bin {}, for which there is no edge", item, bin + 1));
        if (answered.empty()) require_packing(vertex, position.items);
    }

    /// Where the graph stops at a heuristic, its list of items is tried against every placement.
    void play_hint(const Vertex& vertex, Position position) {
        constexpr std::size_t most_answers = 100'000;
        std::set<Loads> open{position.loads};
        for (const int item : label_numbers(vertex.heur).value_or(std::vector<int>())) {
            if (open.empty() || item < 1 || item > graph_.capacity) break;
            add_item(position.items, item);
            for (const Loads& loads : std::exchange(open, {})) {
                effort_.spend(40 * graph_.bins);
                for (int bin = 0; bin < graph_.bins; ++bin)
                    if (loads[bin] + item < graph_.target) open.insert(after(loads, bin, item));
                if (open.size() > most_answers)
                    throw TooLarge(fmt::format("vertex {}: the answers to its heur label are past the limit of {}",
                                               excerpt(vertex.name), most_answers));
            }
        }
        if (!open.empty()) fail(vertex, "it has no edge, and no heur label whose items win");
        require_packing(vertex, position.items);
    }

    void require_packing(const Vertex& vertex, const Items& items) {
        if (vertex.optimal.empty()) return find_packing(vertex, items);
        std::map<int, int> packed;
        int bins = 0;
        for (std::size_t open = 0; (open = vertex.optimal.find('{', open)) != std::string_view::npos; ++bins) {
            const std::size_t close = vertex.optimal.find('}', ++open);
            const std::optional<std::vector<int>> bin = label_numbers(vertex.optimal.substr(open, close - open));
            if (!bin || close == std::string_view::npos) fail(vertex, "its packing is not a list of {...} of sizes");
            if (std::accumulate(bin->begin(), bin->end(), std::int64_t{0}) > graph_.capacity)
                fail(vertex, fmt::format("bin {} of its packing holds more than {}", bins + 1, graph_.capacity));
            for (const int size : *bin) ++packed[size];
        }
        if (bins > graph_.bins) fail(vertex, fmt::format("its packing has more than {} bins", graph_.bins));
        for (const auto& [size, count] : items)
            if (packed[size] < count) fail(vertex, fmt::format("its packing lacks an item of size {}", size));
    }

    /// The search only proposes a packing; its loads are added up here.
    void find_packing(const Vertex& vertex, const Items& items) {
        if (fitting_.contains(items)) return;
        std::vector<Number> sizes;
        for (const auto& [size, count] : items) sizes.insert(sizes.end(), count, size);
        effort_.spend(10 * std::ssize(sizes));
        const Packing packing = optimum(Machines::equal(graph_.bins), sizes, effort_, graph_.capacity);
        std::vector<Number> loads(graph_.bins);
        for (std::size_t job = 0; job < sizes.size(); ++job) loads.at(packing.machines.at(job)) += sizes[job];
        if (std::ranges::max(loads) > graph_.capacity) fail(vertex, "its items do not fit offline");
        fitting_.insert(items);
    }

    const DotStrategy& graph_;
    const Budget& budget_;
    Effort effort_;  // for what the file leaves out: packings, and the answers to heur labels
    std::vector<bool> reached_;
    Round answers_, next_round_;  // the algorithm's vertices of this round, the adversary's of the next
    std::set<Items> fitting_;
};

}  // namespace

Claim check_boehm_simon(const DotStrategy& graph, const Budget& budget) {
    DotStrategyChecker(graph, budget).run();
    const Rational ratio(graph.target, graph.capacity);
    return {lower_bound_claim({Machines::equal(graph.bins), Model::known_opt}, ratio), ratio.str()};
}

}  // namespace stretchproof
