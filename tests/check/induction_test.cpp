#include <fmt/core.h>

#include <functional>

#include "base/text_input.hpp"
#include "check/check.hpp"
#include "formats/rules.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

const std::string accepted = "nothing was thrown";

Json stored_induction() { return Json::parse(read_text(source_path("tests/stored/cases-v2.json"))); }

std::string verdict_after(const std::function<void(Json&)>& change, Json file = stored_induction()) {
    change(file);
    return error_of([&] { check_cases(file, Budget()); });
}

/// Rules that put every job on the first of two machines, whose ratio is 1 + s. Rows 0 to 5 are about the state, 6 to 8
/// about the job, and row 9 is the failure.
std::string all_on_first(std::string_view speed, std::string_view ratio, std::string_view lemmas,
                         std::string_view proof) {
    const std::string file = fmt::format(
        R"({{"format": "stretchproof-cases", "version": 2, "model": "known-opt", "speeds": ["1", "s"], "from": "{0}",
        "to": "{0}", "ratio": "{1}", "strict": false, "name": "n", "rules_version": 2, "sorted": false, "r": null,
        "constants": [], "modes": [{{"name": "a", "rules": [{{"if": [], "machine": 1, "next": null}}]}},
                                   {{"name": "b", "rules": [{{"if": [], "machine": 1, "next": null}}]}}],
        "pieces": [{{"lemmas": [{2}], "proof": [{3}]}}]}})",
        speed, ratio, lemmas, proof);
    return verdict_after([](Json&) {}, Json::parse(file));
}

}  // namespace

TEST_CASE("the stored induction is valid, and no step, lemma or piece of it can be left out") {
    const Json file = stored_induction();
    CHECK(contains(check_cases(file, Budget()).sentence, "known total size, for every s in [1, inf)"));
    const Json::Array& pieces = file.at("pieces").array();
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
        const auto drop = [&](const char* key, std::size_t at) {
            return verdict_after([&](Json& changed) {
                Json::Array& list = changed["pieces"].array()[piece][key].array();
                list.erase(list.begin() + at);
            });
        };
        for (const char* key : {"lemmas", "proof"})
            for (std::size_t at = 0; at < pieces[piece].at(key).array().size(); at += 7)
                CHECK(drop(key, at) != accepted);
    }
    CHECK(contains(verdict_after([](Json& changed) { changed["pieces"].array().pop_back(); }), "pieces end before"));
    CHECK(contains(
        verdict_after([](Json& changed) { changed["pieces"].array().push_back(changed["pieces"].array().back()); }),
        "follows the last"));
}

TEST_CASE("an induction does not carry over to another claim") {
    const Json changes = Json::object({{"ratio", stored_induction().at("ratio").string() + " - 1e-40"},
                                       {"strict", true},
                                       {"sorted", false},
                                       {"model", "online"},
                                       {"from", "1/2"},
                                       {"r", "5/4"},
                                       {"rules_version", 1},
                                       {"speeds", Json::Array{"1", "2s"}}});
    for (const auto& change : changes.members())
        CHECK_MESSAGE(verdict_after([&](Json& file) { file[change.first] = change.second; }) != accepted, change.first);
    // At s = 1 the machines are sorted, and above it they are not, so one piece cannot speak for both.
    CHECK(contains(verdict_after([](Json& file) { file["pieces"].array().erase(file["pieces"].array().begin()); }),
                   "sorted machines part in speed"));
}

TEST_CASE("an induction cannot assume what it has to prove") {
    const std::string volume = R"([[8, "1"], [9, "1"]])", twice = volume + "," + volume;
    CHECK(all_on_first("2", "3", "", twice) == accepted);
    CHECK(contains(all_on_first("2", "3 - 1e-30", "", twice), "no contradiction"));
    CHECK(contains(all_on_first("2", "3", "", R"([[8, "1"], [9, "1"], [6, "-1"]])"), "a multiplier is negative"));
    CHECK(contains(all_on_first("2", "3", "", R"([[9, "1"]])"), "negative coefficient"));
    CHECK(contains(all_on_first("2", "3", "", R"([[6, "0"]])"), "no contradiction"));
    // With a negative ratio, the rows about the state would contradict each other.
    CHECK(contains(all_on_first("2", "-1", "", R"([[0, "1"]], [[0, "1"]])"), "must be positive"));
    // "No list reaches mode 1" is true. "No list reaches mode 0" must fail at the start, and cannot borrow from it.
    const std::string never_b = R"({"mode": 1, "rows": []})", use = R"({"lemma": 0})";
    CHECK(all_on_first("2", "3", never_b, volume + "," + use + "," + use) == accepted);
    CHECK(contains(all_on_first("2", "1", never_b, use + "," + use + "," + use), "another mode"));
    CHECK(all_on_first("2", "3", R"({"mode": 0, "rows": []})", use + "," + volume + "," + use + "," + use) != accepted);
    const std::string exchanged = volume + R"(, {"lemma": 0, "spaces": [2, 1]},)" + use;
    CHECK(all_on_first("1", "2", never_b, exchanged) == accepted);
    CHECK(contains(all_on_first("2", "3", never_b, exchanged), "equal speed"));
    CHECK(contains(all_on_first("2", "3", "", R"("pack", "pack")"), "packed already"));
    CHECK(
        contains(all_on_first("2", "3", R"({"mode": 1, "rows": [[{"x": "1"}, "<", "0"]]})", twice), "cannot speak of"));
}

TEST_CASE("a claim holds the values of the speeds and the ratio, and not the file's text") {
    const auto claim_with = [](const std::string& slow, const std::string& fast, const std::string& ratio) {
        Json file = Json::parse(read_text(source_path("tests/stored/cases-v2.json")));
        file["speeds"] = Json::Array{slow, fast};
        file["ratio"] = ratio.empty() ? file.at("ratio").string() : ratio;
        return file;
    };
    CHECK(check_cases(claim_with("3 -\t   2", "7*0 +    s", ""), Budget()).sentence ==
          check_cases(stored_induction(), Budget()).sentence);
    for (const auto& [written, shown] : {std::pair("1/2+     5/4", "7/4"),
                                         {"s1 + s2", "s+1"},
                                         {"0*9 + max(1 + 1,\ts2)", "0+max(2, s)"},
                                         {"sqrt(8)/(s+1-1)", "(2*sqrt(2))*(1/s)"},
                                         {"-min(s, 2)^2", "-((min(s, 2))^2)"},
                                         {"3/max(s, 2)", "3*(1/(max(s, 2)))"}})
        CHECK(RuleClaim::from_json(claim_with("1", "s", written)).ratio_text() == shown);
    CHECK(contains(RuleClaim::from_json(claim_with("min(1+0,   s)", "s", "")).setting(), "speeds min(1, s) and s "));
}

}  // namespace stretchproof::test
