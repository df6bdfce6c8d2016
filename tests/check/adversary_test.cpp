#include "formats/adversary.hpp"

#include <random>

#include "stretchproof/bound.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

constexpr int ends = AdversaryCertificate::reached;

AdversaryCertificate four_thirds() {
    return {{Machines::equal(2)},
            num("4/3"),
            {{num("1/3"), {1, 1}},
             {num("1/3"), {2, 3}},
             {num("2/3"), {ends, 4}},
             {1, {ends, ends}},
             {num("2/3"), {ends, ends}}}};
}

Verification verdict_on(const AdversaryCertificate& certificate) { return verify(certificate.to_json().dump()); }

template <class Change>
std::string failure_after(const Change& change) {
    AdversaryCertificate certificate = four_thirds();
    change(certificate);
    const Verification result = verdict_on(certificate);
    return result.valid ? "valid" : result.message;
}

}  // namespace

TEST_CASE("the checker names the node at which a strategy fails") {
    CHECK(failure_after([](auto&) {}) == "valid");
    CHECK(failure_after([](auto& c) { c.ratio = num("1.3334"); }) ==
          "node 2: the job on machine 1 stays below the ratio");
    CHECK(failure_after([](auto& c) { c.nodes[4].job = num("3/4"); }) ==
          "node 4: the jobs do not fit offline within makespan 1");
    CHECK(failure_after([](auto& c) { c.nodes[3].job = 0; }) == "node 3: the job is not positive");
    CHECK(failure_after([](auto& c) { c.nodes[3].job = -1; }) == "node 3: the job is not positive");
    CHECK(failure_after([](auto& c) { c.nodes[1].next = {2, 2}; }) == "node 2: it is reached with two different loads");
    CHECK(failure_after([](auto& c) { c.nodes[1].next = {1, 3}; }) == "node 1: a successor must be a later node");
    CHECK(failure_after([](auto& c) { c.nodes[1].next = {2, 5}; }) == "node 1: a successor must be a later node");
    CHECK(failure_after([](auto& c) { c.nodes[0].next = {1}; }) == "node 0: it needs one successor for each machine");
    CHECK(failure_after([](auto& c) { c.nodes.clear(); }) == "there are no nodes");
}

TEST_CASE("a shared node counts only the packings of all its paths") {
    // Node 5 is reached by the jobs 1/2, 1/2, 5/4, which leave room for 3/4, and by 1/2, 7/4, which do not.
    AdversaryCertificate certificate{{Machines::pair(2)},
                                     1,
                                     {{num("1/2"), {4, 1}},
                                      {num("1/2"), {2, 3}},
                                      {num("5/4"), {ends, 5}},
                                      {1, {ends, ends}},
                                      {num("7/4"), {ends, 5}},
                                      {num("1/2"), {ends, ends}}}};
    CHECK(verdict_on(certificate).valid);
    certificate.nodes[5].job = num("3/4");
    CHECK(verdict_on(certificate).message == "node 5: the jobs do not fit offline within makespan 1");
    certificate.nodes[4].job = 2;
    certificate.nodes[4].next = {ends, ends};
    CHECK(verdict_on(certificate).valid);
}

TEST_CASE("speeds in another scale, square roots and huge denominators are checked") {
    CHECK(verify(R"({"format": "stretchproof-adversary", "version": 1, "model": "online", "speeds": ["2", "2"],
        "ratio": "3/2", "note": 1, "nodes": [{"job": "1", "next": [1, 1]}, {"job": "1", "next": [null, 2]},
        {"job": "2", "next": [null, null]}]})")
              .valid);
    for (const char* small : {"sqrt(2)/4", "1/2-1e-30"}) {
        AdversaryCertificate certificate{
            {Machines::equal(2), Model::online},
            num("3/2"),
            {{num(small), {1, 1}}, {num(small), {ends, 2}}, {num(small) * 2, {ends, ends}}}};
        CHECK(verdict_on(certificate).valid);
        certificate.ratio += num("1e-40");
        CHECK_FALSE(verdict_on(certificate).valid);
    }
}

TEST_CASE("hints change no verdict") {
    const AdversaryCertificate good =
        *prove_lower({Machines::equal(4)}, num("19/14"), 14, {{.threads = 1}}).certificate->adversary();
    REQUIRE(good.hint_grid == 14);
    std::mt19937 random(7);
    int rejected = 0;
    for (int round = 0; round < 30; ++round) {
        AdversaryCertificate altered = good;
        const std::size_t node = random() % good.nodes.size();
        std::vector<std::vector<int>> hints = good.hints.all();
        if (round % 3 == 0) hints[node].assign(4, random() % 20);
        altered.hints = NumberLists(hints);
        if (round % 3 == 1) altered.nodes[node].job += Rational(random() % 2 == 0 ? 1 : -1, 14);
        if (round % 3 == 2) altered.nodes[node].next[3] = ends;
        const bool valid = verdict_on(altered).valid;
        if (round % 3 == 0) CHECK(valid);
        altered.hints = {};
        CHECK(verdict_on(altered).valid == valid);
        rejected += valid ? 0 : 1;
    }
    CHECK(rejected >= 10);
}

TEST_CASE("what is no certificate is bad input, not a verdict") {
    CHECK(contains(error_of([] { verify(""); }), "empty"));
    CHECK(contains(error_of([] { verify("{\n\"format\": }"); }), "line 2"));
    CHECK(contains(error_of([] { verify("{}"); }), "no \"format\""));
    CHECK(contains(error_of([] { verify(R"({"format": "other"})"); }), "'other'"));
    CHECK(contains(error_of([] { verify(R"({"format": "stretchproof-map", "version": 2})"); }), "version"));
    CHECK(contains(error_of([] { verify(R"({"format": 1, "format": 2})"); }), "twice"));
    CHECK(contains(error_of<TooLarge>([] { verify(R"({"a": )" + std::string(100, '[')); }), "limit of 64"));
}

}  // namespace stretchproof::test
