#include "formats/formula.hpp"

#include "base/text_input.hpp"
#include "stretchproof/certificate.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Json stored_formula() { return Json::parse(read_text(source_path("tests/stored/formula-v1.json"))); }

/// Why the file is invalid, or "valid".
std::string formula_verdict(const Json& file) {
    const Verification result = verify(file.dump());
    return result.valid ? "valid" : result.message;
}

std::string with_key(Json file, const char* key, const char* json) {
    file[key] = Json::parse(json);
    return formula_verdict(file);
}

std::string with_node(int node, const char* key, const char* json) {
    Json file = stored_formula();
    file["nodes"].array()[node][key] = Json::parse(json);
    return formula_verdict(file);
}

}  // namespace

TEST_CASE("the stored formula is valid, and written back as it is") {
    CHECK(verify(stored_formula().dump()).ratio == "(6s+6)/(4s+5)");
    CHECK(FormulaCertificate::from_json(stored_formula()).to_json().dump() == stored_formula().dump());
}

TEST_CASE("a formula must hold on all of its interval") {
    const Json file = stored_formula();
    CHECK(with_key(file, "to", R"({"root_of": "s^3-3", "between": ["1", "2"]})") == "valid");
    CHECK(contains(with_key(file, "to", R"x("(3+sqrt(73))/8+1e-30")x"), "for some s"));
    CHECK(contains(with_key(file, "from", R"x("(1+sqrt(21))/4-1e-30")x"), "for some s"));
    CHECK(contains(with_key(file, "to", "null"), "for some s"));
    CHECK(contains(with_key(file, "to", R"("1")"), "empty"));
    CHECK(contains(with_key(file, "from", R"("1/2")"), "below a fixed speed"));
    // Too high only very near 1.42, where no sampling would look.
    CHECK(with_key(file, "ratio", R"x("(6s+6)/(4s+5)-(s-1.42)^2")x") == "valid");
    CHECK(contains(with_key(file, "ratio", R"x("(6s+6)/(4s+5)-(s-1.42)^2+1e-40")x"), "below the ratio"));
    CHECK(contains(with_key(file, "ratio", R"x("1-1/(s-1.42)^2")x"), "pole"));
}

TEST_CASE("each condition on a formula's nodes is checked") {
    CHECK(contains(with_node(0, "job", R"("s-1.42")"), "negative"));
    CHECK(contains(with_node(0, "job", R"x("1/(s-1.42)^2")x"), "pole"));
    CHECK(contains(with_node(4, "packing", "[2,2,2,2,2]"), "overfills machine 2"));
    CHECK(contains(with_node(4, "packing", "[2,2,2,1]"), "each job on the path"));
    CHECK(contains(with_node(4, "packing", "[2,2,2,2,3]"), "node 4"));
    CHECK(contains(with_node(0, "next", "[1,1]"), "second time"));
    CHECK(contains(with_node(1, "next", "[0,9]"), "later node"));
    CHECK(contains(with_node(1, "next", "[2]"), "one successor"));
    CHECK(contains(with_node(1, "next", "[2,null]"), "below the ratio"));
    CHECK_THROWS_AS(with_node(0, "job", R"("s^9")"), TooLarge);
}

TEST_CASE("an online formula is measured against its packings") {
    const Json file = Json::parse(R"x({"format": "stretchproof-formula", "version": 1, "model": "online",
        "speeds": ["1", "s"], "ratio": "(s+1)/s", "from": "(1+sqrt(5))/2", "to": null, "nodes": [
        {"job": "1", "next": [null, 1], "packing": [2]}, {"job": "s", "next": [null, null], "packing": [1, 2]}]})x");
    CHECK(formula_verdict(file) == "valid");
    CHECK(contains(with_key(file, "from", R"("1.618")"), "node 0: machine 1"));
    CHECK(contains(with_key(file, "nodes", R"([{"job": "0", "next": [null, null], "packing": [1]}])"),
                   "below the ratio"));
}

}  // namespace stretchproof::test
