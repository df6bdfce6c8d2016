#include "stretchproof/sweep.hpp"

#include "base/text_input.hpp"
#include "ranges/sweep.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

std::string listed_speeds(const char* text) {
    return Json::array_of(speeds_in(parse_speed_ranges(text), Rational(1, 2))).dump();
}

/// True if every certificate of the sweep in "out" is valid.
bool sweep_verifies(const Folder& folder) {
    return folder
               .shell(
                   "for f in out/speeds/*/lower.json out/speeds/*/upper.json; do stretchproof verify $f || exit 1; "
                   "done")
               .status == 0;
}

}  // namespace

TEST_CASE("lists of speeds") {
    CHECK(listed_speeds("1..2.25, 1.5..1.7:0.1, sqrt(3)") == R"x(["1","3/2","8/5","17/10","sqrt(3)","2","9/4"])x");
    for (const char* bad : {"", "2..1", "1..2:0", "1/2..2", "1..", "1..2:sqrt(2)", "2:1"})
        CHECK_THROWS_AS(listed_speeds(bad), InputError);
    CHECK_THROWS_AS(listed_speeds("1..2:1e-9"), TooLarge);
}

TEST_CASE("the stored sweep result is read") {
    const SpeedResult result =
        SpeedResult::from_json(Json::parse(read_text(source_path("tests/stored/sweep-result-v1.json"))));
    CHECK(result.speed() == 2);
    CHECK(result.satisfies({.eps = Rational(1, 8)}));
    CHECK_FALSE(result.satisfies({.eps = Rational(1, 9)}));
}

TEST_CASE("a sweep writes tables, certificates and formulas, and redoes only what is missing") {
    const Folder folder;
    const std::string command = "sweep --speed 1.3..1.44:0.035 --eps 1/200 --out out --json";
    const Json first = folder.run(command + " --formulas --close-up 1.35..1.4").json();
    CHECK(first.at("finished").integer() == 5);
    CHECK(first.at("results").array()[0].at("published").at("lower").at("formula").string() == "s");
    CHECK(contains(read_text(folder.path("out/sweep.csv")), "\n13/10,1.300000,13/10,1.300000,"));
    CHECK(contains(read_text(folder.path("out/formulas.csv")), "(1+sqrt(3))/2,1.300000,1.366025,s,equal"));
    CHECK(contains(read_text(folder.path("out/sweep.svg")), "Close-up"));
    CHECK(folder.run("verify out/formulas/001.json").status == 0);

    folder.shell("rm out/speeds/s13_10/upper.json; echo '{' > out/speeds/s36_25/result.json");
    folder.shell(
        "cp out/speeds/s13_10/lower.json out/speeds/s137_100/; sed -i 's|\"ratio\": *\"[^\"]*|\"ratio\": \"1|' "
        "out/speeds/s267_200/upper.json");
    CHECK(folder.run(command).json().at("reused").integer() == 1);
    CHECK(sweep_verifies(folder));
    CHECK(contains(folder.run(command + " --model online").err, "another folder"));
}

TEST_CASE("a killed sweep loses no finished speed") {
    const Folder folder;
    // The first speed has an exact bracket; the second never becomes this narrow.
    const std::string command = "sweep --speed 1,1.55 --eps 1e-9 --threads 1 --out out";
    folder.shell("stretchproof " + command +
                 " > log & for i in $(seq 3000); do [ -s log ] && break; sleep 0.01; done; kill -9 $!; wait");
    const Outcome resumed = folder.run(command + " --time-per-speed 0.1 --json");
    CHECK(resumed.status == 3);
    CHECK(resumed.json().at("reused").integer() == 1);
    CHECK(resumed.json().at("finished").integer() == 1);
}

TEST_CASE("a speed goes on from the bounds and the grids of its last turn") {
    const Folder folder;
    const Budget budget({.threads = 1});
    const Number speed(Rational(8, 5));
    SpeedMessage stopped = bracket_speed({{{Machines::pair(speed)}}}, {.eps = Rational(1, 100)}, budget.rest());
    stopped.result.stopped = "it was interrupted";
    SweepFolder(folder.path("out"), Model::known_opt, budget).record(stopped);

    const SpeedMessage task = SweepFolder(folder.path("out"), Model::known_opt, budget).task(speed);
    CHECK(task.str() == stopped.str());
    const int done = task.result.progress.upper_grid;
    REQUIRE(done > 10);
    const std::atomic<bool> cancel = true;
    const SpeedMessage at_once = bracket_speed(SpeedMessage::parse(task.str()), {}, {.cancel = &cancel});
    CHECK(at_once.str() == stopped.str());
    // Grids that count as done are not tried again, although they would give a better bound.
    SpeedMessage far = task;
    far.result.progress.upper_grid = 150;
    CHECK(bracket_speed(far, {.eps = Rational(1, 400)}, budget.rest()).result.upper->grid > 150);
}

TEST_CASE("a speed that runs out of memory does not stop the others") {
    // The program alone is larger than this limit, so every speed meets it, and every one must get its turn.
    const Outcome outcome = Folder().run("sweep --speed 1.45..1.65 --eps 1e-9 --threads 2 --memory-limit 1M --out out");
    CHECK(outcome.status == 3);
    for (const std::string speed : {"29/20", "3/2", "31/20", "8/5", "33/20"})
        CHECK(contains(outcome.out, "s = " + speed + " "));
}

TEST_CASE("copies that a launcher started, and that cannot share a sweep, refuse it") {
    const Folder folder;
    const std::string sweep = " stretchproof sweep --speed 2 --eps 1/10 --out out";
    for (const std::string launcher : {"SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4", "PMI_RANK=0 PMI_SIZE=4"}) {
        const Outcome outcome = folder.shell(launcher + sweep);
        CHECK(outcome.status == 2);
        CHECK(contains(outcome.err, "started 4 processes"));
    }
    for (const std::string alone : {"SLURM_PROCID=0 SLURM_NTASKS=4", "PMI_SIZE=1", "PMI_SIZE=4 STRETCHPROOF_ALONE=1"})
        CHECK(folder.shell(alone + sweep).status == 0);
}

TEST_CASE("two ranks share a sweep" * doctest::skip(on_ranks(2).empty())) {
    const Folder folder;
    const std::string launch = on_ranks(2) + "sweep --speed 1..2:0.1 --eps 1/100 --json --out ";
    const Outcome outcome = folder.shell(launch + "out");
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(outcome.json().at("ranks").integer() == 2);
    CHECK(outcome.json().at("finished").integer() == 11);
    CHECK(sweep_verifies(folder));
    CHECK(folder.shell(launch + "out/sweep.csv/below-a-file").status == 2);  // and no rank is left waiting
}

}  // namespace stretchproof::test
