// A reader that never comes, or that stops reading, holds no write past its limits. A test that fails here hangs.
#include <sys/stat.h>

#include <thread>

#include "base/budget.hpp"
#include "base/text_input.hpp"
#include "stretchproof/files.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("a write to a pipe with no reader ends with the limits, and one to a file does not") {
    const Folder folder;
    const std::string pipe = folder.path("pipe");
    REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
    const std::atomic<bool> cancel = true;
    const WriteLimits limits({.cancel = &cancel});
    CHECK(error_of<Stopped>([&] { write_file(pipe, "a"); }) ==
          "it was interrupted while " + pipe + " waited for its reader");
    CHECK(read_text(folder.write("file", "b")) == "b");
}

TEST_CASE("a pipe gets every byte, also if its reader comes second") {
    const Folder folder;
    REQUIRE(mkfifo(folder.path("pipe").c_str(), 0600) == 0);
    std::string text;
    for (int line = 0; line < 100'000; ++line) text += std::to_string(line) + '\n';
    const std::jthread writer([&] { write_file(folder.path("pipe"), text); });
    const bool whole = folder.shell("cat pipe").out == text;
    CHECK(whole);
}

TEST_CASE("the time limit and a signal end a command whose reader has stopped") {
    const Folder folder;
    // The shell holds the pipe open and full, and never reads.
    const std::string full = "mkfifo p; exec 3<>p; dd if=/dev/zero of=p oflag=nonblock bs=4096 2>/dev/null; ";
    const std::string lower = "stretchproof lower --machines 2 --ratio 4/3 --grid 3 ";
    const Outcome timed = folder.shell(full + lower + "--time-limit 0.5 --out p");
    CHECK(timed.status == 3);
    CHECK(contains(timed.out, "the time limit of 0.5 s was reached"));
    CHECK(Folder().shell(full + lower + "--time-limit 0.1 >p").status == 3);
    const Outcome ended = Folder().shell(
        full + lower +
        "--out p 3>&- & until grep -qx stretchproof /proc/$!/comm && ls -l /proc/$!/fd | grep -q '/p$'; " +
        "do sleep 0.01; done; kill $!; wait $!");
    CHECK(ended.status == 3);
    CHECK(contains(ended.out, "it was interrupted while p waited for its reader"));
}

}  // namespace stretchproof::test
