#include <algorithm>
#include <random>

#include "stretchproof/schedule.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("lessons keep their ratio on lists whose optimum is exactly 1") {
    std::mt19937 random(6);
    for (const auto& [name, speed] : {std::pair("lessons-v1.json", "29/20"),
                                      {"lessons-range-v1.json", "1.08"},
                                      {"lessons-v2.json", "1.1"},
                                      {"lessons-range-v1.json", "(2+sqrt(39))/7"}}) {
        const Machines machines = Machines::pair(num(speed));
        const auto algorithm = load_algorithm(source_path("tests/stored/").append(name), {.machines = machines});
        const Number ratio = algorithm->ratio().value_or(0);
        for (int list = 0; list < 150; ++list) {
            // Sizes from the problem's own numbers meet the lessons' bounds with equality.
            const std::vector<Number> units{ratio - 1, (ratio - 1) * machines.fastest(), machines.fastest() - 1, 1};
            std::vector<Number> jobs;
            for (Number left : machines.speeds()) {
                for (auto count = random() % 6; count > 0; --count)
                    if (const Number job = units[random() % 4] / static_cast<int>(1 + random() % 4); job < left)
                        left -= jobs.emplace_back(job);
                jobs.push_back(left);
            }
            std::ranges::shuffle(jobs, random);
            const Schedule result = schedule(*algorithm, jobs, {.optimum = 1});
            REQUIRE(result.complete);
            CHECK(result.makespan <= ratio);
        }
    }
}

TEST_CASE("attack finds nothing above the ratio of lessons, and reaches it on a grid that holds the worst jobs") {
    const Folder folder;
    const Json found =
        folder.run("attack --json --grid 20 --algorithm " + source_path("tests/stored/lessons-v1.json")).json();
    CHECK((found.at("within_claim").boolean() && found.at("unplaced").is_null()));
    REQUIRE(folder.run("bound --exact --speed 1").status == 0);
    const Json tight = folder.run("attack --json --grid 12 --algorithm upper.json").json();
    CHECK((tight.at("ratio").string() == "4/3" && tight.at("unplaced").is_null()));
}

TEST_CASE("lessons for a range need a speed from it") {
    const std::string path = source_path("tests/stored/lessons-range-v1.json");
    CHECK(contains(error_of([&] { load_algorithm(path); }), "choose one with --speed"));
    CHECK(contains(error_of([&] { load_algorithm(path, {.machines = Machines::pair(2)}); }), "not on speeds 1 and 2"));
}

TEST_CASE("of a book, the start with the least ratio at the speed is run") {
    const std::string path = source_path("tests/stored/lessons-v2.json");
    for (const auto& [speed, ratio] : {std::pair("1.08", "341/260"), {"1.5", "2"}, {"2", "2"}, {"3", "4/3"}})
        CHECK(load_algorithm(path, {.machines = Machines::pair(num(speed))})->ratio() == num(ratio));
    CHECK(contains(error_of([&] { load_algorithm(path, {.machines = Machines::pair(num("2.5"))}); }),
                   "for every s in [1, 2] and [3, inf), not on speeds 1 and 5/2"));
    const Folder folder;
    const Json found = folder.run("attack --json --grid 10 --speed 1.08 --algorithm " + path).json();
    CHECK((found.at("within_claim").boolean() && found.at("unplaced").is_null()));
    CHECK(contains(folder.run("export --format text " + path).out, "With r = (s+1)/s, for every s from 3"));
    CHECK(contains(folder.run("export --format html " + path).out, R"("name": "start 2")"));
}

}  // namespace stretchproof::test
