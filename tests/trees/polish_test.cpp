#include "trees/polish.hpp"

#include <random>

#include "check/check.hpp"
#include "grid/search/prove.hpp"
#include "report/published.hpp"
#include "support/support.hpp"
#include "trees/nearby_trees.hpp"
#include "trees/small_trees.hpp"

namespace stretchproof::test {
namespace {

std::optional<AdversaryCertificate> small_tree(const Problem& problem, const Number& ratio, int grid) {
    return find_adversary(problem, ratio, grid, {JobOrder::Kind::largest_first}, {.threads = 1});
}

AdversaryCertificate winning_tree(const Problem& problem, const char* ratio, int grid) {
    if (std::optional<AdversaryCertificate> tree = small_tree(problem, num(ratio), grid)) return *tree;
    throw std::logic_error("the adversary does not win");
}

Number polished_ratio(const Problem& problem, const char* ratio, int grid) {
    const Budget budget;
    return num(check_adversary(polish(winning_tree(problem, ratio, grid), budget), budget).ratio);
}

/// "formula from to", of a certificate that has passed the checker.
std::string polished_formula(const Problem& problem, const char* ratio, int grid) {
    const Budget budget;
    const auto formula = polish_with_variations(winning_tree(problem, ratio, grid), 0, true, budget).formula;
    if (!formula) return "none";
    return check_formula(formula->to_json(), budget).ratio + " " + formula->from.str() + " " +
           (formula->to ? formula->to->str() : "upward");
}

Problem two_speeds(const char* speed, Model model = Model::known_opt) { return {Machines::pair(num(speed)), model}; }

}  // namespace

TEST_CASE("polishing reaches the published tight bounds exactly") {
    CHECK(polished_ratio(two_speeds("17/10"), "1.3627", 300) == num("304/223"));
    CHECK(polished_ratio(two_speeds("sqrt(3)"), "1.36", 300) == num("(1+sqrt(3))/2"));
    CHECK(polished_ratio(two_speeds("13/10", Model::online), "3/2", 30) == num("36/23"));
    CHECK(polished_ratio(two_speeds("sqrt(3)", Model::online), "3/2", 10) == num("1+1/sqrt(3)"));
    CHECK(polished_ratio({Machines::equal(3), Model::online}, "8/5", 7) == num("5/3"));
    CHECK(polished_ratio({Machines::equal(3)}, "19/14", 14) >= num("19/14"));
}

TEST_CASE("a bracket's lower bound is polished") {
    for (const auto& [speed, least] : {std::pair("17/10", "304/223"), {"71/50", "121/89"}, {"29/20", "185/136"}}) {
        const Bracket found = bracket(two_speeds(speed), {.eps = Rational(1, 2000), .limits = {.threads = 1}});
        CHECK((found.lower && found.lower->ratio >= num(least)));
    }
}

TEST_CASE("a tree that barely wins here is found at a nearby speed") {
    const Budget budget;
    const AdversaryCertificate best = best_of_nearby_speeds(winning_tree(two_speeds("69/40"), "1.35", 80), budget);
    CHECK(check_adversary(best, budget).ratio == "1228/901");  // (12s+10)/(9s+7), just above (s+1)/2
}

TEST_CASE("formulas and their intervals are those of the papers") {
    const std::string found = polished_formula(two_speeds("71/50"), "1.3585", 300);
    CHECK(found.starts_with("(6s+6)/(4s+5) "));
    CHECK(found.ends_with(" (3+sqrt(73))/8"));
    CHECK(polished_formula(two_speeds("17/10"), "1.3627", 300).starts_with("(12s+10)/(9s+7) (31+sqrt(8305))/72 "));
    CHECK(polished_formula(two_speeds("2", Model::online), "7/5", 10) == "(s+1)/s (1+sqrt(5))/2 upward");
}

TEST_CASE("any strategy polishes to a valid one that is no worse, and within the published upper bound") {
    std::mt19937 random(7);
    const Budget budget;
    int gains = 0, formulas = 0;
    for (int round = 0; round < 80; ++round) {
        std::vector<Number> speeds{1};
        while (speeds.size() < (round % 3 == 0 ? 3U : 2U)) speeds.emplace_back(Rational(3 + random() % 5, 3));
        if (round % 5 == 0) speeds.back() = num("sqrt(2)");
        const Problem problem{Machines(speeds), round % 2 == 0 ? Model::known_opt : Model::online};
        const Rational ratio(21 + random() % 8, 20);
        const auto tree = small_tree(problem, ratio, static_cast<int>(3 + random() % 5));
        if (!tree) continue;
        const AdversaryCertificate result = polish(*tree, budget);
        CHECK_NOTHROW(check_adversary(result, budget));
        CHECK(result.ratio >= tree->ratio);
        gains += result.ratio > tree->ratio ? 1 : 0;
        if (const auto upper = published_bounds(problem).upper) CHECK(result.ratio <= upper->ratio);
        if (problem.model == Model::online || round % 5 == 0) continue;
        if (const auto formula = polish_with_variations(*tree, 0, true, budget).formula) {
            CHECK_NOTHROW(check_formula(formula->to_json(), budget));
            CHECK(formula->covers(problem.machines.fastest()));
            CHECK(formula->ratio.at(problem.machines.fastest()) >= tree->ratio);
            ++formulas;
        }
    }
    CHECK(gains > 30);
    CHECK(formulas > 10);
}

TEST_CASE("a spent budget or a tree past the limits leaves the strategy as it is") {
    const std::atomic<bool> cancel = true;
    const AdversaryCertificate tree = winning_tree(two_speeds("17/10"), "1.34", 30);
    CHECK(polish(tree, Budget({.cancel = &cancel})).ratio == tree.ratio);

    AdversaryCertificate chain{two_speeds("1"), 1, {}};
    for (int node = 1; node <= most_polish_depth + 1; ++node) chain.nodes.push_back({num("1e-6"), {node, -1}});
    CHECK_FALSE(unfold(chain).has_value());
}

TEST_CASE("the polish command writes certificates that verify") {
    const Folder folder;
    folder.write("grid.json", winning_tree(two_speeds("71/50"), "1.3585", 300).to_json().dump());
    CHECK(folder.run("polish grid.json --variations 2 --out exact.json --json").json().at("ratio").string() ==
          "121/89");
    const Json formula = folder.run("polish exact.json --variations 0 --formula --out formula.json --json").json();
    CHECK(formula.at("formula").string() == "(6s+6)/(4s+5)");
    CHECK(formula.at("to").string() == "(3+sqrt(73))/8");
    CHECK(folder.shell("stretchproof verify exact.json && stretchproof verify formula.json").status == 0);

    const Outcome invalid = folder.shell("sed 's|121/89|3/2|' exact.json | stretchproof polish -");
    CHECK(invalid.status == 2);
    CHECK(contains(invalid.err, "below the ratio"));
    CHECK(contains(folder.run("polish formula.json").err, "expected the format stretchproof-adversary"));
    CHECK(contains(folder.run("polish grid.json --out missing/x.json").err, "cannot write"));
}

}  // namespace stretchproof::test
