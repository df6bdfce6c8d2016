#include "gridless/lesson.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <unordered_set>

namespace stretchproof::gridless {

std::vector<Row> rows_of(const Link& link, int marks) {
    const int count = link.lesson->marks;
    std::vector<Row> rows;
    const auto add_mark = [](Row& row, int mark, int weight) {
        if (mark > 0) row[mark_column(mark)] += weight;
    };
    if (const int swallowed = marks - link.sources[count]; swallowed > 0) {  // the new z[0] must be 0
        rows.emplace_back();
        rows.back()[mark_column(swallowed)] = 1;
        rows.back()[job_column] = -1;
    }
    for (const Row& source : link.lesson->rows) {
        const std::size_t first = rows.size();
        Row& row = rows.emplace_back();
        row[unit_column] = source[unit_column];
        for (const int i : {0, 1}) row[free_column(link.swapped ? 1 - i : i)] = source[free_column(i)];
        row[job_column] = -row[free_column(link.machine)];
        // A weight is never negative, so a row with a maximum is the same as one row for each operand.
        for (int j = 1; j <= count; ++j) {
            const int weight = source[mark_column(j)], kept = link.sources[j];
            const int lowered = marks - link.sources[count - j];
            if (weight == 0) continue;
            for (std::size_t k = first, end = rows.size(); k < end; ++k) {
                if (lowered > kept) {
                    rows.push_back(rows[k]);
                    add_mark(rows.back(), lowered, weight);
                    rows.back()[job_column] -= weight;
                }
                add_mark(rows[k], kept, weight);
            }
        }
    }
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

const std::array<LessonPtr, 2>& first_lessons() {
    static const std::array lessons = [] {
        Box everywhere;
        everywhere.most.fill(HUGE_VAL);
        // If u[0] <= 1, machine 1 can take all the rest, which is less than u[0] + u[1] - 1.
        const auto all =
            std::make_shared<const Lesson>(Lesson{2, {{-1, 1}, {0, -1}, {0, 0, -1}}, {sand_link(1, 2)}, everywhere});
        // If z[1] <= 1, z[1] <= u[0] and z[2] <= u[1], machine 0 can take what fits. The jobs that do not fit are above
        // z[1], so they share an optimal machine, and add up to less than z[2].
        const Lesson fitting{
            2,
            {{-1, 0, 0, 1}, {0, -1, 0, 1}, {0, 0, -1, 0, 1}, {0, -1}, {0, 0, -1}},
            {{all, 1, true, {0, 1, 2}}, {nullptr, 1, false, {0, 1, 1}}, {all, 0, false, {0, 1, 2}}, sand_link(0, 2)},
            everywhere};
        return std::array{all, std::make_shared<const Lesson>(fitting)};
    }();
    return lessons;
}

std::vector<LessonPtr> lessons_under(const LessonPtr& root) {
    std::vector<LessonPtr> order;
    std::unordered_set<const Lesson*> seen;
    const std::function<void(const LessonPtr&)> visit = [&](const LessonPtr& lesson) {
        if (!lesson || !seen.insert(lesson.get()).second) return;
        for (const Link& link : lesson->chain) visit(link.lesson);
        order.push_back(lesson);
    };
    visit(root);
    return order;
}

Link sand_link(int machine, int marks) {
    Link link{nullptr, machine};
    std::iota(link.sources.begin(), link.sources.begin() + marks + 1, 0);
    return link;
}

}  // namespace stretchproof::gridless
