#include "grid/game/level_index.hpp"

#include <map>
#include <set>

#include "support/small_games.hpp"

namespace stretchproof::test {

TEST_CASE("vectors of levels and their strips are numbered one to one, without gaps") {
    const std::vector<std::pair<Symmetry, Levels>> shapes{{{1, {}}, {5}},
                                                          {{2, {}}, {3, 7}},
                                                          {{4, {false, true, true, true}}, {5, 5, 5, 5}},
                                                          {{5, {false, true, false, false, true}}, {2, 2, 3, 4, 4}}};
    for (const auto& [symmetry, limits] : shapes) {
        const LevelIndex index(symmetry, limits);
        const std::vector<Levels> vectors = all_vectors(symmetry, limits);
        CHECK(index.size() == vectors.size());
        std::map<Levels, LevelsId> strip_of;  // by the levels, with -1 for the machine that is left out
        std::set<LevelsId> strips_seen;
        for (const Levels& levels : vectors) {
            CHECK(index.id_of(levels) < index.size());
            CHECK(index.levels(index.id_of(levels)) == levels);
            LevelIndex::StripNumbers strips{};
            index.strips_through(levels, strips);
            for (int i = 0; i < symmetry.machines; ++i) {
                Levels others = levels;
                others[i] = -1;
                CHECK(strip_of.emplace(symmetry.sorted(others), strips[i]).first->second == strips[i]);
                strips_seen.insert(strips[i]);
            }
        }
        CHECK(strip_of.size() == index.strips());
        CHECK(strips_seen.size() == index.strips());
        CHECK(*strips_seen.rbegin() + 1 == index.strips());
        const LevelIndex::Counts counts = LevelIndex::estimate(symmetry, limits);
        CHECK(counts.vectors == doctest::Approx(index.size()));
        CHECK(counts.strips == doctest::Approx(index.strips()));
    }
}

TEST_CASE("more vectors than a LevelsId can count are refused") {
    CHECK_NOTHROW(LevelIndex::require_countable({2, {}}, {60'000, 60'000}));
    CHECK_THROWS_AS(LevelIndex::require_countable({2, {}}, {70'000, 70'000}), TooLarge);
}

}  // namespace stretchproof::test
