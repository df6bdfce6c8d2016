// Maps from the upper game, held against jobs that the game never saw.
#include <random>

#include "algorithm/map_algorithm.hpp"
#include "attack/attack.hpp"
#include "formats/adversary.hpp"
#include "offline/optimum.hpp"
#include "stretchproof/bound.hpp"
#include "support/refusal.hpp"

namespace stretchproof::test {
namespace {

std::unique_ptr<Algorithm> proved_map(const Problem& problem, std::string_view ratio, int grid) {
    const std::optional<Certificate> certificate = prove_upper(problem, num(ratio), grid).certificate;
    REQUIRE(certificate.has_value());
    return certificate ? load_map_algorithm(Json::parse(certificate->text()), Budget()) : nullptr;
}

/// Plays the strategy against the algorithm, and returns the makespan at its end.
Number makespan_against(const AdversaryCertificate& adversary, const Algorithm& algorithm) {
    const Machines& machines = adversary.problem.machines;
    Scheduler scheduler(algorithm, Number(1));
    for (int node = 0; node != AdversaryCertificate::reached;) {
        const std::vector<Number> loads = scheduler.loads();
        const int machine = scheduler.place(adversary.nodes[node].job).value_or(-1);
        REQUIRE(machine >= 0);
        int rank = 0;  // the strategy sees equal machines fullest first
        for (int i = 0; i < machines.count(); ++i)
            rank += machines.speed(i) < machines.speed(machine) ||
                    (machines.speed(i) == machines.speed(machine) && loads[i] > loads[machine]);
        node = adversary.nodes[node].next[rank];
    }
    return scheduler.makespan();
}

struct MapOnTrial {
    Problem problem;
    std::string upper;
    int upper_grid;
    std::string lower;
    std::vector<int> other_grids;
};

std::vector<MapOnTrial> maps_on_trial() {
    return {{{Machines::pair(num("8/5"))}, "7/5", 40, "4/3", {15, 30, 45}},
            {{Machines::pair(num("sqrt(3)"))}, "7/5", 40, "4/3", {21, 33}},
            {{Machines::equal(3)}, "7/5", 20, "19/14", {14, 28}}};
}

}  // namespace

TEST_CASE("maps keep their ratio on random real instances") {
    std::mt19937 random(1);
    for (const MapOnTrial& trial : maps_on_trial()) {
        const auto map = proved_map(trial.problem, trial.upper, trial.upper_grid);
        Number worst;
        for (int round = 0; round < 300; ++round) {
            std::vector<Number> sizes(2 + random() % 9);
            for (Number& size : sizes) size = Rational(1 + random() % 1'000'003, 1 << random() % 6);
            const Schedule run = schedule(*map, sizes);
            CHECK(run.complete);
            worst = std::max(worst, run.ratio.value_or(0));
        }
        CHECK(worst <= num(trial.upper));
        CHECK(worst > num("5/4"));
    }
}

TEST_CASE("maps keep their ratio against the adversaries and attacks of other grids") {
    for (const MapOnTrial& trial : maps_on_trial()) {
        const auto map = proved_map(trial.problem, trial.upper, trial.upper_grid);
        for (const int grid : trial.other_grids) {
            const std::optional<Certificate> certificate =
                prove_lower(trial.problem, num(trial.lower), grid).certificate;
            const Number makespan = certificate ? makespan_against(*certificate->adversary(), *map) : 0;
            CHECK(makespan >= num(trial.lower));
            CHECK(makespan <= num(trial.upper));
        }
        const AttackResult result = attack_on_grid(*map, trial.other_grids.front(), Budget());
        CHECK_FALSE(result.unplaced.has_value());
        CHECK(result.worst.value_or(Witness()).online.ratio >= num(trial.lower));
        CHECK(result.worst.value_or(Witness()).online.ratio <= num(trial.upper));
    }
}

TEST_CASE("an online map keeps its ratio on every prefix, under both attacks and over 30 orders of magnitude") {
    const auto map = proved_map({Machines::equal(2), Model::online}, "7/4", 16);
    for (const AttackResult& result :
         {attack_on_grid(*map, 10, Budget()), attack_geometric(*map, {1, 6, 5}, Budget())}) {
        CHECK_FALSE(result.unplaced.has_value());
        CHECK(result.worst.value_or(Witness()).online.ratio >= num("3/2"));
        CHECK(result.worst.value_or(Witness()).online.ratio <= num("7/4"));
    }
    std::mt19937 random(2);
    for (int round = 0; round < 20; ++round) {
        std::vector<Number> sizes(70);
        for (int job = 0; job < 70; ++job)
            sizes[job] = static_cast<int>(1 + random() % 99) * Rational(10).pow(job / 2 - 17);
        const std::optional<Prefix> worst = schedule(*map, sizes).worst_prefix;
        CHECK((worst && worst->ratio <= num("7/4")));
    }
}

TEST_CASE("a map carries its own speeds and model, and is its own certificate") {
    const Folder folder;
    folder.write("jobs.txt", "3 1 4 1 5");
    REQUIRE(folder.run("upper --speed 8/5 --ratio 7/5 --grid 40 --out map.json").status == 0);
    CHECK(folder.run("schedule --algorithm map.json --json jobs.txt").json().at("within_claim").boolean());
    CHECK(folder.run("schedule --algorithm map.json --speeds 5,8 jobs.txt").status == 0);
    CHECK(contains(folder.run("schedule --algorithm map.json --speed 2 jobs.txt").err, "is for speeds 1 and 8/5"));
    check_refusal(folder.run("attack --algorithm map.json --model online --grid 5"),
                  "not for speeds 1 and 8/5, fully online");
    CHECK(folder.run("certify --algorithm map.json --json").json().at("verdict").string() == "certified");
    check_refusal(folder.run("certify --algorithm map.json --ratio 4/3"), "only for its own ratio");
    check_refusal(
        folder.shell("sed 's|\"7/5\"|\"5/4\"|' map.json > bad.json; stretchproof certify --algorithm bad.json"),
        "not a valid certificate");
}

}  // namespace stretchproof::test
