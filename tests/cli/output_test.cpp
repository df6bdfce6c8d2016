// What the commands print, and the files that --out names.
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("certify names the machines of one problem, and speaks of s only on a range") {
    const Folder folder;
    const std::string greedy = "certify --algorithm greedy ";
    for (const std::string question :
         {"--machines 3 --best", "--machines 2 --claim 2", "--speed 1 --claim 1", "--speeds 1,2 --claim 1"}) {
        const std::string text = folder.run(greedy + question).out;
        CHECK_MESSAGE((contains(text, " with known optimum") && !contains(text, "s =")), text);
    }
    CHECK(contains(folder.run(greedy + "--machines 2 --best").out, "\nThe ratio is exactly 3/2"));
    CHECK(contains(folder.run(greedy + "--speed 1..2 --claim 1").out, "At s = "));
}

TEST_CASE("each command's --out is packed by its ending, and is read back") {
    const Folder folder;
    for (const std::string command :
         {"lower --machines 2 --ratio 4/3 --grid 3", "polish out.gz", "upper --speed 2 --ratio 3/2 --grid 10",
          "certify --algorithm greedy --machines 2 --claim 2", "maps --machines 2 --window 1 --jobs-per-size 2"}) {
        INFO(command);
        CHECK(folder.run(command + " --out out.gz").status == 0);
        CHECK(folder.shell("gzip -t out.gz && stretchproof verify out.gz").status == 0);
    }
    CHECK(folder.run("attack --algorithm greedy --machines 3 --grid 6 --out jobs.xz").status == 0);
    CHECK(folder.shell("xz -t jobs.xz && stretchproof schedule --algorithm greedy --machines 3 jobs.xz").status == 0);
}

}  // namespace stretchproof::test
