#include "check/class_map.hpp"

#include <algorithm>
#include <map>
#include <random>

#include "algorithm/class_map_algorithm.hpp"
#include "base/text_input.hpp"
#include "formats/class_map.hpp"
#include "stretchproof/maps.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Json stored_class_map() { return Json::parse(read_text(source_path("tests/stored/class-map-v1.json"))); }

std::string class_map_error(const Json& file) {
    return error_of([&] { check_class_map(file, Budget()); });
}

Number makespan_of_loads(const Machines& machines, const std::vector<Number>& loads) {
    Number makespan;
    for (int i = 0; i < machines.count(); ++i) makespan = std::max(makespan, loads[i] / machines.speed(i));
    return makespan;
}

/// The worst ratio of a prefix, with the optimum taken over every assignment.
Number worst_prefix(const Algorithm& algorithm, const std::vector<Number>& jobs) {
    const Machines& machines = algorithm.problem().machines;
    const std::unique_ptr<Run> run = algorithm.start();
    std::vector<Number> loads(machines.count());
    std::vector<std::vector<Number>> packings{loads};
    Number worst;
    for (const Number& job : jobs) {
        loads.at(run->place(job).value_or(-1)) += job;
        const Number makespan = makespan_of_loads(machines, loads);
        Number optimum = makespan;
        std::vector<std::vector<Number>> longer;
        for (const std::vector<Number>& packing : packings)
            for (int i = 0; i < machines.count(); ++i) {
                longer.emplace_back(packing)[i] += job;
                optimum = std::min(optimum, makespan_of_loads(machines, longer.back()));
            }
        packings = std::move(longer);
        worst = std::max(worst, makespan / optimum);
    }
    return worst;
}

/// Random jobs of the map's family. Each exponent is at most `rise` above the lowest, which climbs by `climb`.
std::vector<Number> family_jobs(const ClassSetting& setting, int rise, int climb, int length, std::mt19937& random) {
    std::map<int, int> used;
    std::vector<Number> jobs;
    int lowest = -40;
    for (int i = 0; i < length; ++i, lowest += random() % 3 == 0 ? climb : 0)
        if (const int exponent = lowest + static_cast<int>(random() % (rise + 1));
            ++used[exponent] <= setting.jobs_per_size)
            jobs.emplace_back((1 + setting.eps).pow(exponent));
    return jobs;
}

}  // namespace

TEST_CASE("the stored class map is valid, and no altered one is") {
    const Claim claim = check_class_map(stored_class_map(), Budget());
    CHECK(claim.ratio == "3/2");
    CHECK(contains(claim.sentence, "Neither is a bound for all instances"));

    const auto with = [](const char* key, const Json& value) {
        Json file = stored_class_map();
        file[key] = value;
        return class_map_error(file);
    };
    CHECK(contains(with("value", "149/100"), "above the value"));
    CHECK(contains(with("ratio", "149/100"), "proves only 3/2"));
    CHECK(contains(with("ratio_any_spread", "3/2"), "proves only"));
    CHECK(contains(with("speeds", Json::Array{"1", "2"}), "proves only 3"));
    CHECK(contains(with("speeds", Json::Array{"1", "1", "1"}), "proves only 3"));
    CHECK(contains(with("class_speeds", Json::Array{"0", "1"}), "positive"));
    CHECK(contains(with("jobs_per_size", 3), "no decision"));
    CHECK(contains(with("window", 2), "one count for each age"));
    CHECK(contains(with("window", 40), "past the limit"));
    CHECK(contains(with("eps", "0"), "above 0"));
    CHECK(contains(with("model", "known-opt"), "online"));

    const std::size_t decisions = stored_class_map().at("decisions").array().size();
    for (std::size_t i = 0; i < decisions; ++i) {
        Json file = stored_class_map();
        Json::Array& list = file["decisions"].array();
        list.push_back(list[i]);
        CHECK(contains(class_map_error(file), "twice"));
        list.pop_back();
        list.erase(list.begin() + static_cast<std::ptrdiff_t>(i));
        CHECK(contains(class_map_error(file), "no decision"));
        CHECK_THROWS_AS(load_class_map_algorithm(file, Budget()), Invalid);
    }
}

TEST_CASE("a class map keeps its ratios on its family") {
    std::mt19937 random(1);
    for (const Machines& machines :
         {Machines::equal(2), Machines::pair(num("8/5")), Machines::equal(3), Machines({1, 10, 16})}) {
        const ClassMap map =
            ClassMap::from_json(maps({machines, Model::online}, {Rational(1, 2), 2, 2}).certificate.structure());
        const std::unique_ptr<Algorithm> algorithm = load_class_map_algorithm(Json::parse(map.text()), Budget());
        CHECK(!algorithm->ratio());
        const int length = machines.count() == 2 ? 8 : 6;
        for (int round = 0; round < 10; ++round) {
            CHECK(worst_prefix(*algorithm, family_jobs(map.setting, 2, 0, length, random)) <= map.ratio);
            for (const int climb : {1, 180})  // 1.5^180 is past 10^31
                CHECK(worst_prefix(*algorithm, family_jobs(map.setting, 4, climb, length, random)) <=
                      map.ratio_any_spread);
        }
    }
}

TEST_CASE("a class map rounds sizes up and packs the surplus into containers") {
    const std::unique_ptr<Algorithm> algorithm = load_class_map_algorithm(stored_class_map(), Budget());
    const std::unique_ptr<Run> rounded = algorithm->start(), exact = algorithm->start();
    for (const auto& [size, power] : {std::pair("0.7", "1"), {"1", "1"}, {"sqrt(2)", "2"}, {"1e30", "2^100"}})
        CHECK(rounded->place(num(size)) == exact->place(num(power)));
    CHECK(rounded->memory() == exact->memory());
    CHECK(rounded->place(num("1e-900")) == 1);
    CHECK(rounded->rule() == "irrelevant job");
    CHECK_THROWS_AS(rounded->place(Rational(2).pow(40'000)), TooLarge);

    const std::unique_ptr<Run> run = algorithm->start();
    std::vector<Number> loads(2);
    std::map<std::string, int> rules;
    for (int job = 1; job <= 2000; ++job) {
        const std::optional<int> again = run->clone()->place(1), machine = run->place(1);
        CHECK(again == machine);
        loads.at(machine.value_or(-1)) += 1;
        ++rules[run->rule()];
        CHECK(std::max(loads[0], loads[1]) <= 1 + Rational(job * 3, 4));
    }
    CHECK(rules["new container"] < 30);
    CHECK(rules["open container"] > 1900);
}

}  // namespace stretchproof::test
