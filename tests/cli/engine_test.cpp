#include <filesystem>

#include "base/text_input.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

const std::string long_search = "lower --machines 5 --ratio 60/44 --grid 44";

std::string verdict_of(const Outcome& outcome) { return outcome.json().at("verdict").string(); }

}  // namespace

TEST_CASE("bound writes two certificates that verify") {
    const Folder folder;
    const Outcome bound = folder.run("bound --speed 8/5 --out proofs --json");
    REQUIRE(bound.status == 0);
    const Json result = bound.json();
    CHECK(num(result.at("upper").string()) <= num(result.at("lower").string()) * num("1.001"));
    for (const std::string side : {"lower", "upper"}) {
        const Outcome verified = folder.run("verify --json proofs/" + side + ".json");
        CHECK(verified.status == 0);
        CHECK(verified.json().at("bound").string() == side);
        CHECK(verified.json().at("ratio").string() == result.at(side).string());
    }
}

TEST_CASE("bound polishes its lower bound to the tight ratio") {
    // 51/40 is close to a speed where two trees cross.
    for (const auto& [speed, ratio] : {std::pair("17/10", "304/223"), std::pair("51/40", "91/71")})
        CHECK(Folder().run(std::string("bound --eps 1/2000 --json --speed ") + speed).json().at("lower").string() ==
              ratio);
}

TEST_CASE("bound owns up to an earlier file on a side that it could not prove") {
    const Folder folder;
    folder.write("upper.json", "earlier");
    const Outcome outcome = folder.run("bound --speeds 1,2,3,4,5,6,7 --model known-sum --time-limit 1e-9");
    CHECK(outcome.status == 3);
    CHECK(contains(outcome.out, "No upper bound was proved. The file upper.json is from an earlier run."));
}

TEST_CASE("online, bound starts from greedy, and meets it exactly where greedy is optimal") {
    const Folder folder;
    CHECK(folder.run("bound --model online --machines 8 --eps 1 --json").json().at("upper").string() == "15/8");
    CHECK(folder.run("verify upper.json").status == 0);
    const Outcome run = folder.shell("echo 4 4 4 4 4 4 4 4 4 | stretchproof schedule --algorithm upper.json --json -");
    CHECK(run.json().at("makespan").string() == "8");
    for (const auto& tight : std::vector<std::pair<std::string, std::string>>{{"--machines 1", "1"},
                                                                              {"--machines 3", "5/3"},
                                                                              {"--speed 100000", "100001/100000"},
                                                                              {"--speed 1.618", "2118/1309"},
                                                                              {"--speed 1.25", "14/9"},
                                                                              {"--speed 1.1", "32/21"},
                                                                              {"--speeds 1,2,4", "7/4"}}) {
        const Json bracket = Folder().run("bound --model online --json " + tight.first).json();
        CHECK(bracket.at("lower").string() == tight.second);
        CHECK(bracket.at("upper").string() == tight.second);
    }
}

TEST_CASE("lower and upper say what is proved, and what is not") {
    const Folder folder;
    const Outcome proved = folder.run("lower --speeds 2,2,2 --ratio 19/14 --grid 14");
    CHECK(proved.status == 0);
    CHECK(contains(proved.out, "no deterministic algorithm has a ratio below 19/14 (1.357142)"));
    CHECK(contains(folder.run("upper --speed 1 --ratio '(s+3)/3' --grid 3").out, "within 4/3 (1.333334)"));
    const Outcome unproved = folder.run("upper --machines 3 --ratio 4/3 --grid 6 --out map.json --json");
    CHECK(unproved.status == 1);
    CHECK(verdict_of(unproved) == "not-proved");
    CHECK_FALSE(std::filesystem::exists(folder.path("map.json")));
}

