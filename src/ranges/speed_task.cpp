#include "ranges/speed_task.hpp"

#include <algorithm>
#include <cmath>

#include "ranges/arc_file.hpp"
#include "trees/sand.hpp"
#include "trees/tree_formula.hpp"

namespace stretchproof {
namespace {

/// The best trees and lessons of recent tasks that did not close. Their gains may be too small to be worth an arc, but
/// later tasks go on from them. Threads may share one.
class OpenBrackets {
  public:
    void keep(const SpeedBracket& bracket) {
        const std::scoped_lock lock(mutex_);
        if (brackets_.size() == 1'000) brackets_.erase(brackets_.begin());
        brackets_.push_back(bracket);
    }

    /// The few that are nearest to this speed.
    std::vector<SpeedBracket> near(const Rational& speed) const {
        const std::scoped_lock lock(mutex_);
        std::vector<SpeedBracket> nearest(std::min<std::size_t>(brackets_.size(), 3), SpeedBracket(speed));
        const auto distance = [&](const SpeedBracket& bracket) {
            return std::abs(bracket.speed().to_double() - speed.to_double());
        };
        std::ranges::partial_sort_copy(brackets_, nearest, {}, distance, distance);
        std::erase_if(nearest, [&](const SpeedBracket& bracket) { return distance(bracket) > 0.003; });
        return nearest;
    }

  private:
    mutable std::mutex mutex_;
    std::vector<SpeedBracket> brackets_;
};

/// Adds each arc to `gained` once it is checked. Throws Stopped.
void search_speed(const SpeedTask& task, std::span<gridless::Solver> solvers, OpenBrackets& open_brackets,
                  ArcBook& book, const Budget& budget, std::vector<ArcPtr>& gained) {
    SpeedBracket bracket(task.speed);
    for (gridless::Solver& solver : solvers) solver.clear_lessons();
    const auto start_from = [&](const TunedTree* tree, const gridless::LessonPtr& root) {
        if (tree != nullptr) bracket.offer(*tree, budget);
        if (!root) return;
        bracket.offer(root);
        for (gridless::Solver& solver : solvers) solver.adopt(root);
    };
    for (const ArcPtr& arc : task.arcs) start_from(arc->tree ? &*arc->tree : nullptr, book.root_of(*arc, budget));
    for (const SpeedBracket& earlier : open_brackets.near(task.speed)) start_from(earlier.tree(), earlier.root());
    narrow(bracket, solvers, task.effort, budget);
    const auto gain = [&](ArcPtr arc) {
        if (arc && arc->from != arc->to) gained.push_back(std::move(arc));
    };
    const auto gain_sand = [&](double to_beat) {
        if (bracket.tree() != nullptr) gain(lower_arc(with_sand(*bracket.tree(), task.speed, to_beat, budget), budget));
    };
    if (task.speed > SpeedBracket::fastest) {
        gain(book.upper_arc(bracket.root(), bracket.speed(), budget));
        return gain_sand(1);
    }

    // Where the bounds do not meet, each small gain would be one more piece.
    const double worthwhile = std::max((task.high - task.low) / 3, 1e-5);
    if (!bracket.closed()) open_brackets.keep(bracket);
    const double to_beat = std::min(bracket.high() - 1e-10, std::max(bracket.low(), task.low + worthwhile));
    if (task.low < to_beat) gain_sand(to_beat);
    const double low = gained.empty() ? task.low : gained[0]->ratio_near(task.speed);
    const double least_gain = bracket.high() - std::max(low, bracket.low()) < 1e-10 ? 1e-13 : worthwhile;
    if (bracket.low() - low > least_gain && bracket.tree() != nullptr)
        gain(lower_arc(formula_of(*bracket.tree(), {1, bracket.speed()}, budget), budget));
    if (task.high - bracket.high() > least_gain) gain(book.upper_arc(bracket.root(), bracket.speed(), budget));
}

std::string task_text(const SpeedTask& task, const ArcBook& book) {
    Json::Array parts{task.speed.str(), task.effort, Rational::from_double(task.low).str(),
                      Rational::from_double(task.high).str()};
    for (const ArcPtr& arc : task.arcs) parts.emplace_back(book.text_of(*arc));
    return Json(std::move(parts)).dump();
}

SpeedTask parse_task(const std::string& text, ArcBook& book, const Budget& budget) {
    const Json::Array parts = Json::parse(text).array();
    const auto number = [&](int index) { return Rational::parse(parts.at(index).string()); };
    SpeedTask task{number(0), parts.at(1).integer(), number(2).to_double(), number(3).to_double()};
    try {
        std::vector<ArcFile> files;
        for (std::size_t k = 4; k < parts.size(); ++k)
            files.push_back(parse_arc_file("", parts[k].string(), book, budget));
        task.arcs = check_arc_files(files, book, budget);
        if (task.arcs.size() != files.size()) throw std::logic_error("the checker rejected an arc from another rank");
    } catch (const Stopped&) {
        task.effort = 0;
    }
    return task;
}

}  // namespace

Driver<SpeedTask> speed_task_driver(ArcBook& book, std::uint64_t seed, RankLink* ranks, const Budget& budget) {
    const auto solvers = std::make_shared<std::vector<gridless::Solver>>(
        seeded_solvers(budget.threads(), seed, ranks != nullptr ? ranks->own_rank() : 0));
    const auto open_brackets = std::make_shared<OpenBrackets>();
    const auto work = [solvers, open_brackets, &book, &budget](SpeedTask task, int first, int threads) {
        Limits limits = budget.rest();
        limits.threads = threads;
        std::vector<ArcPtr> gained;
        try {
            search_speed(task, std::span(*solvers).subspan(first, threads), *open_brackets, book, Budget(limits),
                         gained);
        } catch (const Stopped&) {
            // What has been checked stands.
        }
        task.arcs = std::move(gained);
        return task;
    };
    return {budget, ranks, work, [&book](const SpeedTask& task) { return task_text(task, book); },
            [&book](const std::string& text, const Budget& checking) { return parse_task(text, book, checking); }};
}

}  // namespace stretchproof
