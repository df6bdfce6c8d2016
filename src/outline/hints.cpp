// Works out the hints that an outline leaves out. Nothing here is trusted: the result goes to the checker.
//
// It plays the strategy depth first, and learns as the search does: a node needs the packings that its successors need,
// less its job. A later path to the same node may lack one of those. The node is then played again for that path, and
// the certificate gets a second copy of it, with other hints.
#include <fmt/core.h>

#include <algorithm>
#include <climits>

#include "grid/search/memo_rooms.hpp"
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
          needs_(game),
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

    int play(int node, const Position& at) {
        budget_.check();
        const int job = strategy_.jobs[node];
        if (!history_.fits_with(job, game_.whole))
            throw InputError(fmt::format("node {} of the outline: the jobs do not fit offline", node));
        std::array<int, ceiling::machines> next{};
        const int* const moves = &strategy_.next[static_cast<std::size_t>(node) * machines_];
        for (int i = 0; i < machines_; ++i)
            next[i] = game_.symmetry.repeats(at.levels, i) ? next[i - 1]
                      : moves[i] == none
                          ? none
                          : copy_after(job, moves[i], game_.after(at, i, {at.levels[i] + job, at.volume + job}));
        needs_.clear();
        for (int i = 0; i < machines_; ++i)
            if (next[i] != none && !game_.symmetry.repeats(at.levels, i))
                for (const Room packing : packings_of(next[i])) needs_.add_origin(packing, job, history_, false);
        // Any packing shows that a machine past its limit has lost.
        for (int i = 0; i < machines_; ++i)
            if (next[i] == none && at.levels[i] + job <= game_.limits[i] && !game_.symmetry.repeats(at.levels, i))
                needs_.add_origin(danger_after(job, node, i, at), job, history_, true);
        if (needs_.rooms().empty()) needs_.add_origin(game_.whole, job, history_, true);

        if (copies_.size() == INT_MAX) throw TooLarge("the outline unfolds to more than 2^31 nodes");
        packings_.insert(packings_.end(), needs_.rooms().begin(), needs_.rooms().end());
        next_.insert(next_.end(), next.begin(), next.begin() + machines_);
        copies_.push_back({job, latest_[node], packings_.size()});
        return latest_[node] = static_cast<int>(copies_.size()) - 1;
    }

    const Strategy& strategy_;
    const Game& game_;
    int machines_;
    const Budget& budget_;
    History history_;
    Needs needs_;
    std::vector<int> latest_;  // by node: its latest copy
    std::vector<Copy> copies_;
    std::vector<int> next_;  // by copy and machine
    std::vector<Room> packings_;
};

}  // namespace

AdversaryCertificate with_hints(const Strategy& strategy, const Game& game, const Budget& budget) {
    return HintFinder(strategy, game, budget).run();
}

}  // namespace stretchproof
