#include <numeric>
#include <random>

#include "algorithm/map_algorithm.hpp"
#include "formats/map.hpp"
#include "grid/search/prove.hpp"
#include "stretchproof/jobs.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

/// Sizes that climb through 35 orders of magnitude, in bursts of similar jobs with tiny ones among them.
std::vector<Number> climbing_sizes(std::mt19937& random) {
    std::vector<Number> sizes;
    Rational scale = Rational(10).pow(-20);
    for (int burst = 0; burst < 3;
         ++burst, scale *= Rational(10).pow(burst == 1 ? 34 : 0) * Rational(2 + random() % 5, 2))
        for (int count = 2 + random() % 4; count > 0; --count)
            sizes.emplace_back(scale * Rational(1 + random() % 12, random() % 5 == 0 ? 1000 : 6));
    return sizes;
}

void require_ratio_on_every_prefix(const Certificate& certificate, std::mt19937& random) {
    const auto algorithm = load_map_algorithm(Json::parse(certificate.text()), Budget());
    const Machines& machines = algorithm->problem().machines;
    for (int round = 0; round < 25; ++round) {
        const std::vector<Number> sizes = climbing_sizes(random);
        REQUIRE(*std::ranges::max_element(sizes) >= *std::ranges::min_element(sizes) * num("1e30"));
        const std::unique_ptr<Run> run = algorithm->start();
        std::vector<Number> loads(machines.count());
        for (std::size_t count = 1; count <= sizes.size(); ++count) {
            const std::optional<int> machine = run->place(sizes[count - 1]);
            REQUIRE(machine.has_value());
            loads[*machine] += sizes[count - 1];
            const Number optimum = offline_optimum(machines, std::span(sizes).first(count)).makespan;
            CHECK(loads[*machine] / machines.speed(*machine) <= *algorithm->ratio() * optimum);
        }
    }
}

}  // namespace

TEST_CASE("online maps keep their ratio on every prefix, at any spread of magnitudes") {
    std::mt19937 random(6);
    const std::vector<std::pair<Machines, int>> cases{
        {Machines::equal(2), 12}, {Machines::pair(num("3/2")), 6}, {Machines::equal(3), 4}, {Machines({1, 2, 4}), 2}};
    for (const auto& [machines, grid] : cases) {
        const std::string label = machines.str();
        INFO(label);
        const Bracket found = bracket({machines, Model::online}, {.grid = grid, .polish = false, .limits = {}});
        REQUIRE(found.upper.has_value());
        require_ratio_on_every_prefix(found.upper->certificate, random);
    }
}

TEST_CASE("maps that remember jobs across a doubling keep their ratio too") {
    std::mt19937 random(9);
    for (const auto& [machines, ratio, grid] :
         {std::tuple(Machines::equal(2), "12/7", 5), std::tuple(Machines::equal(3), "2", 4),
          std::tuple(Machines({1, 2, 2}), "35/18", 3)}) {
        const std::string label = machines.str();
        INFO(label);
        const Game game({machines, Model::online}, Side::upper, num(ratio), grid);
        const ProofResult result = prove_game(game, game.ratio, {{.threads = 1}});
        REQUIRE(result.verdict == Verdict::proved);
        require_ratio_on_every_prefix(*result.certificate, random);
        // Levels this low arise only from a doubling, so a room there is knowledge that has survived one.
        CHECK(std::ranges::any_of(result.certificate->map()->pairs.all(), [&](const std::vector<int>& pair) {
            return std::ssize(pair) > game.machines() &&
                   std::accumulate(pair.begin(), pair.begin() + game.machines(), 0) < game.least_volume;
        }));
    }
}

TEST_CASE("online brackets contain the known ratios") {
    const std::vector<std::tuple<Machines, const char*, Rational>> known{
        {Machines::equal(2), "3/2", Rational(1, 20)},
        {Machines::pair(num("3/2")), "8/5", Rational(1, 20)},
        {Machines::pair(3), "4/3", Rational(1, 50)},
        {Machines::equal(3), "5/3", Rational(1, 7)}};
    for (const auto& [machines, ratio, eps] : known) {
        const std::string label = machines.str();
        INFO(label);
        const Bracket found = bracket({machines, Model::online}, {.eps = eps, .limits = {}});
        REQUIRE(found.stopped.empty());
        CHECK(found.lower->ratio <= num(ratio));
        CHECK(found.upper->ratio >= num(ratio));
        CHECK(found.upper->ratio <= found.lower->ratio * (1 + eps));
    }
}

}  // namespace stretchproof::test
