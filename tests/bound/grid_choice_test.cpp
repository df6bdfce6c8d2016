#include "bound/grid_choice.hpp"

#include "stretchproof/bound.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("a lost game speaks against those with no more of a margin, summed over the machines") {
    const auto is_left_out = [](const Machines& machines, Side side, std::pair<const char*, int> lost,
                                std::pair<const char*, int> next, const char* lower, const char* upper) {
        Failures failures;
        failures.add(Game({machines}, side, num(lost.first), lost.second));
        return failures.speak_against(Game({machines}, side, num(next.first), next.second), num(lower), num(upper));
    };
    const Machines equal = Machines::equal(4), related({1, 2, 3});
    // Each machine has 0.71 units more than 19/14 would give it; then 0.36, and 0.93.
    CHECK(is_left_out(equal, Side::upper, {"18/13", 26}, {"37/27", 27}, "19/14", "7/5"));
    CHECK_FALSE(is_left_out(equal, Side::upper, {"18/13", 26}, {"43/31", 31}, "19/14", "7/5"));
    // One unit in all above 7/5; then 0.8, although the ratio is higher; and 2.4.
    CHECK(is_left_out(related, Side::upper, {"106/75", 25}, {"17/12", 18}, "7/5", "10/7"));
    CHECK_FALSE(is_left_out(related, Side::upper, {"106/75", 25}, {"41/29", 29}, "7/5", "10/7"));
    // The lower game is measured from the middle of the bracket, 1.375: 0.375 units, then 0.25 and 0.5.
    CHECK(is_left_out(equal, Side::lower, {"34/25", 25}, {"41/30", 30}, "19/14", "39/28"));
    CHECK_FALSE(is_left_out(equal, Side::lower, {"34/25", 25}, {"49/36", 36}, "19/14", "39/28"));
}

TEST_CASE("the rungs of the ladder fall steadily, and end at the width that was asked for") {
    for (const Number& lower : {num("19/14"), num("sqrt(2)")}) {
        for (const Rational& eps : {Rational(1, 30), Rational(1, 1000), num("1e-40").rational()}) {
            Number upper = 20;
            int rungs = 0;
            for (; upper > lower * (1 + eps) && rungs < 200; ++rungs) {
                const Number next = next_rung(lower, upper, eps);
                REQUIRE(next < upper);
                upper = next;
            }
            CHECK(upper == lower * (1 + eps));
            CHECK(rungs > 20);
        }
    }
}

TEST_CASE("no coarser grid than the one that bound takes would have given the width that was asked for") {
    const Problem problem{Machines::equal(4)};
    const Rational eps(1, 40);
    const Bracket found = bracket(problem, {.eps = eps, .limits = {.threads = 1}});
    CHECK(found.lower->ratio == num("19/14"));
    CHECK(found.upper->ratio <= found.lower->ratio * (1 + eps));
    for (int grid = 1; grid < found.upper->grid; ++grid)
        CHECK(prove_upper(problem, found.lower->ratio * (1 + eps), grid, {{.threads = 1}}).verdict ==
              Verdict::not_proved);
}

}  // namespace stretchproof::test
