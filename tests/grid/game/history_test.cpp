#include "grid/game/history.hpp"

#include <numeric>

#include "support/small_games.hpp"

namespace stretchproof::test {
namespace {

Levels random_room(const Game& game, std::mt19937& random) {
    Levels room{};
    for (int i = 0; i < game.machines(); ++i) room[i] = static_cast<int>(random() % (game.caps[i] + 1));
    return game.symmetry.sorted(room);
}

}  // namespace

TEST_CASE("a history fits the rooms that brute force can pack, as jobs come and go") {
    std::mt19937 random(7);
    std::array<int, 2> answers{};
    for (int round = 0; round < 30; ++round) {
        const Machines machines = random_small_machines(random, 4);
        const Game game({machines}, Side::lower, 1, machines.count() == 2 ? 150 : 12);  // 150 needs three words
        History history(game);
        std::vector<int> jobs;
        for (int step = 0; step < 60; ++step) {
            if (jobs.size() == 6 || (!jobs.empty() && random() % 3 == 0)) {
                history.pop();
                jobs.pop_back();
            } else {
                jobs.push_back(1 + static_cast<int>(random() % (game.grid * 2 / 3)));
                history.push(jobs.back());
            }
            CHECK(history.steps() == jobs);
            for (int question = 0; question < 6; ++question) {
                const Levels room = random_room(game, random);
                const bool fits = packs_within(jobs, room, game.machines());
                REQUIRE(history.fits(game.layout.pack(room)) == fits);
                ++answers.at(fits ? 1 : 0);
                std::vector<int> more = jobs;
                more.push_back(1 + static_cast<int>(random() % 4));
                CHECK(history.fits_with(more.back(), game.layout.pack(room)) ==
                      packs_within(more, room, game.machines()));
                if (!fits) continue;
                const Room packing = history.packing_within(game.layout.pack(room));
                const Levels loads = game.layout.unpack(packing);
                CHECK(game.layout.within(packing, game.layout.pack(room)));
                CHECK(std::accumulate(loads.begin(), loads.end(), 0) == std::accumulate(jobs.begin(), jobs.end(), 0));
                CHECK(packs_within(jobs, loads, game.machines()));
            }
        }
    }
    CHECK(std::ranges::min(answers) > 1000);
}

TEST_CASE("after a doubling, old jobs count half and new ones in full") {
    std::mt19937 random(8);
    std::array<int, 2> answers{};
    for (int round = 0; round < 100; ++round) {
        const Game game({random_small_machines(random, 3), Model::online}, Side::upper, 2, 3);
        History history(game);
        std::vector<int> in_old_units;
        for (int step = 0; step < 5; ++step) {
            if (step == 3) history.push(History::doubling);
            const int job = 1 + static_cast<int>(random() % 8);
            history.push(job);
            in_old_units.push_back(step < 3 ? job : 2 * job);
        }
        const Levels room = random_room(game, random);
        Levels old_room{};
        for (int i = 0; i < game.machines(); ++i) old_room[i] = 2 * room[i] + 1;
        if (std::accumulate(in_old_units.begin(), in_old_units.begin() + 3, 0) > game.caps[0]) continue;  // illegal
        const bool fits = packs_within(in_old_units, old_room, game.machines());
        CHECK(history.fits(game.layout.pack(room)) == fits);
        ++answers.at(fits ? 1 : 0);
    }
    CHECK(std::ranges::min(answers) >= 10);
}

}  // namespace stretchproof::test
