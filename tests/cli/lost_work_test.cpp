// No command loses what an earlier one wrote, or what it was given.
#include <filesystem>

#include "base/text_input.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

const std::string small_proof = "lower --machines 2 --ratio 4/3 --grid 3";

std::string ratio_in(const Folder& folder, const std::string& file) {
    return folder.run("verify --json " + file).json().at("ratio").string();
}

}  // namespace

TEST_CASE("bound keeps a file that it displaces, unless that is a proof that is no better") {
    const Folder folder;
    const std::string files = "lower.json\nupper.json\n";
    folder.run("bound --speed 8/5 --grid 5 --no-polish");
    const Json good = folder.run("bound --speed 8/5 --grid 40 --json").json();
    CHECK(folder.shell("ls").out == files);

    const Outcome coarse = folder.run("bound --speed 8/5 --grid 5 --no-polish");
    CHECK(contains(coarse.out, "The earlier upper.json is kept as upper.kept-1.json: it claims the better bound"));
    for (const std::string side : {"lower", "upper"}) {
        CHECK(ratio_in(folder, side + ".kept-1.json") == good.at(side).string());
        CHECK(contains(coarse.out, ratio_in(folder, side + ".json") + " ("));
    }

    const Outcome other = folder.run("bound --speed 2 --grid 4");
    CHECK(contains(other.out, "kept as lower.kept-2.json: it is for speeds 1 and 8/5"));

    // A damaged proof may claim anything.
    folder.shell(R"(echo notes > upper.json; sed -i 's/"job": "[^"]*"/"job": "9"/' lower.json)");
    const Json mended = folder.run("bound --speed 2 --grid 4 --json").json();
    CHECK(read_text(folder.path(mended.at("upper_kept").array()[0].string())) == "notes\n");
    CHECK(mended.at("lower_kept").dump() == R"(["lower.kept-3.json"])");
    CHECK(folder.run("verify lower.json").status == 0);
}

TEST_CASE("bound starts from the best valid certificates in its folder") {
    const Folder folder;
    const Json good = folder.run("bound --speed 8/5 --eps 1/200 --json").json();
    folder.run("bound --speed 8/5 --grid 5 --no-polish");
    const Json again = folder.run("bound --speed 8/5 --eps 1/2 --json").json();
    for (const std::string side : {"lower", "upper"}) {
        CHECK(again.at(side).string() == good.at(side).string());
        CHECK(again.at(side + "_start").string() == side + ".kept-1.json");
        CHECK(ratio_in(folder, side + ".json") == good.at(side).string());
    }
    folder.shell(R"(rm *kept*; sed -i 's|"ratio": "[^"]*"|"ratio": "1"|' upper.json)");
    const Json mended = folder.run("bound --speed 8/5 --eps 1/2 --json").json();
    CHECK(num(mended.at("upper").string()) > num(good.at("lower").string()));
    CHECK(mended.find("upper_start") == nullptr);
}

TEST_CASE("a certificate of rules counts as a proof for its one speed") {
    const Folder folder;
    folder.run("bound --model online --speed 3/2 --eps 1/2");
    REQUIRE(folder.run("verify --json upper.json").json().at("format").string() == "stretchproof-cases");
    CHECK(folder.run("bound --model online --speed 3/2 --eps 1/2 --json").json().at("upper_start").string() ==
          "upper.json");
    const std::string sweep = "sweep --model online --speed 3/2 --eps 1/2 --out out --json";
    folder.run(sweep);
    CHECK(folder.run(sweep).json().at("reused").integer() == 1);
    CHECK(folder.shell("find . -name '*kept*'").out.empty());
}

TEST_CASE("bound saves each improvement, so a kill loses none") {
    const Folder folder;
    // The trees before that of 19/14 have a few nodes.
    folder.shell(
        "stretchproof bound --machines 3 --eps 1e-9 --threads 1 & "
        "until [ \"$(grep -s job lower.json | wc -l)\" -gt 20 ] && [ -f upper.json ]; do sleep 0.02; done; "
        "kill -KILL $!; wait");
    CHECK(num(ratio_in(folder, "lower.json")) >= Rational(19, 14));
    CHECK(folder.run("verify upper.json").status == 0);
}

TEST_CASE("the signals of batch systems end a run as Ctrl-C does") {
    for (const std::string signal : {"HUP", "XCPU", "USR1", "USR2"}) {
        const Outcome outcome = Folder().shell(
            "env --default-signal=HUP stretchproof bound --machines 3 --eps 1e-9 --threads 1 & "
            "until [ -f upper.json ]; do sleep 0.01; done; kill -" +
            signal + " $!; wait $!");
        INFO(signal);
        CHECK(outcome.status == 3);
        CHECK(contains(outcome.out, "it was interrupted"));
    }
    CHECK(contains(Folder()
                       .shell("nohup stretchproof bound --machines 3 --eps 1e-9 --threads 1 --time-limit 0.3 --out d & "
                              "until [ -d d ]; do sleep 0.01; done; kill -HUP $!; wait $!")
                       .out,
                   "time limit of 0.3 s"));
}

TEST_CASE("no command writes over its own input") {
    const Folder folder;
    folder.shell("cp " + source_path("examples/one-threshold.rules") + " mine.rules; ln -s mine.rules link; " +
                 "cp mine.rules experiment.csv; cp mine.rules part-1.json");
    folder.run(small_proof + " --out proof.json --checkpoint state");
    const std::string before = folder.shell("cksum *").out;
    for (const std::string& arguments : std::vector<std::string>{
             "certify --algorithm mine.rules --speed 1.5 --out mine.rules",
             "certify --algorithm mine.rules --speed 1.5 --out ./link",
             "certify --algorithm part-1.json --speed 1.5 --out-parts .",
             "attack --algorithm link --speed 1.5 --grid 4 --out mine.rules",
             "experiment --algorithm experiment.csv --out .", "polish - --out proof.json < proof.json",
             "export proof.json --format dot --out proof.json", "export proof.json >> proof.json",
             small_proof + " --checkpoint state --out ./state"}) {
        const Outcome outcome = folder.run(arguments);
        INFO(arguments);
        CHECK(outcome.status == 2);
        CHECK((contains(outcome.err, "would destroy the input") || contains(outcome.err, "the same file")));
    }
    CHECK(folder.shell("cksum *").out == before);
}

TEST_CASE("polish may work in place, and then keeps the given file under another name") {
    const Folder folder;
    folder.run(small_proof + " --out proof.json");
    folder.shell("cp proof.json copy");
    const Outcome outcome = folder.run("polish proof.json --formula --out proof.json");
    CHECK((outcome.status == 0 && contains(outcome.out, "kept as proof.kept-1.json")));
    CHECK(folder.shell("cmp copy proof.kept-1.json && grep stretchproof-formula proof.json").status == 0);
}

TEST_CASE("a certificate can go to standard output") {
    const Folder folder;
    const Outcome alone = folder.run(small_proof + " --out -");
    CHECK(alone.json().at("ratio").string() == "4/3");
    CHECK(contains(alone.err, "Proved: "));
    CHECK(folder.run(small_proof + " --json --out - | stretchproof verify -").status == 0);
    CHECK(contains(folder.run("bound --speed 2 --out -").err, "writes a folder"));
    CHECK(folder.shell("ls").out.empty());

    folder.shell("echo earlier > log; stretchproof " + small_proof + " --out /dev/stdout >> log");
    CHECK(read_text(folder.path("log")).starts_with("earlier\n" + alone.out + "Proved: "));
}

TEST_CASE("a search says that it resumed, and a stopped one names the limit that was given") {
    const Folder folder;
    const std::string search = "lower --machines 5 --ratio 60/44 --grid 44 --threads 1 --checkpoint state";
    const Outcome stopped = folder.run(search + " --checkpoint-every 0.07 --time-limit 0.2");
    CHECK(contains(stopped.out, "the time limit of 0.2 s was reached"));
    CHECK_FALSE(contains(stopped.out, "Resumed"));
    CHECK_FALSE(folder.run(small_proof + " --checkpoint small --json").json().at("resumed").boolean());
    CHECK(contains(folder.run(small_proof + " --checkpoint small").out, "Resumed the search that was saved in small."));
}

TEST_CASE("a time limit ends a read that waits for a pipe") {
    const Folder folder;
    folder.shell("mkfifo never");
    for (const std::string arguments :
         {"verify never", "verify - 0<>never", "polish never", "export never", "bench --suite never",
          "schedule --algorithm greedy --machines 2 never", "attack --algorithm never --speed 2 --grid 3"}) {
        const Outcome outcome = folder.run(arguments + " --time-limit 0.02");
        INFO(arguments);
        CHECK(outcome.status == 3);
        CHECK(contains(outcome.out, "time limit of 0.02 s"));
    }
}

// The sanitizers reserve terabytes of address space.
#ifndef STRETCHPROOF_SANITIZED
TEST_CASE("a limited address space costs threads, or ends the run with status 3") {
    const Folder folder;
    CHECK(
        folder.shell("ulimit -v 500000; stretchproof lower --machines 4 --ratio 19/14 --grid 14 --threads 64").status ==
        0);
    // Each size takes GMP about 400 bytes.
    const Outcome numbers = folder.shell(
        "ulimit -d 40000; yes 1e999 | head -n 900000 | stretchproof schedule --algorithm greedy --machines 2 - --json "
        "--memory-limit 1G");
    CHECK(numbers.status == 3);
    CHECK(numbers.json().at("stopped").string() == "memory ran out");
}
#endif

}  // namespace stretchproof::test
