#include "ranges/visit.hpp"

#include <algorithm>
#include <cmath>

#include "stretchproof/error.hpp"

namespace stretchproof {

std::string arcs_text(const std::vector<ArcPtr>& arcs) {
    Json::Array texts;
    for (const ArcPtr& arc : arcs) texts.emplace_back(arc->text);
    return Json(std::move(texts)).dump();
}

std::vector<ArcPtr> arcs_from_text(const std::string& text, const Budget& budget) {
    std::vector<ArcPtr> arcs;
    const Json texts = Json::parse(text);
    for (const Json& one : texts.array()) arcs.push_back(read_arc(one.string(), budget));
    return arcs;
}

std::string Visit::text() const {
    return Json(Json::Array{speed.str(), effort, Rational::from_double(low).str(), Rational::from_double(high).str(),
                            arcs_text(near)})
        .dump();
}

Visit Visit::from_text(const std::string& text, const Budget& budget) {
    const Json::Array parts = Json::parse(text).array();
    const auto number = [&](int index) { return Rational::parse(parts.at(index).string()); };
    return {number(0), parts.at(1).integer(), number(2).to_double(), number(3).to_double(),
            arcs_from_text(parts.at(4).string(), budget)};
}

void Leftovers::keep(const Standing& standing) {
    const std::scoped_lock lock(mutex_);
    if (standings_.size() == 1'000) standings_.erase(standings_.begin());
    standings_.push_back(standing);
}

std::vector<Standing> Leftovers::near(const Rational& speed) const {
    const std::scoped_lock lock(mutex_);
    std::vector<Standing> nearest(std::min<std::size_t>(standings_.size(), 3), Standing(speed));
    const auto distance = [&](const Standing& standing) {
        return std::abs(standing.speed().to_double() - speed.to_double());
    };
    std::ranges::partial_sort_copy(standings_, nearest, {}, distance, distance);
    std::erase_if(nearest, [&](const Standing& standing) { return distance(standing) > 0.003; });
    return nearest;
}

std::vector<ArcPtr> pay_visit(const Visit& visit, std::span<gridless::Solver> solvers, Leftovers& leftovers,
                              const Budget& budget) {
    std::vector<ArcPtr> gained;
    try {
        Standing standing(visit.speed);
        for (gridless::Solver& solver : solvers) solver.clear_shelf();
        const auto start_from = [&](const TunedTree* tree, const gridless::LessonPtr& root) {
            if (tree != nullptr) standing.offer(*tree, budget);
            if (!root) return;
            standing.offer(root);
            for (gridless::Solver& solver : solvers) solver.adopt(root);
        };
        for (const ArcPtr& arc : visit.near) start_from(arc->tree ? &*arc->tree : nullptr, arc->root);
        for (const Standing& earlier : leftovers.near(visit.speed)) start_from(earlier.tree(), earlier.root());
        squeeze(standing, solvers, visit.effort, budget);
        const auto gain = [&](ArcPtr arc) {
            if (arc) gained.push_back(std::move(arc));
        };
        if (visit.speed > Standing::fastest) {
            gain(arc_of(standing, Side::upper, budget));
            if (standing.tree() != nullptr) gain(sand_arc(*standing.tree(), visit.speed, 1, budget));
            return gained;
        }

        // Where the bounds do not meet, each small gain would be one more piece and one more file.
        const double worthwhile = std::max((visit.high - visit.low) / 3, 1e-5);
        if (!standing.closed()) leftovers.keep(standing);
        const double to_beat = std::min(standing.high() - 1e-10, std::max(standing.low(), visit.low + worthwhile));
        if (standing.tree() != nullptr && visit.low < to_beat)
            gain(sand_arc(*standing.tree(), visit.speed, to_beat, budget));
        const double low = gained.empty() ? visit.low : gained[0]->ratio_near(visit.speed);
        const double least_gain = standing.high() - std::max(low, standing.low()) < 1e-10 ? 1e-13 : worthwhile;
        if (standing.low() - low > least_gain) gain(arc_of(standing, Side::lower, budget));
        if (visit.high - standing.high() > least_gain) gain(arc_of(standing, Side::upper, budget));
    } catch (const Stopped&) {
        // What has been checked stands.
    }
    return gained;
}

}  // namespace stretchproof
