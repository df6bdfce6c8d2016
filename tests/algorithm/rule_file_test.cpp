#include "formats/rule_file.hpp"
#include "algorithm/rule_algorithm.hpp"

#include <random>
#include <set>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/schedule.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

const std::string rules_heading = "format stretchproof-rules\nversion 1\n";

/// The two procedures as the paper prints them, loop for loop, to compare the rule file with.
class PaperPseudoCode {
  public:
    PaperPseudoCode(const Number& s, const Number& r, std::vector<Number> jobs)
        : low_{0,
               s + 1 - r,
               s + 1 - s * r,
               2 * s - 2 * r - r * s + 2,
               4 * s - 2 * r - 3 * r * s + 3,
               6 * s - 5 * r - 4 * r * s + 6},
          top_{0, r * s, r, s * (r - 1), r - 1, 10 * s - 7 * r - 7 * r * s + 9},
          jobs_(std::move(jobs)) {}

    std::vector<int> machines() {
        for (const auto& [threshold, machine] : {std::pair(5, 1), {3, 0}, {3, 1}, {1, -1}}) {
            fill(1, low_[threshold]);
            if (ended() || final_cases() || machine < 0) break;
            put(machine);
        }
        return placed_;
    }

  private:
    bool ended() const { return placed_.size() == jobs_.size(); }
    Number with_job(int machine) const { return loads_[machine] + jobs_[placed_.size()]; }
    bool safe(int set) const { return !ended() && low_[set] <= with_job(set % 2) && with_job(set % 2) <= top_[set]; }
    void put(int machine) {
        loads_[machine] = with_job(machine);
        placed_.push_back(machine);
    }
    void fill(int machine, const Number& threshold) {
        while (!ended() && with_job(machine) < threshold) put(machine);
    }
    bool final_cases() {
        for (bool executed = false;; executed = true) {
            if (safe(1) || safe(2)) {
                const int machine = safe(1) ? 1 : 0;
                put(machine);
                fill(1 - machine, 100);
            } else if (safe(3) && loads_[0] < low_[2]) {
                put(1);
                fill(0, low_[2]);
            } else if (safe(4) && loads_[1] < low_[3]) {
                put(0);
                fill(1, low_[3]);
                if (!safe(1) && !safe(2) && !safe(3)) fill(1, low_[1]);
            } else if (safe(5) && loads_[0] <= low_[4]) {
                put(1);
                fill(0, low_[4]);
                if (!safe(1) && !safe(2) && !safe(3) && !safe(4)) fill(1, low_[1]);
            } else {
                return executed;
            }
        }
    }

    std::vector<Number> low_, top_, jobs_, loads_{0, 0};
    std::vector<int> placed_;
};

}  // namespace

TEST_CASE("safe-set acts as the paper's pseudo-code, and each of its rules is reached") {
    std::mt19937 random(1);
    std::set<std::string> reached;
    for (const char* speed : {"1.72", "1.73", "6/5", "3/2", "1"}) {
        const auto algorithm = load_algorithm("safe-set", {Machines::pair(num(speed))});
        for (int round = 0; round < 1500; ++round) {
            std::vector<Number> jobs(8);
            for (Number& job : jobs) {
                const int largest = 4 << random() % 7;
                job = Rational(1 + random() % largest, 160);
            }
            const std::unique_ptr<Run> run = algorithm->start();
            std::vector<int> machines;
            for (const Number& job : jobs) {
                const std::optional<int> machine = run->place(job);
                if (!machine) break;
                machines.push_back(*machine);
                reached.insert(run->rule());
            }
            REQUIRE(machines == PaperPseudoCode(num(speed), algorithm->ratio().value_or(0), jobs).machines());
        }
    }
    // Only above sqrt(3) can step 5 of FinalCases reach its second loop, and random lists rarely do.
    const auto faster = load_algorithm("safe-set", {Machines::pair(num("1.74"))});
    for (const std::string& rule : schedule(*faster, parse_jobs("0.055 0.068 1.305"), {Number(1), true}).rules)
        reached.insert(rule);
    const Rules rules = parse_rules(safe_set_text());
    for (const Rules::Mode& mode : rules.modes)
        for (const Rules::Rule& rule : mode.rules)
            CHECK_MESSAGE((rule.machine == Rules::none || reached.contains(rule.label)), rule.label);
}

