#include "stretchproof/maps.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text_input.hpp"
#include "check/class_map.hpp"
#include "check/own_proof.hpp"
#include "class_maps/class_search.hpp"
#include "class_maps/class_setting.hpp"
#include "problem/model.hpp"

namespace stretchproof {
namespace {

BestMap search_class_maps(const ClassGraph& graph, MapsMethod method, const Budget& budget) {
    if (method == MapsMethod::every) return enumerate_every_map(graph, budget);
    return method == MapsMethod::game ? solve_class_game(graph, budget) : enumerate_pruned_maps(graph, budget);
}

/// Fills in the ratios, and the decisions that the map can be asked for. Returns the number of classes it reaches.
std::size_t record_class_map(const ClassGraph& graph, const Choices& choices, ClassMap& map, const Budget& budget) {
    const ClassSetting& setting = map.setting;
    MapEvaluator evaluator(graph);
    map.value = graph.ratio(evaluator.evaluate(choices, budget));
    // As in Lemma 8, all jobs that are too old to be relevant add up to less than this geometric series.
    const Rational irrelevant = setting.jobs_per_size * (1 + setting.eps).pow(-setting.window) / setting.eps;
    Rational with_irrelevant;
    std::vector<bool> asked(graph.configuration_slots());
    for (const ClassGraph::Index table : evaluator.reached()) {
        budget.check();
        if (table != 0) with_irrelevant = std::max(with_irrelevant, graph.ratio_with(table, irrelevant));
        for (int move = 0; move < graph.moves(); ++move)
            if (const auto configuration = graph.configuration(table, move); configuration != ClassGraph::none)
                asked[configuration] = true;
    }
    for (ClassGraph::Index slot = 0; slot < graph.configuration_slots(); ++slot) {
        budget.check();
        if (asked[slot]) map.decisions.push_back({graph.spell_out(slot), choices[slot]});
    }
    const Number loss = speed_loss(map.machines, setting);
    map.ratio = map.value * loss;
    map.ratio_any_spread = Number(with_irrelevant) * loss;
    return evaluator.reached().size() - 1;
}

}  // namespace

MapsMethod parse_maps_method(std::string_view name) {
    if (name == "pruned") return MapsMethod::pruned;
    if (name == "every") return MapsMethod::every;
    if (name == "game") return MapsMethod::game;
    throw InputError(fmt::format("the method {} is none of pruned, every and game", excerpt(name)));
}

MapsResult maps(const Problem& problem, const MapsOptions& options) {
    require_model(problem.spec(), Model::online, "maps", "try bound");
    const Machines& machines = problem.machines;
    require_between("the number of machines", machines.count(), 1, ceiling::machines);
    const Budget budget(options.limits);
    const ClassSetting paper = paper_setting(machines, options.eps);
    const ClassSetting setting{options.eps, options.window.value_or(paper.window),
                               options.jobs_per_size.value_or(paper.jobs_per_size), paper.speeds};
    if (setting.window < 0 || setting.jobs_per_size < 1)
        throw InputError("the window must be at least 0 and the jobs per size at least 1");

    const ClassGraph graph(setting, budget);
    const BestMap best = search_class_maps(graph, options.method, budget);
    ClassMap map{machines, setting, {}, {}, {}, {}};
    const std::size_t reached = record_class_map(graph, best.choices, map, budget);
    require_own_proof([&] { check_class_map(map, budget); });
    MapsResult result{.certificate = Certificate::from_text(map.text()),
                      .value = map.value,
                      .ratio = map.ratio,
                      .ratio_any_spread = map.ratio_any_spread,
                      .family = map.family(),
                      .message = map.claim(),
                      .class_speeds = setting.speeds,
                      .speed_loss = speed_loss(machines, setting),
                      .window = setting.window,
                      .jobs_per_size = setting.jobs_per_size,
                      .paper_window = paper.window,
                      .paper_jobs_per_size = paper.jobs_per_size,
                      .reached_classes = reached,
                      .evaluated_maps = best.evaluated,
                      .maps = count_in_words(log_map_count(graph)),
                      .paper_classes = count_in_words(count_classes(paper).classes)};
    for (ClassGraph::Index table = 0; table < graph.tables(); ++table)
        result.classes += graph.is_schedule_class(table) ? 1 : 0;
    for (ClassGraph::Index slot = 0; slot < graph.configuration_slots(); ++slot)
        result.configurations += graph.is_configuration(slot) ? 1 : 0;
    return result;
}

}  // namespace stretchproof
