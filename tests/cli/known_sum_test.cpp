// The known-sum model through the commands.
#include <random>

#include "stretchproof/certificate.hpp"
#include "stretchproof/schedule.hpp"
#include "support/refusal.hpp"

namespace stretchproof::test {

TEST_CASE("a known-sum map keeps its ratio on real lists and under attack, and the worst list replays") {
    for (const std::string machines :
         {"--machines 3 --grid 30", "--speed 'sqrt(2)' --grid 30", "--speeds 1,1,3 --grid 9"}) {
        INFO(machines);
        const Folder folder;
        const Json found = folder.run("bound --model known-sum --no-polish --json " + machines).json();
        const Number upper = num(found.at("upper").string());
        const auto map = load_algorithm(folder.path("upper.json"));
        std::mt19937 random(1);
        for (int round = 0; round < 60; ++round) {
            std::vector<Number> sizes(1 + random() % 9);
            for (Number& size : sizes) size = Rational(1 + random() % 1'000'003, 1 << random() % 4);
            const Schedule run = schedule(*map, sizes);
            CHECK(run.complete);
            CHECK(run.ratio.value_or(99) <= upper);
        }
        for (const std::string family : {"--grid 7", "--eps 1/3 --sizes 5 --jobs 5"}) {
            const Json attack = folder.run("attack --algorithm upper.json --out worst.txt --json " + family).json();
            CHECK(attack.at("within_claim").boolean());
            CHECK(num(attack.at("ratio").string()) > num("6/5"));
            CHECK(folder.run("schedule --algorithm upper.json worst.txt --json").json().at("ratio").string() ==
                  attack.at("ratio").string());
        }
    }
}

TEST_CASE("against greedy, the known-sum attack finds Graham's ratio") {
    const Json attack = Folder().run("attack --algorithm greedy --machines 3 --model known-sum --grid 3 --json").json();
    CHECK(attack.at("ratio").string() == "5/3");
    Number total;
    for (const Json& job : attack.at("jobs").array()) total += num(job.string());
    CHECK(total == 3);
}

TEST_CASE("schedule measures a known-sum run against the true optimum, and holds the list to --total") {
    const Folder folder;
    folder.write("jobs.txt", "2\n2\n2\n");
    const std::string command = "schedule --algorithm greedy --machines 2 --model known-sum jobs.txt ";
    for (const char* options : {"", "--total 6", "--opt 4", "--total 6 --opt 4"}) {
        const Json result = folder.run(command + options + " --json --ratio 1").json();
        CHECK(result.at("optimum").string() == "4");
        CHECK(result.at("within_claim").boolean());
    }
    CHECK(contains(folder.run(command + "--total 5").err, "job 3 (size 2) contradicts the total size 5"));
    CHECK(contains(folder.run(command + "--total 7").err, "the jobs add up to 6, not to the total size 7"));
    CHECK(contains(folder.run(command + "--total 0").err, "the total size must be positive"));
    check_refusal(folder.run(command + "--opt 3"), "optimum 3");
    const auto greedy = load_algorithm("greedy", {Machines::equal(2), Model::known_sum});
    REQUIRE(folder.run("upper --model known-sum --machines 2 --ratio 3/2 --grid 6 --out map.json").status == 0);
    const auto map = load_algorithm(folder.path("map.json"));
    CHECK(contains(error_of([&] { const Scheduler scheduler(*map, Number(4)); }), "needs the total size"));
    CHECK(schedule(*greedy, std::vector<Number>(2)).ratio == Number(1));
}

TEST_CASE("known-sum strategies are polished, turned into formulas, swept and drawn") {
    const Folder folder;
    REQUIRE(folder.run("lower --model known-sum --speed 3/2 --ratio 1.35 --grid 20 --small --out a.json").status == 0);
    CHECK(folder.run("polish a.json --json").json().at("ratio").string() == "15/11");
    CHECK(folder.run("polish a.json --formula --out f.json --json").json().at("ratio").string() == "15/11");
    CHECK(contains(folder.run("export f.json").out, "known total size"));
    // With known optimum, 49/36 is an upper bound at this speed.
    CHECK(folder.shell("sed s/known-sum/known-opt/ f.json | stretchproof verify -").status == 1);
    REQUIRE(folder.run("sweep --model known-sum --speed 2..3:1 --eps 1/50 --formulas --out sweep").status == 0);
    CHECK(verify_file(folder.path("sweep/formulas/001.json")).valid);
    CHECK(contains(folder.run("export sweep/speeds/s2/upper.json").out, "known total size"));
    check_refusal(folder.run("sweep --speed 2 --out sweep"), "with known total size; choose another folder");
}

TEST_CASE("a known-sum proof may not send more than the total speed, nor count an optimum below 1") {
    const auto adversary = [](const std::string& job, const std::string& ratio) {
        return verify(
            R"({"format": "stretchproof-adversary", "version": 1, "model": "known-sum", "speeds": [1, 1], "ratio": ")" +
            ratio + R"(", "nodes": [{"job": ")" + job + R"(", "next": [null, null]}]})");
    };
    const auto formula = [](const std::string& job, const std::string& ratio) {
        return verify(
            R"({"format": "stretchproof-formula", "version": 1, "model": "known-sum", "speeds": ["1", "s"], "from": "1", "to": "2", "ratio": ")" +
            ratio + R"(", "nodes": [{"job": ")" + job + R"(", "next": [null, null], "packing": [2]}]})");
    };
    CHECK(adversary("2", "1").valid);
    CHECK(formula("s+1", "1").valid);
    CHECK(contains(adversary("2.001", "1").message, "more than the total speed"));
    CHECK(contains(formula("2s", "1").message, "more than the total speed"));
    CHECK(contains(adversary("2", "1.001").message, "below the ratio"));
    CHECK(contains(formula("s+1", "1.001").message, "below the ratio"));
    CHECK(contains(adversary("0.999", "1").message, "below the ratio"));
    CHECK(contains(formula("1", "1").message, "below the ratio"));
}

TEST_CASE("commands that have no meaning with a known total size say so") {
    const Folder folder;
    CHECK(
        contains(folder.run("maps --machines 2 --model known-sum").err, "is for the online model, not for known-sum"));
    CHECK(contains(folder.run("schedule --algorithm safe-set --speed 1.72 --model known-sum -").err,
                   "with known optimum"));
    REQUIRE(folder.run("lower --model known-sum --machines 2 --ratio 4/3 --grid 3 --out a.json").status == 0);
    CHECK(contains(folder.run("export a.json --format coq").err, "not for 2 equal machines with known total size"));
    CHECK(contains(folder.run("bound --machines 2 --model sum").err, "neither known-opt nor online nor known-sum"));
}

}  // namespace stretchproof::test
