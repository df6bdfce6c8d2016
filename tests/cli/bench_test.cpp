#include "commands/bench.hpp"

#include <algorithm>

#include "support/support.hpp"

namespace stretchproof::test {
namespace {

std::string suite_expecting(const std::string& verdict) {
    return R"({"format": "stretchproof-suite", "version": 1, "instances": [{"name": "small", "set": "quick",
        "command": "lower", "speeds": "1,1,1", "ratio": "19/14", "grid": 14, "verdict": ")" +
           verdict + "\"}]}";
}

}  // namespace

TEST_CASE("the built-in suite can be read, and has all three sets") {
    const std::vector<BenchInstance> suite = parse_suite(built_in_suite());
    CHECK(std::ranges::any_of(suite, &BenchInstance::quick));
    CHECK(std::ranges::any_of(suite, [](const BenchInstance& one) { return !one.quick && !one.frontier; }));
    const auto on_frontier = [&](const char* verdict) {
        return std::ranges::count_if(suite, [&](const auto& one) { return one.frontier && one.verdict == verdict; });
    };
    CHECK(on_frontier("proved") > 0);
    CHECK(on_frontier("proved") == on_frontier("not-proved"));
}

TEST_CASE("bench checks each verdict, its own and another solver's") {
    const Folder folder;
    folder.write("right.json", suite_expecting("proved"));
    folder.write("wrong.json", suite_expecting("not-proved"));
    folder.write("agrees", "#!/bin/sh\n[ \"$*\" = 'lower 1,1,1 19/14 14' ]\n");
    folder.write("hangs", "#!/bin/sh\nsleep 600\n");
    folder.shell("chmod +x agrees hangs");

    const Outcome right = folder.run("bench --suite right.json --threads 2 --against ./agrees --json");
    REQUIRE(right.status == 0);
    const Json result = right.json().at("instances").array().at(0);
    CHECK(result.at("runs").array().size() == 2);
    CHECK(result.at("runs").array()[0].at("positions").integer() > 0);
    CHECK(result.at("verify").at("verdict").string() == "valid");
    CHECK(result.at("other").at("verdict").string() == "proved");

    CHECK(folder.run("bench --suite wrong.json").status == 1);
    CHECK(folder.run("bench --suite right.json --against false").status == 1);
    CHECK(folder.run("bench --suite right.json --against ./hangs --time-limit 0.5").status == 3);
    CHECK(contains(folder.run("bench --suite right.json --against ./missing").err, "cannot run ./missing"));
    CHECK(contains(folder.run("bench --only nothing").err, "no instance"));
    CHECK(contains(folder.run("bench --suite right.json --set frontier").err, "no instance"));

    const Json beside = folder.run("bench --suite right.json --beside " + program_path() + " --json").json();
    CHECK(beside.at("instances").array().at(0).at("other").at("verdict").string() == "proved");
    CHECK(beside.find("mean_ratio") != nullptr);
}

}  // namespace stretchproof::test
