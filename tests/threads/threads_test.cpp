// These also run under ThreadSanitizer.
#include "base/parallel.hpp"
#include "stretchproof/bound.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("verdicts do not depend on the number of threads") {
    struct Case {
        bool lower;
        Problem problem;
        const char* ratio;
        int grid;
        Verdict verdict;
    };
    const std::vector<Case> cases{{true, {Machines::equal(4)}, "19/14", 14, Verdict::proved},
                                  {true, {Machines::equal(3)}, "56/41", 41, Verdict::not_proved},
                                  {true, {Machines::equal(3), Model::online}, "5/3", 12, Verdict::proved},
                                  {false, {Machines::equal(4)}, "39/28", 28, Verdict::proved},
                                  {false, {Machines::pair(num("8/5"))}, "1.3615", 100, Verdict::not_proved},
                                  {false, {Machines::equal(3), Model::online}, "2", 4, Verdict::proved},
                                  {false, {Machines::equal(3), Model::online}, "17/10", 4, Verdict::not_proved}};
    for (const Case& one : cases)
        for (const int threads : {1, 2, 5}) {
            INFO(one.problem.str(), ", ", std::string(one.ratio), ", threads: ", threads);
            CHECK((one.lower ? prove_lower : prove_upper)(one.problem, num(one.ratio), one.grid, {{.threads = threads}})
                      .verdict == one.verdict);
        }
}

TEST_CASE("a threaded search stops when it is told to") {
    const ProofResult result = prove_lower({Machines::equal(4)}, num("82/60"), 60, {{.threads = 3, .seconds = 0.01}});
    CHECK(result.verdict == Verdict::unknown);
    CHECK(contains(result.stopped, "time limit"));
    CHECK_FALSE(result.certificate.has_value());
}

TEST_CASE("parallel_for visits every index once and passes an exception on") {
    std::vector<int> visits(1000);
    parallel_for(4, visits.size(), [&](std::size_t index, int) { ++visits[index]; });
    CHECK(visits == std::vector<int>(1000, 1));
    const auto fail_once = [](std::size_t index, int) {
        if (index == 7) throw InputError("seven");
    };
    CHECK(error_of([&] { parallel_for(4, 100, fail_once); }) == "seven");
}

TEST_CASE("a wavefront reaches a cell after the cells above it and before it") {
    constexpr int size = 20;
    // The first row enters no cell, and must not hold up the others.
    std::vector<std::vector<std::int64_t>> paths(size, std::vector<std::int64_t>(size, 1));
    Wavefront front;
    front.run(4, size, [&](int row, int) {
        for (int column = 1; row > 0 && column < size; ++column) {
            front.enter(row, column);
            paths[row][column] = paths[row - 1][column] + paths[row][column - 1];
        }
    });
    CHECK(paths.back().back() == 35'345'263'800);  // 38 choose 19
}

TEST_CASE("the exact search gives the same ratio on any number of threads, at one speed and on a range") {
    for (const std::string threads : {"1", "4"}) {
        const Folder folder;
        CHECK(folder.run("bound --exact --speed 1.57 --json --threads " + threads).json().at("upper").string() ==
              "1185/871");
        const Outcome range = folder.run("bound --exact --speed 1.2..1.42 --threads " + threads);
        CHECK_MESSAGE((range.status == 0 && contains(range.out, "1.280776406 to 1.366025404  s  for")), range.err);
    }
}

}  // namespace stretchproof::test
