// One search on many ranks, with threads in place of the processes, so that letters can be held back.
#include <chrono>
#include <deque>
#include <mutex>
#include <random>
#include <thread>

#include "grid/search/peers.hpp"
#include "grid/search/prove.hpp"
#include "grid/search/team.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

/// Holds each letter back for a random time, but keeps the order of those from one sender.
class SlowPost {
  public:
    SlowPost(int ranks, int most_microseconds)
        : ranks_(ranks), most_(most_microseconds), under_way_(static_cast<std::size_t>(ranks) * ranks) {}

    class Box : public Mail {
      public:
        Box(SlowPost& post, int rank) : post_(post), rank_(rank) {}

        int own_rank() const override { return rank_; }
        int rank_count() const override { return post_.ranks_; }
        void call_all(const std::string& task, const Budget& /*budget*/) override {
            for (int rank = 1; rank < rank_count(); ++rank)
                helpers_.emplace_back([this, task, rank] {
                    Box box(post_, rank);
                    help_search(task, box, {.threads = 1 + rank % 2});
                });
        }
        void post(std::string text) override {
            const std::lock_guard lock(post_.mutex_);
            for (int receiver = 0; receiver < rank_count(); ++receiver) {
                const std::chrono::microseconds delay(post_.random_() % (post_.most_ + 1));
                if (receiver != rank_) post_.between(rank_, receiver).emplace_back(Clock::now() + delay, text);
            }
        }
        std::optional<Letter> fetch() override {
            const std::lock_guard lock(post_.mutex_);
            for (int turn = 0, first = post_.random_() % rank_count(); turn < rank_count(); ++turn) {
                const int sender = (first + turn) % rank_count();
                Queue& queue = post_.between(sender, rank_);
                if (queue.empty() || queue.front().first > Clock::now()) continue;
                Letter letter{sender, std::move(queue.front().second)};
                queue.pop_front();
                return letter;
            }
            return std::nullopt;
        }
        void abandon() override { FAIL("no rank is lost here"); }

      private:
        SlowPost& post_;
        int rank_;
        std::vector<std::jthread> helpers_;
    };

    bool is_empty() const { return std::ranges::all_of(under_way_, &Queue::empty); }

  private:
    using Clock = std::chrono::steady_clock;
    using Queue = std::deque<std::pair<Clock::time_point, std::string>>;

    Queue& between(int sender, int receiver) { return under_way_[sender * ranks_ + receiver]; }

    int ranks_, most_;
    std::mutex mutex_;
    std::mt19937 random_{11};
    std::vector<Queue> under_way_;
};

}  // namespace

TEST_CASE("verdicts do not depend on the number of ranks, or on the delay between them") {
    const std::vector<std::pair<Game, Verdict>> games{
        {{{Machines::equal(4)}, Side::lower, num("19/14"), 14}, Verdict::proved},
        {{{Machines::equal(3)}, Side::lower, num("56/41"), 41}, Verdict::not_proved},
        {{{Machines::equal(3)}, Side::upper, num("7/5"), 30}, Verdict::proved},
        {{{Machines::equal(3), Model::known_sum}, Side::upper, num("7/5"), 20}, Verdict::not_proved}};
    for (const auto& [game, verdict] : games)
        for (const auto& [ranks, delay] : {std::pair(2, 0), std::pair(3, 20'000), std::pair(8, 2'000)}) {
            const std::string label = game.problem.str() + " on ranks: " + std::to_string(ranks);
            INFO(label);
            const Folder folder;
            SlowPost post(ranks, delay);
            {
                SlowPost::Box box(post, 0);
                // With a checkpoint, rank 0 calls the others to even a small game.
                const ProofResult result =
                    prove_game(game, game.ratio, {{.threads = 1}, folder.path("state")}, {}, &box);
                CHECK(result.verdict == verdict);
                CHECK(result.traffic.messages >= static_cast<std::uint64_t>(ranks) * (ranks - 1));
            }
            CHECK(post.is_empty());  // or else a letter would be read as part of the next game
        }
}

TEST_CASE("a helper that is dismissed while it builds its tables leaves without a search") {
    SlowPost post(2, 0);
    class Leader final : public SlowPost::Box {
      public:
        explicit Leader(SlowPost& post) : Box(post, 0), helper_(post, 1) {}
        /// The helper starts only now, when the last letter of rank 0 is waiting for it.
        void post(std::string text) override {
            Box::post(std::move(text));
            help_search(search_task({{Machines::equal(5)}, Side::upper, num("40/29"), 58}, {}, {}), helper_,
                        {.threads = 1});
        }

      private:
        Box helper_;
    } leader(post);
    const Traffic traffic = Peers(leader).finish(0, {});
    CHECK(traffic.positions == 0);
    CHECK(traffic.messages == 2);
    CHECK(post.is_empty());
}

}  // namespace stretchproof::test
