#include "grid/search/learned.hpp"

#include <set>

#include "base/parallel.hpp"
#include "support/small_games.hpp"

namespace stretchproof::test {
namespace {

struct MemoTable {
    Game game{{Machines::equal(2)}, Side::lower, num("4/3"), 12};
    LevelIndex index{game.symmetry, game.limits};
    Learned learned{game, index};
    Learned::Arena arena;
    LevelsId at = index.id_of({3, 1});

    MemoId add(Winner winner, const std::vector<Levels>& vectors) {
        std::vector<Room> rooms(vectors.size());
        std::ranges::transform(vectors, rooms.begin(), [&](const Levels& room) { return game.layout.pack(room); });
        return learned.add(arena, at, winner, rooms);
    }
    std::vector<MemoId> listed() const {
        std::vector<MemoId> ids;
        for (MemoId id = learned.first(at); id != 0; id = learned.next(id)) ids.push_back(id);
        return ids;
    }
};

}  // namespace

TEST_CASE_FIXTURE(MemoTable, "a memo replaces the memos that it implies, and no others") {
    const MemoId small = add(Winner::algorithm, {{3, 2}}), large = add(Winner::algorithm, {{4, 3}});
    CHECK(listed() == std::vector{large, small});  // to rule out a larger room is to ask more
    const MemoId fits_large = add(Winner::adversary, {{4, 3}}), fits_small = add(Winner::adversary, {{3, 2}});
    CHECK(listed() == std::vector{fits_small, fits_large, large, small});
    const MemoId smallest = add(Winner::algorithm, {{3, 1}}), fits_largest = add(Winner::adversary, {{5, 3}});
    CHECK(listed() == std::vector{fits_largest, smallest});
    CHECK(learned[large].rooms()[0] == game.layout.pack({4, 3}));  // a reader may still hold it
    CHECK(learned.first(0) == 0);
}

TEST_CASE_FIXTURE(MemoTable, "a memo keeps its job, its rooms and its effort") {
    const std::vector<Room> rooms{game.layout.pack({2, 1}), game.layout.pack({3, 0})};
    const Memo& memo = learned[learned.add(arena, at, Winner::adversary, rooms, 4, 63)];
    add(Winner::algorithm, {{1, 1}});  // in the memory right behind it
    CHECK(memo.winner() == Winner::adversary);
    CHECK(memo.levels_id == at);
    CHECK(static_cast<int>(memo.job) == 4);
    CHECK(std::ranges::equal(memo.rooms(), rooms));
    CHECK(static_cast<int>(memo.effort) == 63);
}

TEST_CASE_FIXTURE(MemoTable, "forgetting one side keeps the other, and frees the memory") {
    add(Winner::adversary, {{4, 1}, {3, 3}});
    for (int k = 0; k < 100'000; ++k) add(Winner::algorithm, {{2, 2}});
    const std::size_t before = learned.id_bound();
    learned.keep_only([](const Memo& memo) { return memo.winner() == Winner::adversary; });
    REQUIRE(listed().size() == 1);
    CHECK(std::ranges::equal(learned[listed()[0]].rooms(),
                             std::vector{game.layout.pack({4, 1}), game.layout.pack({3, 3})}));
    CHECK(learned[listed()[0]].winner() == Winner::adversary);
    CHECK(learned.id_bound() < before);
}

TEST_CASE_FIXTURE(MemoTable, "whatever threads add at once, the list decides exactly what their memos did") {
    // A history is stood for by its one packing, so it fits the rooms around that.
    const std::vector<Levels> vectors = all_vectors(game.symmetry, game.caps);
    constexpr int threads = 3;
    std::array<std::vector<MemoId>, threads> added;
    run_workers(threads, [&](int thread) {
        std::mt19937 random(thread);
        Learned::Arena own;
        for (int k = 0; k < 60; ++k) {
            std::vector<Room> rooms(3 + random() % 3);
            for (Room& room : rooms) room = game.layout.pack(vectors[random() % vectors.size()]);
            added.at(thread).push_back(learned.add(own, at, k % 2 == 0 ? Winner::algorithm : Winner::adversary, rooms));
        }
    });
    std::vector<MemoId> all;
    for (const std::vector<MemoId>& ids : added) all.insert(all.end(), ids.begin(), ids.end());
    CHECK(std::set(all.begin(), all.end()).size() == all.size());
    CHECK(listed().size() < all.size());
    std::array<int, 2> outcomes{};
    for (const Levels& packing : vectors)
        for (const Winner winner : {Winner::algorithm, Winner::adversary}) {
            const auto decides = [&](MemoId id) {
                return learned[id].winner() == winner && std::ranges::all_of(learned[id].rooms(), [&](Room room) {
                           return game.layout.within(game.layout.pack(packing), room) == (winner == Winner::adversary);
                       });
            };
            CHECK(std::ranges::any_of(listed(), decides) == std::ranges::any_of(all, decides));
            ++outcomes.at(std::ranges::any_of(all, decides) ? 1 : 0);
        }
    CHECK(std::ranges::min(outcomes) > 0);
}

}  // namespace stretchproof::test
