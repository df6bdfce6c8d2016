#include "grid/game/game.hpp"

#include "support/small_games.hpp"

namespace stretchproof::test {

TEST_CASE("ratios that a game calls alike give the same game") {
    std::mt19937 random(4);
    for (int round = 0; round < 150; ++round) {
        const Game game = random_game(random, round, 3, 9);
        const Number end =
            game.side == Side::lower ? game.ratio_above.value_or(game.ratio) : std::max<Number>(game.ratio_below, 1);
        const Game same(game.problem, game.side, end, game.grid);
        REQUIRE(same.limits == game.limits);
        CHECK(same.on_time == game.on_time);
        for (int i = 0; i < game.machines(); ++i)
            CHECK(std::ranges::equal(game.dangers[i], same.dangers[i], [](const Danger& a, const Danger& b) {
                return a.room == b.room && a.volume == b.volume;
            }));
    }
}

TEST_CASE("a real job lands on one of the landings of its bucket, and the volume stays below the total size") {
    const Game game({Machines::pair(2)}, Side::upper, num("3/2"), 10);
    for (int load = 0; load <= 40; ++load)  // in quarters of a unit
        for (int size = 1; size <= 20; ++size) {
            const Position at = game.position({0, (load + 3) / 4});
            std::array<Landing, 2> landings;
            const auto end = landings.begin() + game.landings(at, 1, (size - 1) / 4, landings.data());
            const auto real = std::ranges::find(landings.begin(), end, (load + size + 3) / 4, &Landing::level);
            REQUIRE(real != end);
            CHECK(real->volume == game.position({0, real->level}).volume);
            CHECK(4 * real->volume < load + size);
        }
}

TEST_CASE("in the lower game, a landing is a danger for exactly the packings against which it shows the ratio") {
    std::mt19937 random(6);
    for (int round = 0; round < 60; round += 2) {
        const Game game = random_game(random, round, 3, 3);
        const Machines& machines = game.problem.machines;
        INFO(game.problem.str(), ", ratio ", game.ratio.str(), ", grid ", game.grid);
        for (const Levels& packing : all_vectors(game.symmetry, game.caps)) {
            const int volume = game.position(packing).volume;
            if (volume == 0 || volume > game.most_volume) continue;
            Number optimum = game.problem.model == Model::online ? 0 : game.grid;
            for (int i = 0; i < machines.count(); ++i) optimum = std::max(optimum, packing[i] / machines.speed(i));
            for (int i = 0; i < machines.count(); ++i)
                for (int level = 1; level <= volume; ++level) {
                    const Danger& danger = game.danger(i, level);
                    CHECK((volume <= danger.volume && game.layout.within(game.layout.pack(packing), danger.room)) ==
                          (level >= game.ratio * machines.speed(i) * optimum));
                }
        }
    }
}

TEST_CASE("doubling the unit rounds levels up, and keeps the real capacity of a room") {
    const Game game({Machines::pair(2), Model::online}, Side::upper, num("7/4"), 4);
    CHECK(game.halved(game.position({5, 8})).levels == Levels{3, 4});
    CHECK(game.halved(game.position({0, 1})).levels == Levels{0, 1});
    CHECK(game.layout.unpack(game.doubled(game.layout.pack({0, 3}))) == Levels{1, 7});
    CHECK(game.doubled(game.whole) == game.whole);
}

}  // namespace stretchproof::test
