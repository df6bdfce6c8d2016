#include "certify/certify.hpp"

#include <fmt/core.h>

#include <random>

#include "algorithm/greedy.hpp"
#include "algorithm/load.hpp"
#include "algorithm/rule_algorithm.hpp"
#include "attack/attack.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "certify/example.hpp"
#include "formats/rule_file.hpp"
#include "stretchproof/certificate.hpp"
#include "support/refusal.hpp"

namespace stretchproof::test {
namespace {

Rules named_rules(const std::string& name, std::string_view ratio = {}) {
    return load_rules(name, ratio).value_or(Rules());
}
Rules rules_from(const std::string& body) { return parse_rules("format stretchproof-rules\nversion 2\n" + body); }
Rules example_rules(const std::string& name, std::string_view ratio = {}) {
    return named_rules(source_path("examples/" + name + ".rules"), ratio);
}

std::vector<Rules::Term> terms_in(std::string_view speeds) {
    std::vector<Rules::Term> terms;
    for (const std::string_view speed : split(speeds, ',')) terms.emplace_back(speed);
    return terms;
}

/// Runs the example again, through the public scheduler alone.
void check_example(const RuleClaim& claim, const SpeedFinding& finding, const SpeedFinding::Example& example) {
    const Schedule run =
        schedule(*make_rule_algorithm(claim.rules, claim.machines_at(example.speed)), example.witness.jobs);
    CHECK_FALSE(finding.speeds.within(Interval::point(example.speed)).empty());
    if (finding.verdict == SpeedFinding::Verdict::fails) CHECK((!run.complete || run.ratio > example.ratio));
    if (finding.lower) CHECK(run.ratio >= finding.lower->at(example.speed) - Number(Rational(1, 1'000)));
    if (finding.upper) CHECK(run.ratio <= finding.upper->at(example.speed));
    if (finding.attained != Attained::unknown)
        CHECK((run.ratio == example.ratio) == (finding.attained == Attained::yes));
}

/// "holds [1, 2]; fails (2, 3]" for a claim, and "4/3 on 1; towards 2 on (1, 2]" without one.
std::string findings_for(const RuleClaim& claim, std::string_view speeds, int rounds = 4) {
    std::vector<std::string> parts;
    for (const SpeedFinding& finding :
         certify(claim, Interval::of(SpeedInterval::parse(speeds)), Budget(), rounds).findings) {
        std::string what = finding.verdict == SpeedFinding::Verdict::fails ? "fails" : "holds";
        if (finding.lower && finding.upper)
            what = (finding.attained == Attained::no ? "towards " : "") + finding.lower->str() +
                   (finding.lower == finding.upper ? "" : " to " + finding.upper->str()) + " on";
        parts.push_back((finding.verdict == SpeedFinding::Verdict::open ? "open " : "") + what + " " +
                        finding.speeds.str());
        CHECK(finding.certificate.has_value() == (finding.verdict != SpeedFinding::Verdict::fails));
        CHECK(finding.example.has_value() == (finding.lower || finding.verdict == SpeedFinding::Verdict::fails));
        if (finding.example) check_example(claim, finding, *finding.example);
    }
    return join(parts, "; ");
}

std::string findings_for(const Rules& rules, std::string_view speeds) {
    return findings_for({rules, terms_in("1,s"), rules.ratio}, speeds);
}
std::string own_ratio(const Rules& rules, std::string_view speeds = "1", std::string_view machines = "1,s") {
    return findings_for({rules, terms_in(machines), {}}, speeds);
}
std::string greedy_ratio(std::string_view machines, std::string_view speeds, Model model = Model::online) {
    return own_ratio(greedy_rules(terms_in(machines), model), speeds, machines);
}

bool survives_attack(const Rules& rules, const Number& speed, int grid) {
    const auto algorithm = make_rule_algorithm(rules, Machines::pair(speed));
    const AttackResult result = attack_on_grid(*algorithm, grid, Budget({.threads = 1}));
    return !result.unplaced && result.worst && result.worst->online.ratio <= algorithm->ratio();
}

/// Modes of every shape: several rules that stay, guards that small jobs do not respect, passes and circles. Most rules
/// keep a machine within a bound, and some modes end like greedy, so that the ratios are not all the worst possible.
std::string random_rule_text(std::mt19937& random, int machines, Model model) {
    const auto below = [&](std::size_t end) { return static_cast<int>(random() % end); };
    const std::vector<std::string> forms = {"L{0} + x",  "L{0} + x",        "x",          "L{0}", "L{0} - L{1}",
                                            "L{0} + 2x", "L{0} + x - L{1}", "x - largest"};
    const std::vector<std::string> signs = {"<", "<=", "<=", ">", ">="};
    std::string text =
        fmt::format("model {}\nmachines {}\n{}", model_name(model), machines, below(3) == 0 ? "sorted\n" : "");
    for (int mode = 0; mode < 3; ++mode) {
        text += fmt::format("mode m{}\n", mode);
        for (int left = 1 + below(2); left > 0; --left) {
            const int form = below(forms.size()), one = 1 + below(machines), other = 1 + below(machines);
            const int sign = below(signs.size()), bound = below(8), kind = below(6), target = below(3);
            text += fmt::format("if {} {} {}/4 and L{} + x <= 4/3*s{} then ",
                                fmt::format(fmt::runtime(forms[form]), one, other), signs[sign], bound, other, other);
            text += kind == 0 && mode < 2 ? fmt::format("goto m{}\n", mode + 1)
                    : kind < 4            ? fmt::format("M{}\n", other)
                                          : fmt::format("M{}, goto m{}\n", other, target);
        }
        if (below(4) > 0) text += fmt::format("if s*(L1 + x) <= L{} + x then M1\n", machines);
        if (below(12) > 0) text += fmt::format("else M{}\n", machines);
    }
    return text;
}

}  // namespace

TEST_CASE("Theorem 8 of Dosa et al. holds on its whole interval, and its ratio is tight") {
    CHECK(findings_for(named_rules("safe-set"), "(5+sqrt(241))/12..sqrt(3)") == "holds [(5+sqrt(241))/12, sqrt(3)]");
    CHECK(findings_for(named_rules("safe-set", "(1+sqrt(3))/2"), "sqrt(3)") == "holds sqrt(3)");
    CHECK(findings_for(named_rules("safe-set", "1.3629"), "1.72") == "fails 43/25");
    CHECK(findings_for(named_rules("safe-set", "383/281 - 1e-30"), "1.72") == "fails 43/25");
    CHECK(findings_for(named_rules("safe-set", "1.366"), "sqrt(3)") == "fails sqrt(3)");
}

TEST_CASE("the closing conjecture holds on three intervals of [1, 4], and fails between them" *
          doctest::skip(sanitized)) {
    CHECK(findings_for(named_rules("safe-set"), "1..4") ==
          "holds [1, (2+sqrt(199))/15]; fails ((2+sqrt(199))/15, (3+sqrt(177))/12); "
          "holds [(3+sqrt(177))/12, (5+sqrt(385))/18]; fails ((5+sqrt(385))/18, (1+sqrt(13))/3); "
          "holds [(1+sqrt(13))/3, 4]");
}

TEST_CASE("safe-set with one threshold moved is refuted") {
    for (const std::string name : {"B1", "T1", "B2", "T2", "B3", "T3", "B5"}) {
        std::string text(safe_set_text());
        text.insert(text.find("let " + name) + 8, name[0] == 'B' ? " -1/50 +" : " 1/50 +");
        CHECK_MESSAGE(findings_for(parse_rules(text), "1.72") == "fails 43/25", name);
    }
}

TEST_CASE("on the interval of Theorem 8, step 5 of FinalCases never needs its second loop") {
    std::string text(safe_set_text());
    text.erase(text.find("  final-5-large:"));
    CHECK(findings_for(parse_rules(text), "(5+sqrt(241))/12..sqrt(3)") == "holds [(5+sqrt(241))/12, sqrt(3)]");
    CHECK(findings_for(parse_rules(text), "1.74") == "fails 87/50");
}

TEST_CASE("the attack never exceeds a certified ratio") {
    for (const char* speed : {"1", "1.07", "1.36", "1.6", "1.72", "sqrt(3)", "5/2"}) {
        CHECK(findings_for(named_rules("safe-set"), speed).starts_with("holds"));
        CHECK(survives_attack(named_rules("safe-set"), num(speed), 25));
    }
    CHECK_FALSE(survives_attack(named_rules("safe-set"), num("6/5"), 20));
}

TEST_CASE("on random rule files in every model, the attack stays between the bounds") {
    std::mt19937 random(1);
    int exact = 0, met = 0, stuck = 0;
    for (int round = 0; round < 45; ++round) {
        const Model model = std::array{Model::known_opt, Model::online, Model::known_sum}.at(round % 3);
        const Machines machines = round % 10 == 9 ? Machines({1, 1, 2}) : Machines::pair(1 + round % 2);
        const std::string text = random_rule_text(random, machines.count(), model);
        const RuleClaim claim{rules_from(text), speed_terms(machines), {}};
        const SpeedFinding found = certify(claim, Interval::point(machines.fastest()), Budget(), 1).findings.at(0);
        const AttackResult attack = attack_on_grid(*make_rule_algorithm(claim.rules, machines),
                                                   machines.count() == 2 ? 12 : 4, Budget({.threads = 1}));
        INFO(text);
        CHECK((found.example || found.certificate));
        stuck += found.verdict == SpeedFinding::Verdict::fails ? 1 : 0;
        if (!found.upper || !attack.worst) continue;
        CHECK_FALSE(attack.unplaced.has_value());
        CHECK(attack.worst->online.ratio <= found.upper->constant());
        exact += found.lower == found.upper ? 1 : 0;
        met += attack.worst->online.ratio == found.upper->constant() ? 1 : 0;
        if (found.attained == Attained::no) CHECK(attack.worst->online.ratio < found.upper->constant());
    }
    CHECK(exact >= 30);
    CHECK(met >= 15);
    CHECK(stuck >= 2);
}

TEST_CASE("the ends of the sub-ranges are exact: open, closed, and of degree 3") {
    const std::string example = source_path("examples/one-threshold.rules");
    CHECK(findings_for(named_rules(example), "1..2") == "holds [1, 2]");
    CHECK(findings_for(named_rules(example, "(2s+2)/(2s+1)"), "1..2") ==
          "holds [1, (1+sqrt(17))/4]; fails ((1+sqrt(17))/4, 2]");
    CHECK(findings_for(rules_from("ratio 3\nmode m\n if x < 3/2 then M2"), "1..2") == "holds [1, 3/2); fails [3/2, 2]");
    CHECK(findings_for(rules_from("ratio 3\nmode m\n if (s - 3/2)^2 > 0 then M2"), "1..2") ==
          "holds [1, 3/2); fails 3/2; holds (3/2, 2]");
    const Rules fast = rules_from("ratio s^2\nmode m\n always M2");
    const std::vector<SpeedFinding> cubic = certify({fast, terms_in("1,s"), fast.ratio}, {1, 2}, Budget()).findings;
    REQUIRE(cubic.size() == 2);
    CHECK(cubic[1].certificate.has_value());
    CHECK_FALSE(cubic[1].speeds.from_open);
    CHECK(cubic[1].speeds.from.polynomial().str() == "s^3-s-1");
    CHECK(findings_for(rules_from("ratio max(s^2, 1 + 1/s)\nmode m\n always M2"), "1..2") == "holds [1, 2]");
}

TEST_CASE("greedy has the ratios of Graham, of Cho and Sahni, and of Cai and Yang") {
    const std::string two = "(2s+1)/(s+1) on [1, (1+sqrt(5))/2); (s+1)/s on [(1+sqrt(5))/2, inf)";
    CHECK(greedy_ratio("1,s", "1..inf") == two);
    CHECK(own_ratio(example_rules("greedy-related"), "1..inf") == two);
    CHECK(findings_for(example_rules("greedy-related"), "1..inf") == "holds [1, inf)");
    CHECK(greedy_ratio("1,s", "sqrt(2)", Model::known_opt) == "3-sqrt(2) on sqrt(2)");
    CHECK(own_ratio(example_rules("greedy-4"), "1", "1,1,1,1") == "7/4 on 1");
    for (int count = 1; count <= 8; ++count) {
        const std::string machines = join(std::vector<std::string>(count, "1"), ",");
        CHECK(greedy_ratio(machines, "1") == (2 - Rational(1, count)).str() + " on 1");
    }
    CHECK(greedy_ratio("1,2,4", "4") == "7/4 on 4");
    CHECK(greedy_ratio("1,3,3", "3") == "5/3 on 3");
    CHECK(greedy_ratio("1,1,s", "1..inf") == "(3s+2)/(s+2) on [1, 2); towards 2 on 2; (s+2)/s on (2, inf)");
}

TEST_CASE("the examples have the ratios that they name" * doctest::skip(sanitized)) {
    CHECK(own_ratio(example_rules("first-fit")) == "4/3 on 1");
    CHECK(own_ratio(example_rules("first-fit-3"), "1", "1,1,1") == "3/2 on 1");
    CHECK(own_ratio(example_rules("first-fit-3", "1.45"), "1", "1,1,1") == "towards 31/20 on 1");
    CHECK(own_ratio(example_rules("known-sum")) == "4/3 on 1");
    CHECK(own_ratio(example_rules("short-and-tall"), "1", "1,1,1") == "7/5 on 1");
    CHECK(own_ratio(named_rules("safe-set"), "1.72..sqrt(3)") ==
          "(12s+10)/(9s+7) on [43/25, (4+sqrt(133))/9]; (s+1)/2 on ((4+sqrt(133))/9, sqrt(3)]");
}

TEST_CASE("four-26-15 has exactly the ratio of its stored certificate, which is below greedy's") {
    const std::string path = source_path("results/certificates/online-upper-4.json");
    CHECK(verify_file(path).ratio == "26/15");
    const Rules rules = example_rules("four-26-15");
    const Json stored = Json::parse(read_text(path));
    const Json own = RuleClaim{rules, terms_in("1,1,1,1"), rules.ratio}.to_json(Interval::point(1));
    for (const auto& member : own.members()) CHECK(stored.at(member.first).dump() == member.second.dump());
    CHECK(schedule(*load_algorithm(path), parse_jobs("3 12 5 10 6 7 2 1 14")).ratio == num("26/15"));
}

TEST_CASE("rules that stay in a mode, compare loads or go round in a circle are decided") {
    CHECK(own_ratio(rules_from("sorted\nmode m\n if L1 + x <= 4/3 then M1\n else M2")) == "4/3 on 1");
    CHECK(own_ratio(rules_from("mode a\n always M1, goto b\nmode b\n always M2, goto a"), "1..inf") ==
          "towards s+1 on [1, inf)");
    CHECK(findings_for(rules_from("ratio 3/2\nmode m\n if L1 > 0 then M1\n else M2"), "2") == "holds 2");
    CHECK(own_ratio(rules_from("model online\nmode m\n if x > largest or L2 + x <= 2L1 then M2\n else M1"), "2") ==
          "towards 2 on 2");
    // A failure that needs many small jobs is still found.
    CHECK(findings_for(rules_from("ratio 3/2\nmode m\n if x < 1/10 then M1\n else M2, goto b\nmode b\n always M2"),
                       "2") == "fails 2");
    CHECK(own_ratio(rules_from("mode m\n if x < 1 then M2"), "1..2") == "fails [1, 2]");
}

TEST_CASE("where no finite list is the worst, more rounds narrow the bounds" * doctest::skip(sanitized)) {
    // Only jobs below L2 - 1/2 go to M1, so its load approaches 2 as they get smaller and more numerous.
    const RuleClaim claim{rules_from("mode m\n if L2 - x <= 1/2 then M2\n else M1"), terms_in("1,3/2"), {}};
    Number lower = 1;
    for (const int rounds : {0, 1}) {
        const Certification result = certify(claim, Interval::point(Rational(3, 2)), Budget(), rounds);
        const SpeedFinding& found = result.findings.at(0);
        CHECK(found.verdict == SpeedFinding::Verdict::open);
        CHECK_FALSE(result.stopped.empty());
        CHECK((found.certificate && found.example));
        CHECK(found.upper.value_or(0).constant() <= (rounds == 0 ? num("5/2") : num("2.01")));
        CHECK(std::exchange(lower, found.lower.value_or(0).constant()) < lower);
    }
}

TEST_CASE("terms without a value on the speeds are refused") {
    const auto refusal = [](const Rules& rules) { return error_of([&] { findings_for(rules, "1..2"); }); };
    CHECK(contains(refusal(rules_from("ratio 2\nlet a = (s-3/2)/(s-3/2)\nmode m")), "line 4: division by zero"));
    CHECK(contains(error_of([] { greedy_ratio("1,2,s", "1..3"); }), "must ascend"));
    CHECK(contains(error_of([] { own_ratio(rules_from("let a = sqrt(3)\nmode m"), "sqrt(2)"); }), "two different"));
}

TEST_CASE("--claim leaves the thresholds, --ratio says that it moves them, and --best needs neither") {
    const Folder folder;
    const std::string first_fit = "certify --speed 1 --algorithm " + source_path("examples/first-fit.rules");
    CHECK(folder.run(first_fit + " --claim 1.4 --out a.json").status == 0);
    CHECK(contains(folder.run("verify a.json").out, "within 7/5"));
    folder.write("jobs.txt", "0.7 0.7 0.3 0.3");
    CHECK(folder.run("schedule --algorithm a.json jobs.txt --json").json().at("ratio").string() == "13/10");
    check_refusal(folder.run("schedule --algorithm a.json --speed 2 jobs.txt"), "is for 2 equal machines");
    CHECK(folder.run(first_fit + " --claim 1.3").status == 1);
    const Outcome moved = folder.run(first_fit + " --ratio 1.4 --claim 1.39");
    CHECK(moved.status == 1);
    CHECK(contains(moved.out, "moved its thresholds"));
    const Json best = folder.run(first_fit + " --ratio 1.2 --best --json --out b.json").json();
    CHECK(best.at("lower").string() == "8/5");
    CHECK(best.at("upper").string() == "8/5");
    CHECK(best.at("exact").boolean());
    CHECK_FALSE(best.at("attained").boolean());
    CHECK_FALSE(best.at("jobs").array().empty());
    CHECK(contains(folder.run("verify b.json").out, "below 8/5"));
    check_refusal(folder.run(first_fit + " --best --claim 2"), "--claim or --best, not both");
    check_refusal(folder.run(first_fit + " --claim r"), "may use no name but s");
    check_refusal(folder.run(first_fit + " --claim 1/0"), "division by zero");
    check_refusal(folder.run(first_fit + " --model online"), "is for the known-opt model");
    CHECK(contains(folder.run("certify --algorithm greedy --machines 3").err, "--claim"));
    const Json cut_short = folder.run(first_fit + " --time-limit 1e-9 --json").json();
    CHECK((cut_short.at("verdict").string() == "certified" || cut_short.find("upper") != nullptr));
}

TEST_CASE("the certify command writes a certificate only for a claim that holds") {
    const Folder folder;
    const Outcome refuted = folder.run("certify --algorithm safe-set --speed 1.72 --ratio 1.3629 --out no.json --json");
    CHECK(refuted.status == 1);
    CHECK(refuted.json().at("verdict").string() == "refuted");
    CHECK(refuted.json().at("speed").string() == "43/25");
    CHECK(refuted.json().at("reason").string() == "no-rule");
    folder.write("refuted.json", refuted.out);
    CHECK(folder.run("schedule --algorithm safe-set --speed 1.72 --ratio 1.3629 refuted.json").status == 1);
    CHECK(folder.run("certify --algorithm safe-set --speed 1.5..1.6 --out no.json --out-parts parts").status == 1);
    CHECK(folder.shell("ls no.json parts").out == "parts:\npart-2.json\n");
    const Outcome certified = folder.run("certify --algorithm safe-set --speeds 25,43 --out yes.json --json");
    CHECK(certified.status == 0);
    CHECK(certified.json().at("verdict").string() == "certified");
    for (const std::string file : {"yes.json", "parts/part-2.json"}) CHECK(folder.run("verify " + file).status == 0);
    for (const auto& [options, cause] : {std::pair("--speed 2..1", "1 <= A <= B"),
                                         {"--speed 0.5..2", "1 <= A <= B"},
                                         {"--machines 3", "is for two machines, not 3"},
                                         {"--speed 2 --model online", "is for the known-opt model"},
                                         {"--speed 2 --out none/a", "cannot write none/a"}})
        check_refusal(folder.run(std::string("certify --algorithm safe-set ") + options), cause);
}

TEST_CASE("a second --out-parts moves the parts of the first aside, unless it has the same") {
    const Folder folder;
    const std::string certify = "certify --algorithm safe-set --out-parts p --speed ";
    REQUIRE(folder.run(certify + "1.5..1.6").status == 1);
    folder.shell("cp p/part-2.json first; echo mine > p/part-two.json; echo mine > p/earlier-1");
    CHECK_FALSE(contains(folder.run(certify + "1.5..1.6").out, "Moved"));
    check_refusal(folder.run("certify --algorithm p/part-2.json --out-parts p --speed 1.6"), "would destroy the input");
    CHECK(contains(folder.run(certify + "1.72").out, "Moved the parts of an earlier run to p/earlier-2."));
    CHECK(folder.run(certify + "1.7 --json").json().at("earlier_parts").string() == "p/earlier-3");
    CHECK(folder.shell("find p -type f | LC_ALL=C sort").out ==
          "p/earlier-1\np/earlier-2/part-2.json\np/earlier-3/part-1.json\np/part-1.json\np/part-two.json\n");
    CHECK(folder.shell("cmp first p/earlier-2/part-2.json").status == 0);
    CHECK(contains(folder.run("verify p/part-1.json").out, "s = 17/10"));
}

TEST_CASE("a limit leaves an example untidy, but never without its replay") {
    const auto greedy = make_greedy({Machines::equal(2)});
    const std::vector<Number> jobs{num("1/4"), num("1/4"), num("1/4"), num("1/4"), 1};
    const std::atomic<bool> cancel = true;
    const Budget spent({.cancel = &cancel}), ample;
    CHECK(certifier::tidy_example(*greedy, jobs, num("3/2"), true, ample, ample).value().jobs.size() < jobs.size());
    CHECK(certifier::tidy_example(*greedy, jobs, num("3/2"), true, ample, spent).value().jobs == jobs);
    CHECK(error_of<Stopped>([&] { certifier::tidy_example(*greedy, jobs, num("3/2"), true, spent, spent); }) ==
          "it was interrupted");
}

}  // namespace stretchproof::test