TEST_CASE("every step of both procedures is reached by a list of optimum at most 1 at s = 1.72") {
    const auto algorithm = load_algorithm("safe-set", {Machines::pair(num("1.72"))});
    const std::vector<std::pair<std::string, std::string>> lists = {
        {"1.5 0.2", "final-1 final-1-rest"},
        {"0.5 0.2", "final-2 final-2-rest"},
        {"0.373 0.1 1", "final-3 final-3-fill final-1"},
        {"0.2 0.1 1.2 0.01 0.1", "final-4 final-4-fill final-4-large final-4-large final-1"},
        {"0.1 0.1 0.05 0.1", "initial-1-fill final-5 final-5-fill final-4"},
        {"0.1 0.1 0.3628 0.5", "initial-1-fill final-5 final-3 final-2"},
        {"0.365 0.001 0.37 0.001 0.995 0.1", "initial-2 initial-2-fill initial-3 initial-3-fill final-1 final-1-rest"},
        {"0.364 0.3745 0.989 0.001 0.01", "initial-2 initial-3 initial-4 initial-4-fill final-1"}};
    for (const auto& [jobs, rules] : lists)
        CHECK(join(schedule(*algorithm, parse_jobs(jobs), {Number(1), true}).rules, " ") == rules);
}

TEST_CASE("the built-in safe-set is the example file, and the stored rule file is still read") {
    CHECK(safe_set_text() == read_text(source_path("examples/safe-set.rules")));
    const auto stored = load_algorithm(source_path("tests/stored/rules-v1.rules"), {Machines::equal(2)});
    const Schedule result = schedule(*stored, parse_jobs("1 3 2"), {std::nullopt, true});
    CHECK(join(result.rules, " ") == "small fits rest-on-slow");
    CHECK(result.ratio == num("4/3"));
}

TEST_CASE("guards may be chained, reversed, joined and typed with a word processor's signs") {
    const Rules rules = parse_rules(rules_heading +
                                    "mode a\n if 3 > x \xE2\x89\xA5 2 or x < 1 and L1 >= s then M2\n"
                                    " try b\n else M1 goto b\nmode b\n if (L1 + L2)/2 + x > 9 then M2");
    const auto algorithm = make_rule_algorithm(rules, Machines::equal(2));
    const std::unique_ptr<Run> run = algorithm->start();
    CHECK(run->place(2) == 1);
    CHECK(run->place(9) == 1);
    CHECK(run->memory() == "0");  // a rule that `try` brought in stays in the mode that tried it
    CHECK(run->place(3) == 0);
    CHECK(run->place(1) == std::nullopt);
}

TEST_CASE("a mistake in a rule file is reported with its line") {
    const std::vector<std::pair<std::string, std::string>> mistakes = {
        {"mode a\n if L3 < 1 then M1", "line 4: the name 'L3' is not defined"},
        {"mode a\n if L1*x < 1 then M1", "line 4: 'L1*x' is not linear"},
        {"mode a\n if 1/x < 1 then M1", "line 4: '1/x' is not linear"},
        {"mode a\n if max(L1, L2) < 1 then M1", "not linear"},
        {"mode a\n if x < r then M1", "line 4: r is used, but no ratio"},
        {"mode a\n if x = 1 then M1", "line 4: compare with"},
        {"mode a\n if x then M1", "line 4: 'x' has no <"},
        {"mode a\n if x < (1 then M1", "line 4: cannot read"},
        {"mode a\n if x < 1 M1", "line 4: expected 'if CONDITION then ACTION'"},
        {"mode a\n always M3", "line 4: expected 'M1'"},
        {"mode a\n always M1, goto b", "line 4: there is no mode 'b'"},
        {"mode a\n always M1\n else M2", "line 5: this rule is never reached"},
        {"mode a\n always goto b\nmode b\n always goto a", "line 6: a job could be passed back"},
        {"mode a\n try a", "line 4: 'try' goes round in a circle"},
        {"mode a\nmode a", "line 4: the mode 'a' is defined twice"},
        {"let a = b\nlet b = 1\nmode m", "line 3: the name 'b' is not defined"},
        {"let x = 1\nmode m", "line 3: the name 'x' is already taken"},
        {"let e = 1/10\nmode m", "line 3: the name 'e' could be read as a number's exponent"},
        {"let E2 = 1\nmode m", "exponent"},
        {"let a = L1\nmode m", "line 3: the name 'L1' is not defined"},
        {"ratio t\nmode m", "line 3: the ratio 't' may use no name but s"},
        {"name <svg>", "line 3: expected a name"},
        {"always M1", "line 3: expected name, model, ratio, let or mode"},
        {"machines 3", "line 3: 'machines' needs version 2"},
        {"sorted", "line 3: 'sorted' needs version 2"},
        {"mode a\n if x < largest then M1",
         "line 4: the name 'largest' is not defined here; guards have it from version 2"},
        {"", "there is no mode"}};
    for (const auto& mistake : mistakes) {
        const std::string found = error_of([&] { parse_rules(rules_heading + mistake.first); });
        INFO(found);
        CHECK(contains(found, mistake.second));
    }
    CHECK(contains(error_of([] { parse_rules("mode a"); }), "line 1: a rule file begins with"));
    CHECK(contains(error_of([] { parse_rules("format stretchproof-rules\nversion 3"); }),
                   "line 2: version '3' is unknown"));
    const Rules pole = parse_rules(rules_heading + "let a = 1/(s-1)\nmode m");
    CHECK(contains(error_of([&] { make_rule_algorithm(pole, Machines::equal(2)); }),
                   "line 3: at s = 1: division by zero"));
}

