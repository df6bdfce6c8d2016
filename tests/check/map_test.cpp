#include "formats/map.hpp"

#include <random>

#include "base/text_input.hpp"
#include "stretchproof/bound.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Verification verdict_on_map(const MapCertificate& map) { return verify(map.to_json().dump()); }

using Pairs = std::vector<std::vector<int>>;

template <class Change>
Verification verdict_with_pairs(MapCertificate map, const Change& change) {
    Pairs pairs = map.pairs.all();
    change(pairs);
    map.pairs = NumberLists(pairs);
    return verdict_on_map(map);
}

}  // namespace

TEST_CASE("altered maps are rejected, at a named pair") {
    const std::vector<std::tuple<Problem, int>> cases{{{Machines::equal(3)}, 13},
                                                      {{Machines::pair(num("8/5"))}, 50},
                                                      {{Machines({1, 1, 2})}, 6},
                                                      {{Machines::equal(3), Model::online}, 4}};
    std::mt19937 random(8);
    for (const auto& [problem, grid] : cases) {
        const std::string label = problem.str();
        INFO(label);
        const Bracket found = bracket(problem, {.grid = grid, .polish = false, .limits = {.threads = 1}});
        const MapCertificate good = *found.upper->certificate.map();
        REQUIRE(verdict_on_map(good).valid);

        MapCertificate altered = good;
        altered.ratio -= num("1e-9");  // no map on this grid does better
        CHECK(verdict_on_map(altered).message.starts_with("pair "));

        const std::size_t machines = problem.machines.count();
        const auto no_rooms = [&](Pairs& pairs) {
            for (std::vector<int>& pair : pairs) pair.resize(machines);
        };
        CHECK(verdict_with_pairs(good, no_rooms).valid == (problem.model == Model::online));  // that map has none
        const auto empty_room = [&](Pairs& pairs) { pairs[0].assign(2 * machines, 0); };
        CHECK(verdict_with_pairs(good, empty_room).message.starts_with("pair 0"));
        CHECK(contains(verdict_with_pairs(good, [](Pairs& pairs) { pairs.back()[0] = 1000; }).message, "too high"));

        // Another pair may stand in for one that is missing, but mostly none does.
        int rejected = 0;
        const auto one_less = [&](Pairs& pairs) { pairs.erase(pairs.begin() + 1 + random() % (pairs.size() - 1)); };
        for (int round = 0; round < 10; ++round) rejected += verdict_with_pairs(good, one_less).valid ? 0 : 1;
        CHECK(rejected >= 3);
    }
}

TEST_CASE("an online map is rejected if a promise does not follow from the one before a doubling") {
    const MapCertificate good =
        MapCertificate::from_json(Json::parse(read_text(source_path("tests/stored/map-online-v1.json"))));
    int rejected = 0;
    for (std::size_t pair = 0; pair < good.pairs.size(); ++pair) {
        const auto unkept_promise = [&](Pairs& pairs) { pairs[pair].insert(pairs[pair].end(), {21, 21}); };
        rejected += contains(verdict_with_pairs(good, unkept_promise).message, "doubling") ? 1 : 0;
    }
    CHECK(rejected > 0);
}

TEST_CASE("a map of one pair proves only what volume alone gives") {
    MapCertificate map{{Machines::equal(2)}, num("4/3"), 3, NumberLists(Pairs{{0, 0}})};
    CHECK(verdict_on_map(map).valid);
    map.grid = 30;
    map.ratio = num("13/10");
    CHECK(contains(verdict_on_map(map).message, "pair 0 (levels 0 0): no machine can take"));
    map.problem.model = Model::online;
    map.ratio = 5;
    CHECK_FALSE(verdict_on_map(map).valid);
}

TEST_CASE("stored certificates of version 1 still verify, in any encoding") {
    const std::vector<std::pair<const char*, const char*>> stored{
        {"adversary-v1.json", "19/14"},           {"adversary-hints-v1.json", "19/14"},
        {"adversary-online-v1.json", "5/3"},      {"map-v1.json", "7/5"},
        {"map-online-v1.json", "12/7"},           {"map-online-related-v1.json", "35/18"},
        {"adversary-known-sum-v1.json", "18/13"}, {"map-known-sum-v1.json", "29/20"}};
    for (const auto& [name, ratio] : stored) {
        const std::string text = read_text(source_path(std::string("tests/stored/") + name));
        std::string utf16 = "\xFF\xFE";
        for (const char c : text) utf16 += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, '\0'};
        for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, utf16}) CHECK(verify(bytes).ratio == ratio);
    }
}

}  // namespace stretchproof::test
