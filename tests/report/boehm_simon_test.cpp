#include "report/boehm_simon.hpp"

#include "base/text_input.hpp"
#include "check/check.hpp"
#include "formats/dot_strategy.hpp"
#include "stretchproof/bound.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

/// 4/3 on two machines.
AdversaryCertificate four_thirds() {
    constexpr int end = AdversaryCertificate::reached;
    return {{Machines::equal(2)},
            num("4/3"),
            {{num("1/3"), {1, 1}},
             {num("1/3"), {2, 3}},
             {num("2/3"), {end, 4}},
             {1, {end, end}},
             {num("2/3"), {end, end}}}};
}

std::string stored_dot() { return read_text(source_path("tests/stored/boehm-simon.dot")); }

std::string with_change(std::string text, std::string_view from, std::string_view to) {
    const std::size_t at = text.find(from);
    REQUIRE_MESSAGE(at != text.npos, std::string(from));
    return text.replace(at, from.size(), to);
}

std::string dot_verdict(const std::string& text) {
    try {
        return check_boehm_simon(DotStrategy::parse(text, Budget()), Budget()).ratio;
    } catch (const InputError& error) {
        return error.what();
    }
}

/// The same strategy, cut off at heuristics.
constexpr const char* with_hints = R"(/* no loads */ digraph { BINS=2 R=4 S=3 node [shape=box]
    a [player=adv] a -> b [next_item=1] b [player=alg] b -> c [bin=2]  // an empty bin
    c [player="adv", heur="3"] c -> d [next=1] d [player=alg] d -> e [bin=1] d -> f [bin=2]
    e [player=adv; heur="2,2"] f [player=adv, heur="3"] })";

}  // namespace

TEST_CASE("an adversary is written as DOT and read back") {
    CHECK(boehm_simon_dot(four_thirds(), Budget()) == stored_dot());
    const Claim claim = check_boehm_simon(DotStrategy::parse(stored_dot(), Budget()), Budget());
    CHECK(claim.ratio == "4/3");
    CHECK(contains(claim.sentence, "2 equal machines with known optimum"));

    AdversaryCertificate weaker = four_thirds();
    weaker.ratio = num("sqrt(3/2)");
    CHECK(boehm_simon_dot(weaker, Budget()) == stored_dot());
}

TEST_CASE("strategies that share nodes between different jobs are unfolded") {
    for (const int machines : {3, 4}) {
        const ProofResult proof =
            prove_lower({Machines::equal(machines)}, num("19/14"), 14, {.limits = {.threads = 1}});
        const AdversaryCertificate* adversary = proof.certificate ? proof.certificate->adversary() : nullptr;
        REQUIRE(adversary != nullptr);
        CHECK(verify(boehm_simon_dot(*adversary, Budget())).ratio == "19/14");
    }
}

TEST_CASE("an altered DOT strategy is rejected, with the cause") {
    struct Change {
        const char *from, *to, *cause;
    };
    for (const auto& [from, to, cause] : {Change{"R = 4", "R = 5", "for which there is no edge"},
                                          {"S = 3", "S = 2", "from 1 to 2"},
                                          {"BINS = 2", "BINS = 3", "its loads are [0,0,0]"},
                                          {"BINS = 2", "BINS = 17", "past the limit of 16"},
                                          {"S = 3", "S = 99999999999", "past the limit"},
                                          {"S = 3", "S = -3", "positive"},
                                          {"S = 3;", "", "must set"},
                                          {"S = 3;", "S = 3; S = 2", "line 5: S is set twice"},
                                          {"3 -> 6 [bin=2]\n", "", "vertex '3': item 1 fits bin 2"},
                                          {"3 -> 6 [bin=2]", "3 -> 6 [bin=3]", "from 1 to 2"},
                                          {"3 -> 6 [bin=2]", "3 -> 4 [bin=2]", "two paths"},
                                          {"3 -> 6 [bin=2]", "3 -> 0 [bin=2]", "two paths"},
                                          {"3 -> 6 [bin=2]", "3 -> 99 [bin=2]", "player=adv"},
                                          {"6 -> 7 [next=3]", "6 -> 7 [next=2]", "its item is 2"},
                                          {"6 -> 7 [next=3]", "", "it has no edge"},
                                          {"6 -> 7 [next=3]", "6 -> 7 [next=3] 6 -> 9", "exactly one edge"},
                                          {"0 -> 1 [next=1]", "0 -> 1 [next=0]", "from 1 to 3"},
                                          {"{1,1}", "{1}", "lacks an item of size 1"},
                                          {"{1,1}", "{1},{1}", "more than 2 bins"},
                                          {"{1,1}", "{1,1,2}", "holds more than 3"},
                                          {"{1,1}", "{1,1,-1}", "not a list"},
                                          {"\n}", "\n", "the end of the file"},
                                          {"\n}", "\n} digraph", "after the graph"}}) {
        const std::string verdict = dot_verdict(with_change(stored_dot(), from, to));
        CHECK_MESSAGE(contains(verdict, cause), verdict);
    }
    const std::string whole = stored_dot();
    for (std::size_t length = 0; length + 1 < whole.size(); length += 7)
        CHECK_THROWS_AS(check_boehm_simon(DotStrategy::parse(whole.substr(0, length), Budget()), Budget()), InputError);
}

TEST_CASE("paths may share a vertex of the algorithm") {
    const std::string twin = "1 -> 2 [bin=1] 1 -> twin [bin=2] twin [player=adv] twin -> 3 [next=1]";
    const std::string shared = with_change(stored_dot(), "1 -> 2 [bin=1]", twin);
    CHECK(dot_verdict(shared) == "4/3");
    CHECK(contains(dot_verdict(with_change(shared, "twin -> 3 [next=1]", "twin -> 3 [next=2]")), "two paths"));
}

TEST_CASE("heuristic labels are played out, never trusted") {
    CHECK(dot_verdict(with_hints) == "4/3");
    CHECK(contains(dot_verdict(with_change(with_hints, "2,2", "2")), "no heur label whose items win"));
    CHECK(contains(dot_verdict(with_change(with_hints, "2,2", "FN(1)")), "no heur label whose items win"));
    CHECK(contains(dot_verdict(with_change(with_hints, "2,2", "3,3")), "do not fit offline"));
    CHECK(dot_verdict(with_change(stored_dot(), "player=adv", "player=adv,heur=\"nonsense\"")) == "4/3");
}

TEST_CASE("an adversary is written as a Coq witness") {
    CHECK(boehm_simon_coq(four_thirds(), Budget()) == read_text(source_path("tests/stored/boehm-simon.v")));
}

TEST_CASE("the writers refuse what the formats cannot say, and what does not win") {
    const auto refusal = [](const auto& change) {
        AdversaryCertificate certificate = four_thirds();
        change(certificate);
        return error_of([&] { boehm_simon_coq(certificate, Budget()); });
    };
    CHECK(contains(refusal([](auto& c) { c.problem.model = Model::online; }), "known optimum"));
    CHECK(contains(refusal([](auto& c) { c.problem.machines = Machines::pair(2); }), "equal machines"));
    CHECK(contains(refusal([](auto& c) { c.nodes[0].job = num("sqrt(1/8)"); }), "rational"));
    CHECK(contains(refusal([](auto& c) { c.nodes[0].job = num("1/30001"); }), "past the limit"));
    CHECK(contains(refusal([](auto& c) { c.ratio = num("3/2"); }), "does not win"));
    CHECK(contains(refusal([](auto& c) { c.nodes[1].job = 1; }), "does not win at node"));
}

}  // namespace stretchproof::test
