#include <random>

#include "grid/search/minimax.hpp"
#include "grid/search/prove.hpp"
#include "grid/search/solver.hpp"
#include "support/small_games.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Verdict lower_verdict(int machines, const char* ratio, int grid) {
    return prove_lower({Machines::equal(machines)}, num(ratio), grid).verdict;
}

}  // namespace

TEST_CASE("the search agrees with plain minimax") {
    std::mt19937 random(2);
    std::map<std::pair<int, bool>, int> seen;
    for (int round = 0; round < 240; ++round) {
        const int kind = round % 3;  // lower, lower online, upper
        const Problem problem{random_small_machines(random, 4), kind == 1 ? Model::online : Model::known_opt};
        const int count = problem.machines.count();
        const int grid = 1 + random() % (count == 2 ? 7 : count == 3 ? 4 : 2);
        const Number ratio = Rational(24 + random() % (kind == 0 ? 12 : 24), 24);
        INFO(problem.str(), ", ratio ", ratio.str(), ", grid ", grid, ", kind ", kind);
        const bool adversary_wins = Minimax(problem, ratio, grid, kind == 2).adversary_wins();
        const ProofResult result =
            (kind == 2 ? prove_upper : prove_lower)(problem, ratio, grid, {{.threads = 1 + round % 2}});
        CHECK(result.verdict == (adversary_wins == (kind != 2) ? Verdict::proved : Verdict::not_proved));
        if (result.certificate) CHECK(verify(result.certificate->text()).valid);
        ++seen[{kind, adversary_wins}];
    }
    REQUIRE(seen.size() == 6);
    for (const auto& [outcome, count] : seen) CHECK(count >= 10);
}

TEST_CASE("no proved upper bound is below a proved lower bound") {
    std::mt19937 random(3);
    for (int round = 0; round < (sanitized ? 6 : 24); ++round) {
        const Problem problem{random_small_machines(random, 3), round % 4 == 0 ? Model::online : Model::known_opt};
        const int finest = problem.model == Model::online ? 3 : problem.machines.count() == 2 ? 60 : 10;
        const auto on_a_grid = [&] {
            return bracket(problem, {.grid = 1 + static_cast<int>(random() % finest), .polish = false});
        };
        const Bracket one = on_a_grid(), other = on_a_grid();
        INFO(problem.str());
        REQUIRE((one.lower && one.upper && other.lower && other.upper));
        CHECK(one.lower->ratio <= other.upper->ratio);
        CHECK(other.lower->ratio <= one.upper->ratio);
    }
}

TEST_CASE("published lower bounds for equal machines") {
    for (const int machines : {3, 4, 5}) CHECK(lower_verdict(machines, "19/14", 14) == Verdict::proved);
    CHECK(lower_verdict(3, "112/82", 82) == Verdict::proved);
    CHECK(lower_verdict(6, "15/11", 11) == Verdict::proved);
    CHECK(lower_verdict(3, "56/41", 41) == Verdict::not_proved);
    CHECK(lower_verdict(12, "4/3", 3) == Verdict::proved);
    CHECK(lower_verdict(1, "1", 1) == Verdict::proved);
    CHECK(lower_verdict(1, "1000001/1000000", 9) == Verdict::not_proved);
    CHECK(prove_lower({Machines::equal(4), Model::online}, num("12/7"), 28).verdict == Verdict::proved);
}

TEST_CASE("upper bounds for equal machines") {
    CHECK(prove_upper({Machines::equal(4)}, num("39/28"), 28).verdict == Verdict::proved);
    CHECK(prove_upper({Machines::equal(3)}, num("7/5"), 5).verdict == Verdict::proved);
    CHECK(prove_upper({Machines::equal(12)}, num("5/3"), 3).verdict == Verdict::proved);
    CHECK(prove_upper({Machines::equal(3)}, num("19/14"), 28).verdict == Verdict::not_proved);
}

TEST_CASE("brackets contain the tight ratios of Dosa et al." * doctest::skip(sanitized)) {
    const std::vector<std::pair<const char*, const char*>> tight{
        {"21/20", "83/63"},           {"6/5", "22/17"},       {"13/10", "13/10"},   {"11/8", "15/11"},
        {"71/50", "121/89"},          {"42/25", "754/553"},   {"17/10", "304/223"}, {"43/25", "383/281"},
        {"sqrt(3)", "(1+sqrt(3))/2"}, {"173/100", "273/200"}, {"2", "4/3"},         {"11/10", "21/16"}};
    for (const auto& [speed, ratio] : tight) {
        const std::string label = speed;
        INFO("speed ", label);
        const Bracket found = bracket({Machines::pair(num(speed))}, {.eps = Rational(1, 400), .limits = {}});
        REQUIRE(found.stopped.empty());
        CHECK(found.lower->ratio <= num(ratio));
        CHECK(found.upper->ratio >= num(ratio));
        CHECK(found.upper->ratio <= found.lower->ratio * num("401/400"));
    }
}

TEST_CASE("every job order finds a strategy where there is one") {
    const Problem problem{Machines::equal(3)};
    for (const std::uint64_t seed : {0, 1, 2}) {
        const JobOrder order{JobOrder::Kind::largest_first, seed};
        CHECK(find_adversary(problem, num("19/14"), 14, order, {}).has_value());
        CHECK_FALSE(find_adversary(problem, num("22/16"), 16, order, {}).has_value());
    }
}

}  // namespace stretchproof::test
