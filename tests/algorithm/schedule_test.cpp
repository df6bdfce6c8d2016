#include "stretchproof/schedule.hpp"

#include <random>

#include "offline/optimum.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("at s = 6/5 the jobs 1/2, 1/4, 6/5 take safe-set to 17/12") {
    const Folder folder;
    folder.write("jobs.txt", "1/2\n1/4\n6/5\n");
    const Outcome run = folder.run("schedule --algorithm safe-set --speed 6/5 --trace --json jobs.txt");
    CHECK(run.status == 0);
    CHECK(run.json().at("machines").dump() == "[2,1,2]");
    CHECK(run.json().at("rules").dump() == R"(["initial-2","initial-3","initial-4"])");
    CHECK(run.json().at("optimum").string() == "1");
    CHECK(run.json().at("ratio").string() == "17/12");
    CHECK_FALSE(run.json().at("within_claim").boolean());
    const Outcome streamed = folder.shell(
        "echo 50 25 120 | stretchproof schedule --algorithm safe-set --speed 6/5 --opt 100 --ratio 122/89 --trace -");
    CHECK(streamed.status == 1);
    CHECK(contains(streamed.out, "job 3: 120 on machine 2 (initial-4)"));
    CHECK(contains(streamed.out, "17/12 (1.416667), above"));
}

TEST_CASE("a job that contradicts the optimum is named") {
    const auto greedy = load_algorithm("greedy", {Machines::pair(num("3/2"))});
    const auto error = [&](std::string_view jobs) {
        return error_of([&] { schedule(*greedy, parse_jobs(jobs), {Number(10)}); });
    };
    CHECK(contains(error("1 16"), "job 2 (size 16) contradicts the optimum 10: the fastest"));
    CHECK(contains(error("9 9 7 1"), "job 4 (size 1) contradicts the optimum 10: it brings the total to 26"));
    CHECK(contains(error("1 11 0.5 11 1"), "job 4 (size 11) contradicts the optimum 10: the jobs up to it cannot"));
    CHECK(error("10 15") == "nothing was thrown");

    Scheduler scheduler(*greedy, Number(1'000'000));
    for (int job = 1; job <= 45'000; ++job) scheduler.place(job == 7 || job == 44'000 ? 1'000'001 : 1 + job % 3);
    CHECK(contains(error_of([&] { scheduler.require_packable(); }), "job 44000 "));
}

TEST_CASE("the scheduler needs an optimum only for an algorithm that uses it") {
    CHECK(contains(error_of([] { Scheduler(*load_algorithm("safe-set", {Machines::pair(num("1.72"))})); }),
                   "needs the optimum"));
    CHECK(Scheduler(*load_algorithm("greedy", {Machines::equal(2)})).place(7) == 0);
    const auto greedy = load_algorithm("greedy", {Machines({1, 2, 4}), Model::online});
    Scheduler scheduler(*greedy);
    CHECK(scheduler.place(8) == 2);
    CHECK(scheduler.place(4) == 1);
    CHECK(scheduler.place(0) == 0);
    CHECK(scheduler.place(3) == 2);
    CHECK(scheduler.makespan() == num("11/4"));
    CHECK(contains(error_of([&] { scheduler.place(-1); }), "job 5 has the negative size"));
}

TEST_CASE("online, the worst prefix is the worst of all prefixes, over 30 orders of magnitude") {
    std::mt19937 random(1);
    for (const Machines& machines : {Machines::equal(3), Machines::pair(num("sqrt(2)"))}) {
        const auto greedy = load_algorithm("greedy", {machines, Model::online});
        for (int round = 0; round < 10; ++round) {
            std::vector<Number> sizes;
            Number worst;
            for (int job = 0; job < 24; ++job) {
                sizes.emplace_back(static_cast<int>(1 + random() % 9) * Rational(10).pow(job / 4 * 7 - 15));
                worst = std::max(worst, schedule(*greedy, sizes).makespan / optimum(machines, sizes).makespan);
            }
            CHECK(schedule(*greedy, sizes).worst_prefix.value_or(Prefix()).ratio == worst);
        }
    }
}

TEST_CASE("schedule reports a job without a rule, and bad options") {
    const Folder folder;
    folder.write("jobs.txt", "1/9 4/9 1 17/18");
    const Outcome stuck = folder.run("schedule --algorithm safe-set --speed 3/2 --json jobs.txt");
    CHECK(stuck.status == 1);
    CHECK(stuck.json().at("unplaced_job").integer() == 4);
    CHECK(stuck.json().at("ratio").is_null());
    const std::vector<std::pair<std::string, std::string>> mistakes = {
        {"safe-set --machines 3", "two machines"},
        {"safe-set --speed 2 --model online", "not for speeds 1 and 2, fully online"},
        {"safe-set", "--speed"},
        {"safeset --speed 2", "not safe-set, greedy or an existing file"},
        {"greedy --speed 2 --opt 0", "must be positive"},
        {"greedy --speed 2 --opt 0.4", "jobs.txt: line 1: job 3"},
        {"greedy --speed 2 --decimal dot", "point or comma"}};
    for (const auto& [options, message] : mistakes) {
        const Outcome run = folder.run("schedule jobs.txt --algorithm " + options);
        CHECK(run.status == 2);
        CHECK_MESSAGE(contains(run.err, message), run.err);
    }
}

TEST_CASE("the experiment is seeded, whatever the threads, and its counts add up") {
    const Folder folder;
    const std::string options = "experiment --points 7 --instances 30 --json ";
    const Outcome run = folder.run(options + "--threads 1 --out a");
    CHECK(run.status == 0);
    CHECK(run.out == folder.run(options + "--threads 3 --out b").out);
    CHECK(run.out != folder.run(options + "--seed 2").out);
    CHECK(folder.shell("cmp a/experiment.csv b/experiment.csv && grep -c . a/experiment.csv").out == "211\n");
    CHECK(folder.shell("grep -q '<svg' a/experiment.svg").status == 0);
    const Json::Array steps = run.json().at("steps").array();
    const auto count = [&](int step) { return steps[step].at("count").integer(); };
    CHECK(count(0) + count(1) + count(2) + count(3) == 210);
    CHECK(count(4) + count(5) == 210);  // with optimum 1, every run ends in step 1 or 2 of FinalCases
    CHECK(num(run.json().at("worst_ratio").string()) <= num("(1+sqrt(3))/2"));
    CHECK(folder.run(options + "--algorithm greedy --ratio 1.01").status == 1);
}

}  // namespace stretchproof::test
