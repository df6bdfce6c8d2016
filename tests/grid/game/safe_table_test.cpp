#include "grid/game/safe_table.hpp"

#include <map>

#include "support/small_games.hpp"

namespace stretchproof::test {
namespace {

/// The definition of safe levels, as a recursion.
class PlainSafety {
  public:
    explicit PlainSafety(const Game& game) : game_(game) {}

    std::vector<int> unsafe_jobs(const Position& at) {
        std::vector<int> jobs;
        for (int job = game_.smallest_job(at); job <= game_.largest_job(at); ++job) {
            bool answered = false;
            for (int i = 0; !answered && i < game_.machines(); ++i) answered = takes(at, i, job);
            if (!answered) jobs.push_back(job);
        }
        return jobs;
    }
    bool one_machine_takes_all(const Position& at) const {
        for (int i = 0; !game_.scale_free && i < game_.machines(); ++i)
            if (game_.volume_of(at.levels[i]) + game_.most_volume - at.volume <= game_.volume_of(game_.on_time[i]))
                return true;
        return false;
    }

  private:
    bool safe(const Position& at) {
        if (const auto known = safe_.find(at.levels); known != safe_.end()) return known->second;
        const bool result = one_machine_takes_all(at) || unsafe_jobs(at).empty();
        return safe_[at.levels] = result;
    }
    bool may_be_late(int machine, int job, const Landing& high) const {
        const Danger& danger = game_.danger(machine, high.level);
        if (game_.scale_free) return high.volume <= danger.volume;
        if (high.level <= game_.on_time[machine]) return false;
        // Just past the limit, a job is large enough if the next smaller one is.
        if (high.level == game_.limits[machine] + 1 && high.volume > game_.most_volume &&
            high.level > game_.on_time[machine] + 1)
            return may_be_late(machine, job - 1, {high.level - 1, high.volume - 1});
        return job <= std::ranges::max(game_.layout.unpack(danger.room));
    }
    bool takes(const Position& at, int machine, int job) {
        std::array<Landing, 2> landings;
        const int count = game_.landings(at, machine, job, landings.data());
        return !may_be_late(machine, job, landings[0]) &&
               std::all_of(landings.begin(), landings.begin() + count, [&](const Landing& landing) {
                   return !game_.leads_on(at, machine, landing) || safe(game_.after(at, machine, landing));
               });
    }

    const Game& game_;
    std::map<Levels, bool> safe_;
};

/// Counts the unsafe and the safe positions.
void compare_with_recursion(const Game& game, std::array<int, 2>& positions) {
    INFO(game.problem.str(), ", ratio ", game.ratio.str(), ", grid ", game.grid, ", real jobs ", game.real_jobs());
    const LevelIndex index(game.symmetry, game.limits);
    const SafeTable table(game, index, chosen_kernels(), Budget());
    PlainSafety plain(game);
    std::vector<Word> scratch;
    std::vector<int> jobs;
    for (const Levels& levels : all_vectors(game.symmetry, game.limits)) {
        const Position at = game.position(levels);
        if (at.volume > game.most_volume) continue;
        SafeTable::Strips strips{};
        index.strips_through(levels, strips);
        const bool plainly = plain.one_machine_takes_all(at);
        const std::vector<int> expected = plainly ? std::vector<int>() : plain.unsafe_jobs(at);
        table.unsafe_jobs(at, strips, scratch, jobs);
        if (!plainly) REQUIRE(jobs == expected);
        for (int i = 0; !game.scale_free && i < game.machines(); ++i)
            REQUIRE(table.safe(strips[i], i, levels[i]) == expected.empty());
        ++positions.at(expected.empty() ? 1 : 0);
    }
}

}  // namespace

TEST_CASE("the safe table lists as unsafe the jobs that a plain recursion does") {
    std::mt19937 random(9);
    std::array<int, 2> positions{};
    for (int round = 0; round < 60; ++round) {
        const Game game = random_game(random, round, 3, 6);
        if (!game.rescales) compare_with_recursion(game, positions);
    }
    // Strips of more than one word.
    for (const Side side : {Side::lower, Side::upper})
        for (const Model model : {Model::known_opt, Model::known_sum})
            compare_with_recursion(
                Game({Machines::equal(2), model}, side, num("13/10"), model == Model::known_opt ? 66 : 36), positions);
    CHECK(std::ranges::min(positions) > 1000);
}

}  // namespace stretchproof::test
