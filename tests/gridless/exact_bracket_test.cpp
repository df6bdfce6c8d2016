#include "stretchproof/exact.hpp"

#include <random>

#include "base/text_input.hpp"
#include "math/expression.hpp"
#include "report/published.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Number optimal_ratio(const Number& speed) {
    const Bracket result = exact_bracket({Machines::pair(speed)}, {.limits = {.threads = 2}});
    REQUIRE((result.stopped.empty() && result.lower && result.upper));
    const Number& ratio = result.lower.value().ratio;
    for (const Bound& side : {result.lower.value(), result.upper.value()}) {
        const Verification checked = verify(side.certificate.text());
        REQUIRE((checked.valid && side.ratio == ratio));
        CHECK(Expression::parse(checked.ratio).evaluate({{"s", speed}}) == ratio);  // with sand it may be a formula
    }
    return ratio;
}

}  // namespace

TEST_CASE("the optimal ratio where the published bounds are apart" * doctest::skip(sanitized)) {
    for (const auto& [speed, ratio] : {std::pair("1.08", "341/260"),
                                       {"1.45", "185/136"},
                                       {"1.46", "1205/886"},
                                       {"1.48", "2715/1996"},
                                       {"1.49", "1694/1245"},
                                       {"3/2", "34/25"},
                                       {"1.55", "2368/1741"},
                                       {"1.57", "1185/871"},
                                       {"1.58", "595/437"},
                                       {"8/5", "538/395"},
                                       {"1.625", "79/58"},
                                       {"1.694", "11623/8526"}})
        CHECK(optimal_ratio(num(speed)) == num(ratio));
}

TEST_CASE("the optimal ratio is the published one where that is known, also at the ends of its pieces and far out" *
          doctest::skip(sanitized)) {
    for (const char* speed : {"1", "1.2", "(1+sqrt(17))/4", "sqrt(2)", "(3+sqrt(73))/8", "5/3", "1.72", "sqrt(3)", "2",
                              "3", "30", "1e12"}) {
        const PublishedBounds published = published_bounds({Machines::pair(num(speed))});
        REQUIRE(published.lower.value().ratio == published.upper.value().ratio);
        CHECK(optimal_ratio(num(speed)) == published.lower.value().ratio);
    }
}

TEST_CASE("the optimal ratio lies within the bracket of every grid") {
    std::mt19937 random(7);
    for (int trial = 0; trial < (sanitized ? 2 : 8); ++trial) {
        const Rational speed(100 + static_cast<int>(random() % 47), trial % 2 == 0 ? 100 : 59);
        const Number ratio = optimal_ratio(speed);
        for (const int grid : {7, 24, 45}) {
            const Bracket coarse =
                bracket({Machines::pair(speed)}, {.grid = grid, .polish = false, .limits = {.threads = 1}});
            CHECK((coarse.lower.value().ratio <= ratio && ratio <= coarse.upper.value().ratio));
        }
    }
}

TEST_CASE("bound --exact writes two certificates, which export spells out, and a second run starts from them") {
    const Folder folder;
    const Json first = folder.run("bound --exact --speed 1.45 --json").json();
    CHECK((first.at("exact").boolean() && first.at("lower").string() == "185/136" &&
           first.at("upper").string() == "185/136"));
    const Outcome second = folder.run("bound --exact --speed 1.45");
    CHECK((second.status == 0 && contains(second.out, "the optimal ratio is 185/136") &&
           contains(second.out, "from an earlier run")));
    const std::string listing = folder.run("export upper.json --format text").out;
    CHECK(contains(listing,
                   "Lesson 0 has 2 marks. It holds where u1 >= 0, u2 >= 0, and\n    u1 <= 1\n  Link 0: any x\n      "
                   "-> machine 2;"));
    CHECK(contains(listing, "x >= u1 - 1"));
    CHECK(folder.run("export upper.json --out lessons.svg").status == 0);
}

TEST_CASE("at a limit, bound --exact gives a bracket and claims no optimal ratio") {
    const Outcome stopped = Folder().run("bound --exact --speed 1.53 --time-limit 0.05 --json");
    CHECK((stopped.status == 3 && !stopped.json().at("exact").boolean()));
}

TEST_CASE("a stop after any improvement, in any phase, leaves both bounds") {
    // A short limit makes the head start one round, so the later of these improvements are those of the grids.
    for (int stop_at = 0; stop_at < (sanitized ? 4 : 10); ++stop_at) {
        std::atomic<bool> cancel = stop_at == 0;
        Bracket seen;
        int calls = 0;
        const auto on_progress = [&](const Bracket& so_far) {
            if (++calls <= stop_at) seen = so_far;
            if (calls == stop_at) cancel = true;
        };
        const Bracket result = exact_bracket({Machines::pair(num("1.53"))}, {{1, 2.5, 0, &cancel}, on_progress});
        REQUIRE((result.lower && result.upper && !result.stopped.empty()));
        CHECK((!seen.lower || result.lower.value().ratio >= seen.lower->ratio));
        CHECK((!seen.upper || result.upper.value().ratio <= seen.upper->ratio));
    }
}

TEST_CASE("on one thread a seed repeats its search of one speed, and another seed does not") {
    const auto lessons = [](std::uint64_t seed) {
        return exact_bracket({Machines::pair(num("1.45"))}, {.limits = {.threads = 1}, .seed = seed})
            .upper.value()
            .certificate.text();
    };
    CHECK(lessons(3) == lessons(3));
    CHECK(lessons(3) != lessons(4));
}

TEST_CASE("bound --exact refuses what it cannot do, with the reason") {
    const Folder folder;
    for (const auto& [arguments, reason] : {std::pair("--exact --machines 3", "two machines only"),
                                            {"--exact --speed 2 --model online", "known-opt model"},
                                            {"--exact --speed 1..2 --model known-sum", "known-opt model"},
                                            {"--exact --speed 2 --grid 9", "--grid is for grids"},
                                            {"--exact --speed 2..1", "ends below its start"},
                                            {"--exact --speed 1/2..1", "start at 1"},
                                            {"--exact --speed 1e309", "limit of 1e308"},
                                            {"--exact --speed 2..1e309", "limit of 1e308"},
                                            {"--speed 2 --seed 1", "--seed is for --exact"},
                                            {"--speed 1..2", "needs --exact"}}) {
        const Outcome outcome = folder.run(std::string("bound ") + arguments);
        CHECK_MESSAGE((outcome.status == 2 && contains(outcome.err, reason)), outcome.err);
    }
    CHECK(folder.shell("ls").out.empty());
}

}  // namespace stretchproof::test
