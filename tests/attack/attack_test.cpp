#include "stretchproof/attack.hpp"

#include "attack/witness.hpp"
#include "offline/optimum.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

/// Tries every sequence of the sizes, one by one.
struct EverySequence {
    const Algorithm& algorithm;
    std::vector<Number> sizes;
    std::size_t most_jobs = 100;
    bool within_one = true;

    Number worst{};
    std::size_t shortest = 0;
    bool unplaced = false;

    void extend(std::vector<Number> jobs, const Budget& budget) {
        jobs.emplace_back();
        for (const Number& size : sizes) {
            jobs.back() = size;
            const std::optional<Witness> run = replay(algorithm, jobs, budget);
            if (!run || (within_one && run->offline.makespan > 1)) continue;
            unplaced = unplaced || !run->online.complete;
            if (!run->online.ratio) continue;
            if (*run->online.ratio > worst || (*run->online.ratio == worst && jobs.size() < shortest)) {
                worst = *run->online.ratio;
                shortest = jobs.size();
            }
            if (jobs.size() < most_jobs) extend(jobs, budget);
        }
    }
};

Number worst_ratio(const AttackResult& result) { return result.worst.value_or(Witness()).online.ratio.value_or(0); }

}  // namespace

TEST_CASE("the grid attack finds what trying every sequence finds") {
    struct Target {
        std::string name;
        Problem problem;
        int grid;
    };
    const Budget budget;
    for (const Target& target : std::vector<Target>{{"safe-set", {Machines::pair(num("6/5"))}, 5},
                                                    {"safe-set", {Machines::pair(num("sqrt(3)"))}, 4},
                                                    {"greedy", {Machines::equal(3)}, 4},
                                                    {"greedy", {Machines({1, 1, 2}), Model::online}, 3},
                                                    {"greedy", {Machines::pair(num("3/2")), Model::online}, 4}}) {
        const auto algorithm = load_algorithm(target.name, {target.problem.machines, target.problem.model});
        EverySequence all{*algorithm, {}};
        for (int job = 1; job <= 2 * target.grid; ++job) all.sizes.emplace_back(Rational(job, target.grid));
        all.extend({}, budget);
        const AttackResult result = attack(*algorithm, {target.grid});
        const Witness worst = result.worst.value_or(Witness());
        CHECK(worst_ratio(result) == all.worst);
        CHECK(result.unplaced.has_value() == all.unplaced);
        CHECK(makespan_of(target.problem.machines, loads_of(target.problem.machines, worst.jobs,
                                                            worst.offline.machines)) == worst.offline.makespan);
        if (target.problem.model == Model::online) {
            CHECK(worst.jobs.size() == all.shortest);
        } else {
            CHECK(worst.offline.makespan == 1);
            CHECK(worst.jobs.size() <= all.shortest + 1);
        }
    }
}

TEST_CASE("the geometric attack finds what trying every sequence finds") {
    const Budget budget;
    for (const auto& [name, model] : {std::pair("greedy", Model::online), {"safe-set", Model::known_opt}}) {
        const auto algorithm = load_algorithm(name, {Machines::pair(num("3/2")), model});
        EverySequence all{
            *algorithm, {num("3/2"), 1, num("2/3"), num("4/9"), num("8/27")}, 4, model == Model::known_opt};
        all.extend({}, budget);
        const AttackResult result = attack(*algorithm, {.powers = GeometricFamily{Rational(1, 2), 5, 4}});
        CHECK(worst_ratio(result) == all.worst);
        CHECK(result.worst.value_or(Witness()).jobs.size() == all.shortest);
        CHECK(result.unplaced.has_value() == all.unplaced);
    }
    const auto greedy = load_algorithm("greedy", {Machines::equal(2), Model::online});
    CHECK(worst_ratio(attack(*greedy, {.powers = GeometricFamily{1, 3, 3}})) == num("3/2"));
    CHECK(worst_ratio(attack(*greedy, {.powers = GeometricFamily{1, 3, 3, 1}})) == num("5/4"));  // 1/4, 1/2, 1
}

TEST_CASE("the attack takes greedy to Graham's 2 - 1/m") {
    for (const int count : {2, 3, 4, 5})
        CHECK(worst_ratio(attack(*load_algorithm("greedy", {Machines::equal(count)}), {count})) ==
              Number(2 - Rational(1, count)));
}

TEST_CASE("the attack's sequence replays in schedule, and does not depend on the threads") {
    const Folder folder;
    const std::string target = " --algorithm safe-set --speed 1.72 --json ";
    const Outcome attack = folder.run("attack" + target + "--grid 40 --threads 1 --out worst.txt");
    CHECK(attack.status == 0);
    CHECK(attack.out == folder.run("attack" + target + "--grid 40 --threads 4").out);
    const Json replayed = folder.run("schedule" + target + "worst.txt").json();
    CHECK(replayed.at("ratio").string() == attack.json().at("ratio").string());
    CHECK(replayed.at("optimum").string() == "1");
}

TEST_CASE("the attack's exit status tells a missing rule, a broken claim, a limit and a refusal") {
    const Folder folder;
    const Outcome stuck = folder.run("attack --algorithm safe-set --speed 3/2 --grid 18 --json");
    CHECK(stuck.status == 1);
    CHECK(stuck.json().at("unplaced").at("optimum").string() == "1");
    CHECK(folder.run("attack --algorithm greedy --machines 2 --grid 4 --ratio 1.49").status == 1);
    CHECK(folder.run("attack --algorithm greedy --machines 2 --grid 4 --ratio 3/2").status == 0);
    const Outcome stopped = folder.run("attack --algorithm safe-set --speed 1.72 --grid 1000 --time-limit 0.2 --json");
    CHECK(stopped.status == 3);
    CHECK(stopped.json().at("verdict").string() == "unknown");
    CHECK(contains(folder.run("attack --algorithm greedy --machines 16 --grid 1000").err, "needs"));
    CHECK(contains(folder.run("attack --algorithm greedy --speed 1000 --grid 1000").err, "limit of 32000"));
    CHECK(contains(folder.run("attack --algorithm greedy --machines 2").err, "either --grid"));
}

}  // namespace stretchproof::test
