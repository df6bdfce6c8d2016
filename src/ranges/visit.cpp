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

void OpenBrackets::keep(const SpeedBracket& bracket) {
    const std::scoped_lock lock(mutex_);
    if (brackets_.size() == 1'000) brackets_.erase(brackets_.begin());
    brackets_.push_back(bracket);
}

std::vector<SpeedBracket> OpenBrackets::near(const Rational& speed) const {
    const std::scoped_lock lock(mutex_);
    std::vector<SpeedBracket> nearest(std::min<std::size_t>(brackets_.size(), 3), SpeedBracket(speed));
    const auto distance = [&](const SpeedBracket& bracket) {
        return std::abs(bracket.speed().to_double() - speed.to_double());
    };
    std::ranges::partial_sort_copy(brackets_, nearest, {}, distance, distance);
    std::erase_if(nearest, [&](const SpeedBracket& bracket) { return distance(bracket) > 0.003; });
    return nearest;
}

std::vector<ArcPtr> search_speed(const Visit& visit, std::span<gridless::Solver> solvers, OpenBrackets& open_brackets,
                                 const Budget& budget) {
    std::vector<ArcPtr> gained;
    try {
        SpeedBracket bracket(visit.speed);
        for (gridless::Solver& solver : solvers) solver.clear_lessons();
        const auto start_from = [&](const TunedTree* tree, const gridless::LessonPtr& root) {
            if (tree != nullptr) bracket.offer(*tree, budget);
            if (!root) return;
            bracket.offer(root);
            for (gridless::Solver& solver : solvers) solver.adopt(root);
        };
        for (const ArcPtr& arc : visit.near) start_from(arc->tree ? &*arc->tree : nullptr, arc->root);
        for (const SpeedBracket& earlier : open_brackets.near(visit.speed)) start_from(earlier.tree(), earlier.root());
        squeeze(bracket, solvers, visit.effort, budget);
        const auto gain = [&](ArcPtr arc) {
            if (arc) gained.push_back(std::move(arc));
        };
        if (visit.speed > SpeedBracket::fastest) {
            gain(arc_of(bracket, Side::upper, budget));
            if (bracket.tree() != nullptr) gain(sand_arc(*bracket.tree(), visit.speed, 1, budget));
            return gained;
        }

        // Where the bounds do not meet, each small gain would be one more piece and one more file.
        const double worthwhile = std::max((visit.high - visit.low) / 3, 1e-5);
        if (!bracket.closed()) open_brackets.keep(bracket);
        const double to_beat = std::min(bracket.high() - 1e-10, std::max(bracket.low(), visit.low + worthwhile));
        if (bracket.tree() != nullptr && visit.low < to_beat)
            gain(sand_arc(*bracket.tree(), visit.speed, to_beat, budget));
        const double low = gained.empty() ? visit.low : gained[0]->ratio_near(visit.speed);
        const double least_gain = bracket.high() - std::max(low, bracket.low()) < 1e-10 ? 1e-13 : worthwhile;
        if (bracket.low() - low > least_gain) gain(arc_of(bracket, Side::lower, budget));
        if (visit.high - bracket.high() > least_gain) gain(arc_of(bracket, Side::upper, budget));
    } catch (const Stopped&) {
        // What has been checked stands.
    }
    return gained;
}

}  // namespace stretchproof
