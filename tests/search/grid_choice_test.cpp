#include "analysis/bound/grid_choice.hpp"

#include "stretchproof/bound.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("a lost game speaks against those with less of a margin, unless their grid fits the speeds better") {
    const auto upper = [](const Machines& machines, const char* ratio, int grid) {
        return Game({machines}, Side::upper, num(ratio), grid);
    };
    const Machines equal = Machines::equal(4), related({1, num("3/2"), 2});
    Failures failures;
    failures.add(upper(equal, "18/13", 26), num("18/13"));                                 // 0.71 units above 19/14
    CHECK(failures.speak_against(upper(equal, "37/27", 27), num("37/27"), num("19/14")));  // 0.36
    CHECK_FALSE(failures.speak_against(upper(equal, "43/31", 31), num("43/31"), num("19/14")));  // 0.93

    failures = {};
    failures.add(upper(related, "3/2", 11), num("3/2"));
    CHECK(failures.speak_against(upper(related, "17/12", 13), num("17/12"), num("7/5")));
    CHECK_FALSE(failures.speak_against(upper(related, "17/12", 12), num("17/12"), num("7/5")));
}

TEST_CASE("the games that bound leaves out would not have narrowed its bracket") {
    const Problem problem{Machines::equal(4)};
    const Bracket found = bracket(problem, {.eps = Rational(1, 30), .limits = {.threads = 1}});
    CHECK(found.lower->ratio == num("19/14"));
    for (int grid = 1; grid <= found.upper->grid; ++grid) {
        const Number next((found.upper->ratio * grid).ceil() - 1);
        CHECK(prove_upper(problem, next / grid, grid, {{.threads = 1}}).verdict == Verdict::not_proved);
    }
}

}  // namespace stretchproof::test
