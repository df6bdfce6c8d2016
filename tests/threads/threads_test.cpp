// These also run under ThreadSanitizer.
#include <thread>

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

TEST_CASE("a loop that fails does not cut short a loop inside it") {
    std::atomic<bool> inner_began = false, outer_failed = false;
    std::atomic<int> done = 0;
    const auto outer = [&](int worker) {
        if (worker == 1) {
            while (!inner_began) std::this_thread::yield();
            outer_failed = true;
            throw InputError("outer");
        }
        parallel_for(2, 5000, [&](std::size_t, int) {
            for (inner_began = true; !outer_failed;) std::this_thread::yield();
            ++done;
        });
    };
    CHECK(error_of([&] { run_workers(2, outer); }) == "outer");
    CHECK(done == 5000);
}

TEST_CASE("worker 0 stays on the calling thread, and every worker has a deep stack") {
    std::vector<std::thread::id> ids(5);
    std::vector<std::size_t> stacks(5);
    run_workers(5, [&](int worker) {
        ids[worker] = std::this_thread::get_id();
        pthread_attr_t attributes;
        pthread_getattr_np(pthread_self(), &attributes);
        pthread_attr_getstacksize(&attributes, &stacks[worker]);
        pthread_attr_destroy(&attributes);
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    });
    CHECK(ids[0] == std::this_thread::get_id());
    for (int worker = 1; worker < 5; ++worker) CHECK((ids[worker] == ids[0] || stacks[worker] >= Thread::stack_bytes));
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
