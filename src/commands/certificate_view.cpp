// A certificate in public types: its claim, and its proof to walk through. The checkers' own readers do the reading, so
// what is shown is what would be checked. No verdict rests on this file.
#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "check/check.hpp"
#include "check/recognise.hpp"
#include "formats/adversary.hpp"
#include "formats/class_map.hpp"
#include "formats/formula.hpp"
#include "formats/lessons.hpp"
#include "formats/map.hpp"
#include "formats/rules.hpp"
#include "math/interval.hpp"
#include "outline/outline.hpp"

namespace stretchproof {
namespace {

template <class Value>
std::vector<Formula> as_formulas(const std::vector<Value>& values) {
    std::vector<Formula> formulas;
    formulas.reserve(values.size());
    for (const Value& value : values) formulas.emplace_back(value.str());
    return formulas;
}

CertificateClaim claim_on_range(const Recognised& found, ModelSpec model, std::vector<Formula> speeds,
                                const Interval& range, std::string ratio) {
    CertificateClaim claim{
        found.kind,     std::string(found.format), std::string(found.bound), model.base(), std::move(speeds),
        range.speeds(), Formula(std::move(ratio))};
    if (const std::optional<Number>& only = range.from.number(); only && range.is_point()) {
        std::vector<Number> values;
        for (const Formula& speed : claim.speeds) values.push_back(speed.at(*only));
        claim.problem = Problem::of(Machines(values), model);
    }
    return claim;
}

CertificateClaim claim_on_problem(const Recognised& found, const Problem& problem, const Number& ratio) {
    return claim_on_range(found, problem.spec(), as_formulas(problem.machines.speeds()),
                          Interval::point(problem.machines.fastest()), ratio.str());
}

/// The ratio of rules may name the speeds s1, s2 and so on. This puts their formulas in those places.
std::string in_fastest_speed(std::string ratio, const std::vector<Formula>& speeds) {
    for (std::size_t machine = speeds.size(); machine > 0; --machine) {
        const std::string name = 's' + std::to_string(machine), value = '(' + speeds[machine - 1].str() + ')';
        for (std::size_t at = 0; (at = ratio.find(name, at)) != ratio.npos; at += value.size())
            ratio.replace(at, name.size(), value);
    }
    return ratio;
}

CertificateClaim claim_in(const Json& file, const Budget& budget) {
    if (is_outline(file)) {
        const Recognised found = recognise_outline(file);
        const Problem problem = Problem::of(Machines(read_speeds(file)), ModelSpec::parse(file.at("model").string()));
        CertificateClaim claim = claim_on_problem(found, problem, read_number(file.at("ratio")));
        if (found.kind == CertificateKind::map) claim.grid = file.at("grid").limited("grid", 1, ceiling::grid);
        return claim;
    }
    const Recognised found = recognise(file);
    if (found.kind == CertificateKind::adversary) {
        const AdversaryCertificate adversary = AdversaryCertificate::from_json(file);
        return claim_on_problem(found, adversary.problem, adversary.ratio);
    }
    if (found.kind == CertificateKind::map) {
        const MapCertificate map = MapCertificate::from_json(file);
        CertificateClaim claim = claim_on_problem(found, map.problem, map.ratio);
        claim.grid = map.grid;
        return claim;
    }
    if (found.kind == CertificateKind::class_map) {
        const ClassMap map = ClassMap::from_json(file);
        return claim_on_problem(found, {map.machines, Model::online}, map.ratio);
    }
    if (found.kind == CertificateKind::formula) {
        const FormulaCertificate formula = FormulaCertificate::from_json(file, &budget);
        return claim_on_range(found, formula.model, as_formulas(formula.speeds()),
                              Interval::closed(formula.from, formula.to), formula.ratio.str());
    }
    if (found.kind == CertificateKind::lessons) {
        const LessonsCertificate lessons = LessonsCertificate::from_json(file, &budget);
        if (lessons.single)
            return claim_on_problem(found, {Machines::pair(lessons.single->speed)}, lessons.single->ratio);
        const LessonsCertificate::Start& first = lessons.starts[0];  // structure() has all starts of a book
        return claim_on_range(found, Model::known_opt, {Formula("1"), Formula("s")},
                              Interval::closed(first.from, first.to), first.ratio.str());
    }
    const RuleClaim cases = RuleClaim::from_json(file);
    std::vector<Formula> speeds;
    speeds.reserve(cases.speeds.size());
    for (const Rules::Term& speed : cases.speeds) speeds.emplace_back(speed.text);
    return claim_on_range(found, cases.rules.model, speeds, Interval::from_json(file),
                          in_fastest_speed(file.at("ratio").string(), speeds));
}

CertificateClaim claim_in(const DotStrategy& graph, const Budget& budget) {
    const Recognised found = recognise(graph);
    if (found.kind == CertificateKind::boehm_simon)
        return claim_on_problem(found, {Machines::equal(graph.bins)}, Rational(graph.target, graph.capacity));
    const Claim checked = check_load_tree(graph, budget);
    return claim_on_problem(found, {Machines::equal(checked.machines)}, Number::parse(checked.ratio));
}

Json with_labels(Json object, std::initializer_list<std::pair<const char*, std::string_view>> labels) {
    for (const auto& [key, value] : labels)
        if (!value.empty()) object[key] = value;
    return object;
}

Json dot_structure(const DotStrategy& graph) {
    Json::Array vertices;
    for (const DotStrategy::Vertex& vertex : graph.vertices) {
        Json::Array edges;
        for (const DotStrategy::Edge& edge : vertex.edges)
            edges.push_back(with_labels(Json::object({{"to", edge.to}}), {{"next", edge.item}, {"bin", edge.bin}}));
        vertices.push_back(with_labels(Json::object({{"name", vertex.name}, {"edges", std::move(edges)}}),
                                       {{"player", vertex.player},
                                        {"loads", vertex.loads},
                                        {"next_item", vertex.next_item},
                                        {"optimal", vertex.optimal},
                                        {"heur", vertex.heur},
                                        {"label", vertex.label}}));
    }
    Json file = Json::object({{"format", recognise(graph).format}, {"root", graph.root}});
    if (graph.kind == DotStrategy::Kind::boehm_simon) {
        file["BINS"] = graph.bins;
        file["R"] = graph.target;
        file["S"] = graph.capacity;
    }
    file["vertices"] = std::move(vertices);
    return file;
}

/// The readers leave it to the checkers where a reply leads, but a walk must neither leave the nodes nor go in circles.
Replies replies_of(const std::vector<int>& next, std::size_t node, std::size_t count) {
    static_assert(AdversaryCertificate::reached == FormulaCertificate::reached);
    Replies replies(next.size());
    for (std::size_t machine = 0; machine < next.size(); ++machine) {
        if (next[machine] == AdversaryCertificate::reached) continue;
        if (std::cmp_less_equal(next[machine], node) || std::cmp_greater_equal(next[machine], count))
            throw InputError("node " + std::to_string(node) + " has a reply that is not a later node");
        replies[machine] = next[machine];
    }
    return replies;
}

}  // namespace

Certificate Certificate::load(const std::string& path, const Limits& limits) {
    const Budget budget(limits);
    std::string text = read_text(path);
    Certificate certificate;
    with_context(path == "-" ? "standard input" : path, [&] {
        if (DotStrategy::begins(text)) {
            DotStrategy::parse(text, budget);
        } else if (const Json file = certificate_json(text, budget); is_outline(file)) {
            recognise_outline(file);
        } else if (recognise(file).kind == CertificateKind::adversary) {
            certificate = Certificate(AdversaryCertificate::from_json(file));
        }
    });
    certificate.text_ = std::make_shared<const std::string>(std::move(text));
    return certificate;
}

CertificateClaim Certificate::claim(const Limits& limits) const {
    const Budget budget(limits);
    const std::string written = decode_text(text());
    return DotStrategy::begins(written) ? claim_in(DotStrategy::parse(written, budget), budget)
                                        : claim_in(certificate_json(written, budget), budget);
}

Json Certificate::structure() const {
    const Budget budget;
    const std::string written = decode_text(text());
    return DotStrategy::begins(written) ? dot_structure(DotStrategy::parse(written, budget))
                                        : unfolded(certificate_json(written, budget), budget);
}

std::vector<AdversaryNode> Certificate::adversary_nodes() const {
    const auto read = adversary_
                          ? adversary_
                          : std::make_shared<const AdversaryCertificate>(AdversaryCertificate::from_json(structure()));
    std::vector<AdversaryNode> nodes;
    nodes.reserve(read->nodes.size());
    for (const AdversaryCertificate::Node& node : read->nodes)
        nodes.push_back({node.job, replies_of(node.next, nodes.size(), read->nodes.size())});
    return nodes;
}

std::vector<FormulaNode> Certificate::formula_nodes() const {
    const FormulaCertificate read = FormulaCertificate::from_json(structure());
    std::vector<FormulaNode> nodes;
    for (const FormulaCertificate::Node& node : read.nodes) {
        nodes.push_back(
            {{}, replies_of(node.next, nodes.size(), read.nodes.size()), node.packing, as_formulas(node.sand)});
        if (node.sand.empty()) nodes.back().job.emplace(node.job.str());
        if (node.job_at_full) nodes.back().job_at_full.emplace(node.job_at_full->str());
    }
    return nodes;
}

std::vector<MapPair> Certificate::map_pairs() const {
    const auto read = map_ ? map_ : std::make_shared<const MapCertificate>(MapCertificate::from_json(structure()));
    const int machines = read->problem.machines.count();
    std::vector<MapPair> pairs;
    for (const std::vector<int>& numbers : read->pairs.all()) {
        pairs.push_back({{numbers.begin(), numbers.begin() + machines}, {}});
        for (auto room = numbers.begin() + machines; room != numbers.end(); room += machines)
            pairs.back().rooms.emplace_back(room, room + machines);
    }
    return pairs;
}

}  // namespace stretchproof