TEST_CASE("bad input exits with 2 and names the cause") {
    const Folder folder;
    const std::vector<std::pair<std::string, std::string>> cases{
        {"bound", "--speed"},
        {"bound --speed 0", "positive"},
        {"bound --speed 1,6", "--speeds"},
        {"bonud --speed 2", "'bonud' is not a command"},
        {"bound --sped 2", "--sped 2"},
        {"bound --speed 2 --machines 2", "only one"},
        {"bound --speed 2 --eps 0", "--eps"},
        {"bound --speed 2 --model offline", "'offline'"},
        {"bound --machines 17", "limit of 16"},
        {"bound --speed 2 --memory-limit lots", "500M"},
        {"bound --speed 1e9", "limit"},
        {"lower --speed 2 --ratio 1/2 --grid 3", "at least 1"},
        {"lower --speed 2 --ratio 4/3 --grid 2.5", "whole number"},
        {"lower --speed 2 --ratio 4/3 --grid 1e6", "limit of 20000"},
        {"lower --machines 6 --ratio 4/3 --grid 900", "needs about"},
        {long_search + " --memory-limit 20M", "needs about"},
        {long_search + " --out missing/proof.json", "cannot write"},
        {"verify missing.json", "cannot read"}};
    for (const auto& [arguments, cause] : cases) {
        const Outcome outcome = folder.run(arguments);
        const std::string label = arguments + ": " + outcome.err;
        INFO(label);
        CHECK(outcome.status == 2);
        CHECK(contains(outcome.err, cause));
    }
}

TEST_CASE("limits and signals end a search with exit status 3") {
    const Folder folder;
    const Outcome timed = folder.run(long_search + " --time-limit 0.1 --json");
    CHECK(timed.status == 3);
    CHECK(verdict_of(timed) == "unknown");
    const Outcome cramped = folder.run("lower --machines 3 --ratio 164/120 --grid 120 --memory-limit 8M --json");
    CHECK(cramped.status == 3);
    CHECK(contains(cramped.out, "memory limit"));

    // The signal waits until the folder exists, which is after the handler is in place.
    const Outcome interrupted = folder.shell(
        "stretchproof bound --machines 3 --eps 1e-9 --out best --json & until [ -d best ]; do sleep 0.05; done; "
        "sleep 1; kill -INT $!; wait $!");
    CHECK(interrupted.status == 3);
    CHECK(contains(interrupted.out, "interrupted"));
    for (const std::string side : {"lower", "upper"})
        CHECK(folder.run("verify --json best/" + side + ".json").json().at("ratio").string() ==
              interrupted.json().at(side).string());
}

TEST_CASE("a failed write leaves the earlier file whole") {
    const Folder folder;
    folder.write("proof.json", "earlier");
    const Outcome outcome =
        folder.shell("ulimit -f 1; stretchproof lower --machines 4 --ratio 19/14 --grid 14 --out proof.json");
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, "cannot write proof.json"));
    CHECK(read_text(folder.path("proof.json")) == "earlier");
    CHECK(folder.shell("ls").out == "proof.json\n");
}

TEST_CASE("a saved search resumes after a kill") {
    const Folder folder;
    const std::string search = "lower --machines 3 --ratio 112/82 --grid 82 --threads 1 --json";
    const std::int64_t from_scratch = folder.run(search).json().at("positions").integer();
    folder.shell("stretchproof " + search + " --checkpoint state --checkpoint-every 0.02 & " +
                 "until [ -n \"$(find . -name state -size +2)\" ]; do sleep 0.01; done; kill -KILL $!; wait");
    const Outcome resumed = folder.run(search + " --checkpoint state");
    CHECK(verdict_of(resumed) == "proved");
    CHECK(resumed.json().at("positions").integer() < from_scratch);
    CHECK(folder.run(search + " --checkpoint state").json().at("positions").integer() == 0);

    CHECK(contains(folder.run("upper --machines 3 --ratio 7/5 --grid 5 --checkpoint state").err, "another search"));
    CHECK(contains(folder.shell("head -c 2000 state > cut; stretchproof " + search + " --checkpoint cut").err,
                   "damaged"));
}

TEST_CASE("a saved search of every version still resumes") {
    for (const char* stored : {"tests/stored/search-v1.bin", "tests/stored/search-v2.bin"}) {
        const Folder folder;
        std::filesystem::copy_file(source_path(stored), folder.path("state"));
        const Outcome resumed = folder.run("lower --machines 3 --ratio 19/14 --grid 14 --checkpoint state --json");
        CHECK(verdict_of(resumed) == "proved");
        CHECK(resumed.json().at("positions").integer() == 0);
    }
}

TEST_CASE("a certificate is compressed if its name asks for that") {
    const Folder folder;
    const std::string search = "upper --machines 4 --ratio 39/28 --grid 28 --threads 1 --out ";
    folder.run(search + "map.json");
    for (const std::string name : {"map.json.xz", "map.json.gz"}) {
        folder.run(search + name);
        CHECK(read_text(folder.path(name)) == read_text(folder.path("map.json")));
        CHECK(std::filesystem::file_size(folder.path(name)) < std::filesystem::file_size(folder.path("map.json")) / 3);
    }
}

}  // namespace stretchproof::test
