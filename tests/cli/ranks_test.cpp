#include <filesystem>

#include "base/system.hpp"
#include "support/refusal.hpp"

namespace stretchproof::test {
namespace {

// Each rank of a sanitized program takes seconds to start.
const bool without_ranks = on_ranks(2).empty() || sanitized;

}  // namespace

TEST_CASE("ranks give one output and one certificate" * doctest::skip(without_ranks)) {
    const Folder folder;
    // With a checkpoint, even a small game is shared.
    for (const auto& [ranks, game] : {std::pair(2, "upper --machines 4 --ratio 58/42 --grid 42 --checkpoint two"),
                                      std::pair(8, "lower --machines 5 --ratio 19/14 --grid 14 --checkpoint eight")}) {
        const Outcome outcome = folder.shell(on_ranks(ranks) + game + " --threads 1 --out proof.json --json");
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
        CHECK(outcome.json().at("ranks").integer() == ranks);
        CHECK(outcome.json().at("messages").integer() > 0);
        CHECK(folder.run("verify proof.json").status == 0);
    }
    const std::string bound = "bound --machines 3 --grid 120 --no-polish --threads 1 --json";
    const Json alone = Folder().run(bound).json(), shared = folder.shell(on_ranks(2) + bound).json();
    CHECK(shared.at("ranks").integer() == 2);
    CHECK(shared.at("upper").string() == alone.at("upper").string());
    CHECK(folder.run("verify lower.json").status == 0);
}

TEST_CASE("ranks that are given different games say so" * doctest::skip(without_ranks)) {
    const std::string game = "lower --machines 3 --grid 14 --ratio ";
    const Outcome outcome = Folder().shell(on_ranks(1) + game + "19/14 : -np 1 stretchproof " + game + "4/3");
    CHECK(outcome.status != 0);
    CHECK(contains(outcome.err, "STRETCHPROOF_ALONE=1"));
}

TEST_CASE("when a rank is killed the run ends, and resumes from its checkpoint" * doctest::skip(without_ranks)) {
    const Folder folder;
    const std::string search = "lower --machines 4 --ratio 72/53 --grid 53 --threads 1 --checkpoint state --json";
    const Outcome killed =
        folder.shell(on_ranks(2) + search + " --checkpoint-every 0.02 --out proof.json & " +
                     "until [ -n \"$(find . -name state -size +2)\" ]; do sleep 0.01; done; "
                     "for rank in $(cat /proc/$!/task/*/children); do "
                     "grep -qzx OMPI_COMM_WORLD_RANK=1 /proc/$rank/environ && kill -KILL $rank; done; wait $!");
    CHECK(killed.status == 128 + 9);
    CHECK_FALSE(std::filesystem::exists(folder.path("proof.json")));
    const Json resumed = folder.shell(on_ranks(2) + search).json();
    CHECK(resumed.at("resumed").boolean());
    CHECK(resumed.at("verdict").string() == "not-proved");
}

TEST_CASE("ranks that MPI counts otherwise than their launcher refuse to work" * doctest::skip(without_ranks)) {
    const Folder folder;
    std::string launch = on_ranks(1);
    launch.insert(launch.rfind("stretchproof"), "env OMPI_COMM_WORLD_SIZE=2 ");
    check_refusal(folder.shell(launch + "sweep --speed 2 --out out"), "started 2 processes (OMPI_COMM_WORLD_SIZE)");
    CHECK_FALSE(std::filesystem::exists(folder.path("out")));
}

TEST_CASE("a rank that is bound to one of many cores says so" * doctest::skip(without_ranks || usable_cores() < 2)) {
    for (const std::string binding : {"hwthread", "none"}) {
        std::string launch = on_ranks(1);
        launch.insert(launch.rfind("-np"), "--bind-to " + binding + " ");
        const Outcome outcome = Folder().shell(launch + "lower --machines 2 --ratio 4/3 --grid 3");
        CHECK(outcome.status == 0);
        CHECK(contains(outcome.err, "--bind-to none") == (binding != "none"));
    }
}

TEST_CASE("without MPI, one task of srun works, and two are refused" * doctest::skip(!on_ranks(1).empty())) {
    const std::string task = " PMIX_RANK=0 stretchproof lower --machines 2 --ratio 4/3 --grid 3";
    CHECK(Folder().shell("SLURM_STEP_NUM_TASKS=1" + task).status == 0);
    check_refusal(Folder().shell("SLURM_STEP_NUM_TASKS=2" + task), "built without Open MPI");
}

}  // namespace stretchproof::test
