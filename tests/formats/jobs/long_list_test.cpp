// Lists that are too long to be handled in one piece.
#include <array>
#include <atomic>

#include "base/budget.hpp"
#include "formats/jobs/job_list.hpp"
#include "formats/jobs/sizes_in.hpp"

namespace stretchproof::test {
namespace {

constexpr int long_list_jobs = 40'000;

/// The sizes 10000.5, 10001.5 and so on: `form` has what opens the list, surrounds a whole part, separates, and closes.
std::string long_list(const std::array<std::string, 5>& form) {
    std::string text = form[0];
    for (int job = 0; job < long_list_jobs; ++job)
        text += (job == 0 ? "" : form[3]) + form[1] + std::to_string(10'000 + job) + form[2];
    REQUIRE(text.size() > JobLines::piece_bytes);
    return text + form[4];
}

}  // namespace

TEST_CASE("long job lists lose nothing between their pieces") {
    std::vector<Number> sizes;
    sizes.reserve(long_list_jobs);
    for (int job = 0; job < long_list_jobs; ++job) sizes.emplace_back(Rational(20'001 + 2 * job, 2));
    const Folder folder;
    for (const std::array<std::string, 5>& form : std::vector<std::array<std::string, 5>>{
             {"", "", ".5", " ", " # 1 2"},
             {"Jobs\n", "", ".5", ",", ",\n"},
             {"", "", ".5", " ,", ""},
             {"", "", ".5\u00A0", "\t", ""},
             {"", "\"", ",5\"", ";", ""},
             {"(", "", ".5", ", ", ")"},
             {"[", "", ".5", " ", "]"},
             {"[", "", ".5", ",", "]"},
             {R"({"note": "]", "sizes": [)", "\"", ".5\"", ",\n", "], \"n\": 1}"}}) {
        INFO(form[0], form[1], form[2], form[3], form[4]);
        CHECK((read_jobs(folder.write("jobs", long_list(form))) == sizes));
    }
    CHECK(contains(sizes_in(long_list({"[", "\"", ".5\"", ",", " 7]"})), "entry 40001: not valid JSON"));
    CHECK(contains(sizes_in(long_list({"[", "", ".5", ",", ""})), "not valid JSON"));
    CHECK(contains(sizes_in(long_list({"[", "\"", ".5\"", ",", "] 7"})), "not valid JSON"));
    CHECK(contains(sizes_in(long_list({"1\n", "", ".5", " ", " x"})), "line 2: 'x' is not a number"));
    CHECK(sizes_in(long_list({"job,log,size\na,\"", "", ".5", " ", "\",7\nb,,9"})) == "7 9");
    CHECK(parse_jobs(long_list({"2 40000 ", "", ".5", " ", ""}), {.format = JobFormat::pcmax}) == sizes);
}

TEST_CASE("long job lists are not read on once the budget is spent") {
    const Folder folder;
    const std::atomic<bool> cancel = true;
    for (const std::string& text : {long_list({"[", "", ".5", ",", "]"}), long_list({"", "", ".5", " ", ""}),
                                    long_list({"", "# ", ".5", "\n", "\n1"})}) {
        const std::string path = folder.write("jobs", text);
        const Budget budget({.cancel = &cancel});
        CHECK_THROWS_AS(JobReader(path, {}).next(), Stopped);
    }
}

TEST_CASE("long job lists take little more memory than their text") {
    if (sanitized) return;
    // As JSON values, or as cells, these 8 MB would take over 100 MB. The last job shows that all was read.
    const Folder folder;
    for (const std::string form : {"printf [; ones; echo -1]", "ones; echo -1"}) {
        const Outcome outcome =
            folder.shell("ones() { yes 1, | head -n 4000000 | tr -d '\\n'; }; (" + form +
                         ") | stretchproof schedule --algorithm greedy --machines 2 --opt 1e9 --memory-limit 60M -");
        INFO(outcome.err);
        CHECK(contains(outcome.err, "the size '-1' is negative"));
    }
}

}  // namespace stretchproof::test
