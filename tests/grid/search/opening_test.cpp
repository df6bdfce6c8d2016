#include <random>

#include "formats/adversary.hpp"
#include "grid/search/minimax.hpp"
#include "stretchproof/bound.hpp"
#include "support/small_games.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

bool starts_with_jobs(const AdversaryCertificate& strategy, int node, std::span<const Number> jobs) {
    if (jobs.empty() || node == AdversaryCertificate::reached) return true;
    return strategy.nodes[node].job == jobs[0] && std::ranges::all_of(strategy.nodes[node].next, [&](int next) {
               return starts_with_jobs(strategy, next, jobs.subspan(1));
           });
}

}  // namespace

TEST_CASE("openings agree with plain minimax, also from each other's checkpoints") {
    std::mt19937 random(14);
    int proved = 0, lost_to_opening = 0;
    for (int round = 0; round < 80; ++round) {
        const Problem problem{random_small_machines(random, 3), round % 2 == 0 ? Model::online : Model::known_opt};
        const int grid = 2 + random() % (problem.machines.count() == 2 ? 6 : 3);
        const Number ratio = Rational(25 + random() % (round % 2 == 0 ? 14 : 8), 24);
        Minimax minimax(problem, ratio, grid, false);
        const Folder folder;
        for (const int length : {1, 3, 2, 0, 2}) {
            ProofOptions options{{.threads = 1 + round / 2 % 2}, folder.path("saved")};
            std::vector<int> jobs;
            for (int k = 0; k < length; ++k) {
                // At most two of these share a machine, so they have a packing.
                jobs.push_back(1 + random() % (length <= problem.machines.count() ? grid : grid / 2));
                options.opening.emplace_back(Rational(jobs.back(), grid));
            }
            INFO(problem.str(), ", ratio ", ratio.str(), ", grid ", grid, ", ", Json::array_of(jobs).dump());
            const ProofResult result = prove_lower(problem, ratio, grid, options);
            CHECK(result.verdict == (minimax.adversary_wins_with(jobs) ? Verdict::proved : Verdict::not_proved));
            if (result.certificate) CHECK(starts_with_jobs(*result.certificate->adversary(), 0, options.opening));
            proved += length > 0 && result.certificate ? 1 : 0;
            lost_to_opening += !result.certificate && minimax.adversary_wins() ? 1 : 0;
        }
    }
    CHECK(proved >= 20);
    CHECK(lost_to_opening >= 20);
}

TEST_CASE("lower --opening says what it limits, and refuses jobs that cannot come") {
    const Folder folder;
    const std::string game = "lower --machines 2 --ratio 4/3 --grid 3 ";
    CHECK(folder.run(game + "--opening 1/3,1/3").status == 0);
    CHECK(folder.run(game + "--opening 1/3,1/3 --model known-sum").status == 0);
    const Outcome failed = folder.run(game + "--opening '1, 1/3'");
    CHECK(failed.status == 1);
    CHECK(failed.out.starts_with("Not proved under the opening 1, 1/3:"));
    CHECK(folder.run(game + "--opening 1 --json").json().at("opening").dump() == R"(["1"])");
    for (const auto& [opening, cause] : {std::pair{"1/2", "no multiple"},
                                         {"0", "not positive"},
                                         {"2", "at most 1,"},
                                         {"2/3,2/3,2/3", "job 3 of the opening (size 2/3) cannot be packed"},
                                         {"1/3,,1", "--opening"}}) {
        const Outcome refused = folder.run(game + "--opening " + opening);
        CHECK(refused.status == 2);
        CHECK(contains(refused.err, cause));
    }
    CHECK(contains(error_of([] { prove_upper({Machines::equal(2)}, 2, 3, {.opening = {1}}); }), "no opening"));
}

}  // namespace stretchproof::test
