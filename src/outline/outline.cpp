#include "outline/outline.hpp"

#include <fmt/core.h>

#include "base/text_input.hpp"
#include "outline/pairs.hpp"
#include "outline/strategy.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr int most_outline_items = 1'000'000'000;

Json outline_header(std::string_view kind, const Problem& problem, const Number& ratio) {
    Json file = format_header(outline_format, 1, problem);
    file["of"] = kind;
    file["ratio"] = ratio.str();
    return file;
}

/// The lower game on the coarsest grid that holds all jobs, if there is one within the limits.
std::optional<Game> game_of(const AdversaryCertificate& adversary) {
    Rational grid = 1;
    for (const AdversaryCertificate::Node& node : adversary.nodes) {
        if (!node.job.is_rational()) return std::nullopt;
        grid *= (node.job.rational() * grid).denominator();
        if (grid > ceiling::grid) return std::nullopt;
    }
    try {
        return Game(adversary.problem, Side::lower, adversary.ratio, static_cast<int>(grid.to_int64()));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// How many nodes or pairs the file states. Each will take about `bytes`.
std::size_t stated_count(const Json& outline, int bytes, const Budget& budget) {
    const int count = outline.at("count").limited("the count of an outline", 1, most_outline_items);
    budget.require_memory(static_cast<double>(count) * bytes, "unfolding this outline");
    return count;
}

void require_kind(const Json& outline, CertificateKind kind, std::string_view wanted) {
    if (recognise_outline(outline).kind != kind) throw InputError(fmt::format("this is not the outline of {}", wanted));
}

}  // namespace

bool is_outline(const Json& file) { return format_of(file) == outline_format; }

Recognised recognise_outline(const Json& outline) {
    require_format(outline, outline_format, 1);
    const std::string& kind = outline.at("of").string();
    if (kind == "adversary") return {CertificateKind::adversary, outline_format, "lower"};
    if (kind == "map") return {CertificateKind::map, outline_format, "upper"};
    throw InputError(fmt::format("an outline is of an adversary or of a map, not of {}", excerpt(kind)));
}

Json outline_of(const AdversaryCertificate& adversary, const Budget& budget) {
    Json file = outline_header("adversary", adversary.problem, adversary.ratio);
    if (const std::optional<Game> game = game_of(adversary)) {
        Coder coder(adversary.nodes.size());
        write_strategy(adversary, *game, coder, budget);
        file["grid"] = game->grid;
        file["count"] = adversary.nodes.size();
        file["code"] = coder.finish();
    } else {
        file["nodes"] = AdversaryCertificate{adversary.problem, adversary.ratio, adversary.nodes}.to_json().at("nodes");
    }
    return file;
}

Json outline_of(const MapCertificate& map, const Budget& budget) {
    Json file = outline_header("map", map.problem, map.ratio);
    Coder coder(map.pairs.size());
    write_pairs(map.pairs, map.problem.machines.count(), coder, budget);
    file["grid"] = map.grid;
    file["count"] = map.pairs.size();
    file["code"] = coder.finish();
    return file;
}

AdversaryCertificate read_adversary(const Json& file, const Budget& budget) {
    if (!is_outline(file)) return AdversaryCertificate::from_json(file);
    require_kind(file, CertificateKind::adversary, "an adversary");
    if (file.find("nodes") != nullptr) {
        Json full = file;
        full["format"] = AdversaryCertificate::format;
        return AdversaryCertificate::from_json(full);
    }
    const Game game(read_problem(file), Side::lower, read_number(file.at("ratio")),
                    file.at("grid").limited("grid", 1, ceiling::grid));
    const auto strategy = [&] {
        const std::size_t count = stated_count(file, 150, budget);
        Coder coder(count, file.at("code").string());
        Strategy read = read_strategy(count, game, coder, budget);
        coder.finish();
        return read;
    };
    return with_hints(strategy(), game, budget);
}

MapCertificate read_map(const Json& file, const Budget& budget) {
    if (!is_outline(file)) return MapCertificate::from_json(file);
    require_kind(file, CertificateKind::map, "a map");
    MapCertificate map{
        read_problem(file), read_number(file.at("ratio")), file.at("grid").limited("grid", 1, ceiling::grid), {}};
    const std::size_t count = stated_count(file, 50, budget);
    Coder coder(count, file.at("code").string());
    map.pairs = read_pairs(count, map.problem.machines.count(), coder, budget);
    coder.finish();
    return map;
}

std::string unfolded_text(const Json& outline, const Budget& budget) {
    std::string text;
    const TextSink sink = [&](std::string_view part) {
        budget.check();
        text += part;
    };
    recognise_outline(outline).kind == CertificateKind::map ? read_map(outline, budget).write(sink)
                                                            : read_adversary(outline, budget).write(sink);
    return text;
}

Json unfolded(Json file, const Budget& budget) {
    if (!is_outline(file)) return file;
    return Json::parse(unfolded_text(file, budget), &budget);
}

}  // namespace stretchproof
