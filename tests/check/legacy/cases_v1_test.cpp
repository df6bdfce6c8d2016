#include <functional>

#include "base/text_input.hpp"
#include "check/check.hpp"
#include "math/interval.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Json stored_cases() { return Json::parse(read_text(source_path("tests/stored/cases-v1.json"))); }

/// The checker's complaint about the stored certificate after a change.
std::string complaint_after(const std::function<void(Json&)>& change) {
    Json file = stored_cases();
    change(file);
    return error_of([&] { check_cases(file, Budget()); });
}

bool is_rejected(const std::function<void(Json&)>& change) { return complaint_after(change) != "nothing was thrown"; }

Json& rule_in(Json& file, int mode, int rule) { return file["modes"].array()[mode]["rules"].array()[rule]; }

}  // namespace

TEST_CASE("the stored certificate of cases is valid") {
    const Claim claim = check_cases(stored_cases(), Budget());
    CHECK(claim.ratio == "max((2s+2)/(2s+1), s)");
    CHECK(contains(claim.sentence, "every s in [1, 2]"));
    CHECK_FALSE(contains(claim.sentence, "one-threshold"));
}

TEST_CASE("no step of a proof by cases can be left out") {
    const std::size_t steps = stored_cases().at("proof").array().size();
    for (std::size_t at = 0; at < steps; ++at) {
        CHECK(is_rejected([&](Json& file) { file["proof"].array().erase(file["proof"].array().begin() + at); }));
        CHECK(is_rejected([&](Json& file) { file["proof"].array()[at] = Json::Array(); }));
    }
    CHECK(contains(complaint_after([](Json& file) { file["proof"].array().pop_back(); }), "ends before all cases"));
    CHECK(contains(complaint_after([](Json& file) { file["proof"].array().emplace_back("split"); }), "goes on after"));
    CHECK(contains(complaint_after([](Json& file) { file["proof"].array()[4] = "split"; }),
                   "no multipliers rule that out"));
}

TEST_CASE("no multiplier can be dropped, negated or moved to a missing row") {
    const Json::Array proof = stored_cases().at("proof").array();
    for (std::size_t at = 0; at < proof.size(); ++at) {
        if (!proof[at].is_array()) continue;
        const auto step = [&](Json& file) -> Json::Array& { return file["proof"].array()[at].array(); };
        CHECK(is_rejected([&](Json& file) { step(file).pop_back(); }));
        CHECK(contains(complaint_after([&](Json& file) { step(file)[0].array()[1] = "-1"; }), "not positive"));
        CHECK(contains(complaint_after([&](Json& file) { step(file)[0].array()[0] = 99; }), "does not have"));
    }
}

TEST_CASE("a proof by cases does not carry over to another claim") {
    CHECK(is_rejected([](Json& file) { file["ratio"] = "max((2s+2)/(2s+1), s) - 1e-40"; }));
    CHECK(is_rejected([](Json& file) { file["ratio"] = "(2s+2)/(2s+1)"; }));
    CHECK(is_rejected([](Json& file) { file["from"] = "1/2"; }));
    CHECK(is_rejected([](Json& file) { file["to"] = "1/2"; }));
    CHECK(is_rejected([](Json& file) { file["model"] = "online"; }));
    CHECK(is_rejected([](Json& file) { file["constants"].array()[0]["value"] = "s + 1 - r - 1/1000"; }));
    CHECK(is_rejected([](Json& file) { rule_in(file, 1, 0)["machine"] = 2; }));
    CHECK(is_rejected([](Json& file) { rule_in(file, 0, 1)["next"] = 2; }));
    CHECK(is_rejected([](Json& file) { rule_in(file, 0, 1)["if"].array()[0].array()[2] = "r*s + 1/1000"; }));
    CHECK(is_rejected([](Json& file) { file["modes"].array()[0]["rules"].array().pop_back(); }));
    CHECK(contains(
        complaint_after([](Json& file) { rule_in(file, 0, 0)["if"].array()[0].array()[0] = "L2 + x + x*(x-1)"; }),
        "not linear"));
    CHECK(contains(complaint_after([](Json& file) { file["proof"].array()[0]["cut"] = "5/4"; }), "min or max changes"));
    CHECK(contains(complaint_after([](Json& file) { file["proof"].array()[0]["cut"] = "3"; }), "does not divide"));
}

TEST_CASE("a sum of rows that is 0 <= 0 is no contradiction") {
    // Rows 0 and 1 are x > 0 and x <= s; row 3 is the failed guard. The rule leaves out exactly x = s.
    const auto with_guard = [](const std::string& sign) {
        const std::string file =
            R"({"format": "stretchproof-cases", "version": 1, "model": "known-opt", "from": "1", "to": "2",
            "name": "n", "ratio": "3", "constants": [], "modes": [
              {"name": "a", "rules": [{"if": [["x", ")" +
            sign + R"(", "s"]], "machine": 2, "next": 1}]},
              {"name": "b", "rules": [{"if": [], "machine": 2, "next": null}]}],
            "proof": ["split", "split", "split", [[2, "1"], [4, "1"]], "split", "split", [[7, "1"], [8, "1"]], [[1, "1"], [3, "1"]]]})";
        return error_of([&] { check_cases(Json::parse(file), Budget()); });
    };
    CHECK(with_guard("<=") == "nothing was thrown");
    CHECK(contains(with_guard("<"), "step 8 of the proof: the weighted rows give no contradiction"));
}

TEST_CASE("unions of intervals keep track of their open ends") {
    IntervalSet set;
    set.add({1, 2, false, true});
    set.add({2, 3, true, false});
    REQUIRE(set.gaps_in({0, 3}).size() == 2);
    CHECK(set.gaps_in({0, 3})[0].str() == "[0, 1)");
    CHECK(set.gaps_in({0, 3})[1].str() == "2");
    CHECK_FALSE(set.covers({1, 3}));
    set.add(Interval::point(2));
    REQUIRE(set.parts().size() == 1);
    CHECK(set.parts()[0].str() == "[1, 3]");
}

}  // namespace stretchproof::test
