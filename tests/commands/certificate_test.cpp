// Loading, questioning and walking certificates, through the public headers alone.
#include "stretchproof/certificate.hpp"

#include <algorithm>
#include <tuple>

#include "stretchproof/export.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Certificate stored(const std::string& name) { return Certificate::load(source_path("tests/stored/" + name)); }

/// The least makespan with which any algorithm ends a play on equal machines.
Number forced_makespan(const std::vector<AdversaryNode>& nodes, int at, const std::vector<Number>& loads) {
    std::vector<Number> ends;
    for (std::size_t machine = 0; machine < loads.size(); ++machine) {
        std::vector<Number> after = loads;
        after[machine] += nodes[at].job;
        std::ranges::sort(after, std::greater());
        const std::optional<int> next = nodes[at].replies[machine];
        ends.push_back(next ? forced_makespan(nodes, *next, after) : after[0]);
    }
    return std::ranges::min(ends);
}

}  // namespace

TEST_CASE("a certificate of any kind states the claim that the checker finds, and has a picture") {
    using enum CertificateKind;
    for (const auto& [name, kind, machines, part] : {std::tuple("adversary-v1.json", adversary, 3, "nodes"),
                                                     {"map-v1.json", map, 3, "pairs"},
                                                     {"cases-v1.json", cases, 2, "modes"},
                                                     {"cases-v2.json", cases, 2, "pieces"},
                                                     {"formula-v2.json", formula, 2, "nodes"},
                                                     {"class-map-v1.json", class_map, 2, "decisions"},
                                                     {"lessons-v1.json", lessons, 2, "lessons"},
                                                     {"lessons-range-v1.json", lessons, 2, "lessons"},
                                                     {"boehm-simon.dot", boehm_simon, 2, "vertices"},
                                                     {"lhomme.dot", lhomme, 3, "vertices"},
                                                     {"gabay.dot", gabay, 2, "vertices"}}) {
        const std::string file = name;
        CAPTURE(file);
        const Certificate certificate = stored(file);
        const CertificateClaim claim = certificate.claim();
        const Verification checked = verify(certificate.text());
        CHECK(claim.kind == kind);
        CHECK(std::tie(claim.format, claim.bound, claim.ratio.str()) ==
              std::tie(checked.format, checked.bound, checked.ratio));
        CHECK(std::ssize(claim.speeds) == machines);
        CHECK(claim.problem.has_value() == claim.range.is_point());
        CHECK_FALSE(certificate.structure().at(part).array().empty());
        CHECK(contains(certificate.svg(), "</svg>"));
    }
    CHECK(stored("lessons-v1.json").claim().problem == Problem{Machines::pair(num("29/20"))});
    CHECK(stored("cases-v2.json").claim().model == Model::known_sum);
    CHECK(contains(stored("gabay.dot").svg(), "no deterministic algorithm"));
}

TEST_CASE("a proof can be walked") {
    CHECK(forced_makespan(stored("adversary-v1.json").adversary_nodes(), 0, {0, 0, 0}) == num("19/14"));

    const Certificate map = stored("map-v1.json");
    const MapPair pair = map.map_pairs().at(3);
    CHECK(map.claim().grid == 10);
    CHECK(pair.levels == std::vector{5, 0, 0});
    CHECK(pair.rooms == std::vector<std::vector<int>>{{3, 2, 1}, {2, 2, 2}});
    CHECK(contains(error_of([&] { map.adversary_nodes(); }), "stretchproof-map"));

    const Certificate formula = stored("formula-v2.json");
    const std::vector<FormulaNode> nodes = formula.formula_nodes();
    CHECK((!nodes[0].job && nodes[0].sand.at(1).at(2) == num("2/3") && nodes[0].replies == Replies{1, 3}));
    CHECK((nodes[2].job_at_full == Formula("s-1") && nodes[2].packing == std::vector{0, 1}));
    const CertificateClaim claim = formula.claim();
    CHECK(claim.range.str() == "[2, inf)");
    CHECK((claim.range.contains(100) && !claim.range.contains(1) && !claim.ratio.number()));

    const Json graph = stored("boehm-simon.dot").structure();
    const Json& edge = graph.at("vertices").array().at(graph.at("root").integer()).at("edges").array().at(0);
    CHECK(graph.at("vertices").array().at(edge.at("to").integer()).at("player").string() == "alg");
}

TEST_CASE("load unpacks, and neither it nor a picture passes off what is no proof") {
    const Folder folder;
    const std::string source = source_path("tests/stored/adversary-v1.json");
    folder.shell("gzip -c '" + source + "' > a.gz; sed 's|19/14|3/2|' '" + source +
                 "' > false.json; sed 's|1,1,1|0,0,0|' '" + source + "' > circle.json");
    const Certificate packed = Certificate::load(folder.path("a.gz"));
    CHECK(packed.text() == stored("adversary-v1.json").text());
    CHECK(packed.adversary() != nullptr);
    CHECK(contains(export_certificate(packed, {ExportFormat::html}), "<html"));
    CHECK(verify(export_certificate(packed, {ExportFormat::boehm_simon})).ratio == "19/14");

    const Certificate wrong = Certificate::load(folder.path("false.json"));
    CHECK(wrong.claim().ratio.number() == num("3/2"));
    CHECK(contains(error_of([&] { wrong.svg(); }), "below the ratio"));
    CHECK(contains(error_of([&] { Certificate::load(folder.path("circle.json")).adversary_nodes(); }), "later node"));
    CHECK(contains(error_of([] { stored("rules-v1.rules"); }), "a rule file"));
    CHECK(contains(error_of([] { stored("sweep-result-v1.json"); }), "not a format of certificate"));
}

}  // namespace stretchproof::test
