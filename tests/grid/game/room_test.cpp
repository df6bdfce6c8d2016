#include "grid/game/room.hpp"

#include <set>

#include "support/small_games.hpp"

namespace stretchproof::test {

TEST_CASE("rooms unpack to what was packed, and compare entry by entry") {
    const Symmetry symmetry{3, {false, false, true}};
    const Levels caps{3, 4, 4};
    const RoomLayout layout(symmetry, caps);
    for (const Levels& inner : all_vectors(symmetry, caps)) {
        CHECK(layout.unpack(layout.pack(inner)) == inner);
        for (const Levels& outer : all_vectors(symmetry, caps))
            CHECK(layout.within(layout.pack(inner), layout.pack(outer)) ==
                  std::ranges::equal(inner, outer, std::less_equal()));
    }
    CHECK(layout.unpack(layout.join(layout.pack({3, 2, 2}), layout.pack({1, 4, 0}))) == Levels{3, 4, 2});
}

TEST_CASE("the origins of a room are what each machine leaves, in order and each once") {
    const Symmetry symmetry{4, {false, false, true, true}};
    const Levels caps{2, 5, 5, 5};
    const RoomLayout layout(symmetry, caps);
    for (const Levels& room : all_vectors(symmetry, caps))
        for (int job = 1; job <= 6; ++job) {
            std::set<Levels> expected;
            for (int i = 0; i < symmetry.machines; ++i) {
                Levels left = room;
                left[i] -= job;
                if (left[i] < 0) continue;
                std::sort(left.begin() + 1, left.begin() + 4, std::greater());
                expected.insert(left);
            }
            layout.any_origin(layout.pack(room), job, [&](Room origin) {
                CHECK(expected.erase(layout.unpack(origin)) == 1);
                return false;
            });
            CHECK(expected.empty());
        }
}

TEST_CASE("a room may have 63 bits, and no more") {
    const Symmetry symmetry{3, {}};
    const Levels widest{(1 << 21) - 1, (1 << 21) - 1, (1 << 21) - 1};
    const RoomLayout layout(symmetry, widest);
    CHECK(layout.unpack(layout.pack(widest)) == widest);
    CHECK(layout.within(layout.pack({1, 1, 1}), layout.pack(widest)));
    CHECK_FALSE(layout.within(layout.pack({0, 0, widest[2]}), layout.pack({widest[0], widest[1], 0})));
    CHECK_THROWS_AS(RoomLayout(symmetry, {1 << 21, 1 << 20, 1 << 20}), TooLarge);
}

}  // namespace stretchproof::test
