#include <random>

#include "algorithm/rule_algorithm.hpp"
#include "attack/attack.hpp"
#include "formats/rule_file.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

/// Hides the rules, so that the attack has to try every job.
class BlackBox final : public Algorithm {
  public:
    explicit BlackBox(const Algorithm& inside) : inside_(inside) {}
    std::string name() const override { return inside_.name(); }
    const Problem& problem() const override { return inside_.problem(); }
    std::optional<Number> ratio() const override { return inside_.ratio(); }
    std::unique_ptr<Run> start() const override { return inside_.start(); }

  private:
    const Algorithm& inside_;
};

}  // namespace

TEST_CASE("on two machines, following stretches of jobs finds what trying every job finds") {
    std::mt19937 random(1);
    const auto pick = [&](const std::vector<std::string>& choices) { return choices[random() % choices.size()]; };
    int stuck = 0;
    for (int round = 0; round < 150; ++round) {
        std::string text = "format stretchproof-rules\nversion 2\nmodel " + pick({"known-opt", "online", "known-sum"});
        text += pick({"\n", "\nsorted\n"});
        for (const std::string mode : {"a", "b"}) {
            text += "mode " + mode + "\n";
            for (int rule = 0; rule < 3; ++rule) {
                text += "if " + pick({"L1 + x", "L2 + x", "x", "L1 - L2", "L1/3 + 2x", "L2 - 3x/2"});
                text += pick({" < ", " <= ", " > ", " >= "});
                text += pick({"1/4", "1/2", "s", "sqrt(2)/2", "1"});
                text += pick({" then M1\n", " then M2\n", " then M1, goto b\n", " then M2, goto a\n"});
            }
            text += pick({"else M1\n", "else M2\n", mode == "a" ? "else goto b\n" : ""});
        }
        const auto rules = make_rule_algorithm(parse_rules(text), Machines::pair(num(pick({"1", "3/2", "sqrt(2)"}))));
        const Budget budget({.threads = 1});
        const AttackResult quick = attack_on_grid(*rules, 12, budget),
                           slow = attack_on_grid(BlackBox(*rules), 12, budget);
        INFO(text);
        CHECK(quick.states == slow.states);
        CHECK(quick.worst.value_or(Witness()).online.ratio == slow.worst.value_or(Witness()).online.ratio);
        CHECK(quick.unplaced.has_value() == slow.unplaced.has_value());
        if (rules->problem().model == Model::online) {  // other models add jobs at the end
            CHECK(quick.worst.value_or(Witness()).jobs.size() == slow.worst.value_or(Witness()).jobs.size());
            CHECK(quick.unplaced.value_or(Witness()).jobs.size() == slow.unplaced.value_or(Witness()).jobs.size());
        }
        stuck += quick.unplaced ? 1 : 0;
    }
    CHECK(stuck >= 5);
}

TEST_CASE("attack says plainly that it has beaten the file's own claim, and exits with 0") {
    const Outcome beaten = Folder().run("attack --algorithm safe-set --speed 6/5 --grid 20");
    CHECK(contains(beaten.out, "The claim is false"));
    const Outcome own =
        Folder().run("attack --speed 5/4 --grid 60 --algorithm " + source_path("examples/first-fit.rules"));
    CHECK(contains(own.out, "The claim is false"));
    CHECK(own.status == 0);
    CHECK_FALSE(contains(Folder().run("attack --algorithm safe-set --speed 1.72 --grid 20").out, "false"));
}

}  // namespace stretchproof::test