TEST_CASE("version 2 has any number of machines, their speeds, an order by load and the largest job") {
    const auto machines_for = [](const std::string& body, const Machines& machines, std::string_view jobs) {
        const Rules rules = parse_rules("format stretchproof-rules\nversion 2\nmodel online\n" + body);
        return schedule(*make_rule_algorithm(rules, machines), parse_jobs(jobs)).machines;
    };
    CHECK(machines_for("machines 3\nmode m\nalways M3", Machines::equal(3), "3 1 2 5") == std::vector{2, 2, 2, 2});
    CHECK(machines_for("machines 3\nsorted\nmode m\nalways M3", Machines::equal(3), "3 1 2 5") ==
          std::vector{2, 1, 0, 1});
    // Only machines of equal speed are sorted.
    CHECK(machines_for("machines 3\nsorted\nmode m\nif x > s3 - s2 then M3\nelse M2", Machines({1, 1, 3}), "9 1 2 1") ==
          std::vector{2, 1, 0, 1});
    CHECK(machines_for("mode m\nif x > largest then M2\nelse M1", Machines::equal(2), "2 1 2 3 3") ==
          std::vector{1, 0, 0, 1, 0});
    // Version 1 left these names to the user.
    const Rules old = parse_rules(rules_heading + "let s1 = 5\nlet largest = 2\nmode m\nif x < s1 - largest then M1");
    CHECK(make_rule_algorithm(old, Machines::equal(2))->start()->place(num("5/2")) == 0);
    for (const auto& mistake : std::vector<std::pair<std::string, std::string>>{
             {"machines 17", "limit of 16"},
             {"machines 0", "at least one machine"},
             {"machines three", "line 4: expected a number of machines"},
             {"mode m\nmachines 3", "line 5: 'machines' must come before"},
             {"machines 3\nmode m\nalways M4", "line 6: expected 'M1' to 'M3'"},
             {"machines 3\nmode m\nalways M3", "is for 3 machines, not 2"},
             {"let s2 = 1\nmode m", "the name 's2' is already taken"},
             {"sorted yes", "stands alone"},
             {"mode m\nif x*largest < 1 then M1", "not linear"}})
        CHECK_MESSAGE(contains(error_of([&] { machines_for(mistake.first, Machines::equal(2), "1"); }), mistake.second),
                      mistake.first);
}

TEST_CASE("a short rule file cannot ask for exponentially many rules") {
    std::string text = rules_heading;
    for (int mode = 0; mode < 40; ++mode) {
        const std::string next = " try m" + std::to_string(mode + 1) + '\n';
        text.append("mode m").append(std::to_string(mode)).append("\n").append(next).append(next);
    }
    CHECK(contains(error_of<TooLarge>([&] { parse_rules(text + "mode m40"); }), "limit of 2000 rules"));
}

}  // namespace stretchproof::test
