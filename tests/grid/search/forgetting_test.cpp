#include "grid/search/forgetting.hpp"

#include "grid/search/prove.hpp"
#include "grid/search/replies.hpp"
#include "grid/search/solver.hpp"
#include "support/small_games.hpp"

namespace stretchproof::test {

TEST_CASE("whichever memos are lost, the winner stays and the proof is whole") {
    std::mt19937 random(21);
    const Budget budget({.threads = 1});
    int searched_again = 0;
    for (int round = 0; round < 150; ++round) {
        const Game game = random_game(random, round, 3, 12);
        if (game.rescales) continue;
        const std::string label = game.problem.str() + " at " + game.ratio.str();
        INFO(label);
        Solver full(game, budget), gapped(game, budget);
        const Winner winner = full.solve(budget);
        Learned::Arena arena;
        full.tables().learned.for_each([&](const Memo& memo) {
            if (random() % 4 != 0)
                gapped.tables().learned.add(arena, memo.levels_id, memo.winner(), memo.rooms(), memo.job);
        });
        gapped.expect_gaps();
        REQUIRE(gapped.solve(budget) == winner);
        if (winner != gapped.tables().prover()) continue;
        const std::uint64_t before = gapped.positions();
        CHECK_NOTHROW(require_accepted(gapped.certificate(game.ratio, budget).value(), budget));
        searched_again += gapped.positions() > before ? 1 : 0;
    }
    CHECK(searched_again >= 5);
}

TEST_CASE("a search that outgrows its memory forgets, and reaches the same verdict" * doctest::skip(sanitized)) {
    for (const auto& [game, verdict] :
         {std::pair("lower --machines 4 --ratio 72/53 --grid 53 --threads 1 --memory-limit 22M", "not-proved"),
          std::pair("upper --machines 4 --ratio 96/70 --grid 70 --threads 1 --memory-limit 33M", "proved")}) {
        const Json result = Folder().run(std::string(game) + " --json").json();
        CHECK(result.at("verdict").string() == verdict);
        CHECK(result.at("times_forgotten").integer() > 0);
    }
}

}  // namespace stretchproof::test
