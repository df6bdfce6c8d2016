// Works out the hints that an outline leaves out. Nothing here is trusted: the result goes to the checker.
//
// It plays the strategy depth first, and learns as the search does: a node needs the packings that its successors need,
// less its job. A later path to the same node may lack one of those. The node is then played again for that path, and
// the certificate gets a second copy of it, with other hints.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <climits>

#include "grid/game/history.hpp"
#include "outline/strategy.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

class HintFinder {
  public:
    HintFinder(const Strategy& strategy, const Game& game, const Budget& budget)
        : strategy_(strategy),
          game_(game),
          machines_(game.machines()),
          budget_(budget),
          history_(game),
          latest_(strategy.jobs.size(), none) {}

    /// A copy is made after those that it leads to, so the certificate lists them backward.
    AdversaryCertificate run() {
        const int root = play(0, {});
        latest_ = {};
        AdversaryCertificate certificate{game_.problem, game_.ratio, {}, game_.grid};
        certificate.nodes.reserve(copies_.size());
        std::vector<int> numbers;
        for (int copy = root; copy >= 0; --copy) {
            budget_.check();
            const auto first = next_.begin() + static_cast<std::ptrdiff_t>(copy) * machines_;
            certificate.nodes.push_back({Rational(copies_[copy].job, game_.grid), {first, first + machines_}});
            for (int& child : certificate.nodes.back().next) child = child == none ? none : root - child;
            numbers.clear();
            for (const Room packing : packings_of(copy)) {
                const Levels loads = game_.layout.unpack(packing);
                numbers.insert(numbers.end(), loads.begin(), loads.begin() + machines_);
            }
            certificate.hints.push_back(numbers);
        }
        return certificate;
    }

  private:
    static constexpr int none = AdversaryCertificate::reached;
    static constexpr Room vacant = ~Room{0};  // a room has at most 63 bits
    struct Copy {
        int job;
        int earlier;  // copy of the same node
        std::size_t packings_end;
    };

    Rooms packings_of(int copy) const {
        const std::size_t first = copy == 0 ? 0 : copies_[copy - 1].packings_end;
        return Rooms(packings_).subspan(first, copies_[copy].packings_end - first);
    }

    /// A copy of the node whose packings the jobs have, once `job` has come too.
    int copy_after(int job, int node, const Position& at) {
        for (int copy = latest_[node]; copy != none; copy = copies_[copy].earlier)
            if (std::ranges::all_of(packings_of(copy), [&](Room packing) { return history_.fits_with(job, packing); }))
                return copy;
        if (history_.depth() + 1 == Strategy::deepest)
            throw TooLarge(
                fmt::format("a line of play is past the limit of {} jobs for an outline", Strategy::deepest));
        history_.push(job);
        const int copy = play(node, at);
        history_.pop();
        return copy;
    }

    /// A room for the jobs and `job` that makes one of these loads too high.
    Room danger_after(int job, int node, int machine, const Position& at) {
        for (int k = 0; k < machines_; ++k) {
            const int i = (machine + k) % machines_;
            const Danger& danger = game_.danger(i, at.levels[i] + (k == 0 ? job : 0));
            if (at.volume + job <= danger.volume && history_.fits_with(job, danger.room)) return danger.room;
        }
        throw InputError(
            fmt::format("node {} of the outline: the job on machine {} stays below the ratio", node, machine + 1));
    }

    /// The slot of a packing in the hash table of the node in hand. Near the root a node has thousands.
    Room& slot_of(Room packing) {
        for (std::size_t at = Coder::mix(packing);; ++at)
            if (Room& slot = held_[at & (held_.size() - 1)]; slot == packing || slot == vacant) return slot;
    }

    /// Appends the packings that the node needs. One that is needed anyway is preferred to a new one.
    void collect_packings(int node, const Position& at, const Levels& next) {
        const int job = strategy_.jobs[node];
        const RoomLayout& layout = game_.layout;
        const std::size_t first = packings_.size();
        std::size_t most = 1;
        for (int i = 0; i < machines_; ++i) most += next[i] == none ? 0 : packings_of(next[i]).size();
        held_.assign(std::bit_ceil(2 * most), vacant);
        for (int i = 0; i < machines_; ++i) {
            if (next[i] == none || game_.symmetry.repeats(at.levels, i)) continue;
            for (std::size_t k = 0; k < packings_of(next[i]).size(); ++k) {
                const Room after = packings_of(next[i])[k];
                if (layout.any_origin(after, job, [&](Room origin) { return slot_of(origin) == origin; })) continue;
                layout.any_origin(after, job, [&](Room origin) {
                    if (!history_.fits(origin)) return false;
                    packings_.push_back(slot_of(origin) = origin);
                    return true;
                });
            }
        }
        const auto need_one_within = [&](Room room) {
            const auto is_met = [&](Room origin) {
                return std::ranges::any_of(Rooms(packings_).subspan(first),
                                           [&](Room packing) { return layout.within(packing, origin); });
            };
            if (layout.any_origin(room, job, is_met)) return;
            layout.any_origin(room, job, [&](Room origin) {
                if (!history_.fits(origin)) return false;
                packings_.push_back(history_.packing_within(origin));
                return true;
            });
        };
        // Any packing shows that a machine past its limit has lost.
        for (int i = 0; i < machines_; ++i)
            if (next[i] == none && at.levels[i] + job <= game_.limits[i] && !game_.symmetry.repeats(at.levels, i))
                need_one_within(danger_after(job, node, i, at));
        if (packings_.size() == first) need_one_within(game_.whole);
    }

    int play(int node, const Position& at) {
        budget_.check();
        const int job = strategy_.jobs[node];
        if (!history_.fits_with(job, game_.whole))
            throw InputError(fmt::format("node {} of the outline: the jobs do not fit offline", node));
        Levels next{};
        const int* const moves = &strategy_.next[static_cast<std::size_t>(node) * machines_];
        for (int i = 0; i < machines_; ++i)
            next[i] = game_.symmetry.repeats(at.levels, i) ? next[i - 1]
                      : moves[i] == none
                          ? none
                          : copy_after(job, moves[i], game_.after(at, i, {at.levels[i] + job, at.volume + job}));
        collect_packings(node, at, next);
        if (copies_.size() == INT_MAX) throw TooLarge("the outline unfolds to more than 2^31 nodes");
        next_.insert(next_.end(), next.begin(), next.begin() + machines_);
        copies_.push_back({job, latest_[node], packings_.size()});
        return latest_[node] = static_cast<int>(copies_.size()) - 1;
    }

    const Strategy& strategy_;
    const Game& game_;
    int machines_;
    const Budget& budget_;
    History history_;
    std::vector<int> latest_;  // by node: its latest copy
    std::vector<Copy> copies_;
    std::vector<int> next_;  // by copy and machine
    std::vector<Room> packings_, held_;
};

}  // namespace

AdversaryCertificate with_hints(const Strategy& strategy, const Game& game, const Budget& budget) {
    return HintFinder(strategy, game, budget).run();
}

}  // namespace stretchproof
