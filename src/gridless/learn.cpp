#include "gridless/learn.hpp"

#include <algorithm>

#include "gridless/job_elimination.hpp"

namespace stretchproof::gridless {
namespace {

/// Two opposite marks add up to at most u[0] + u[1] - 1. Larger ones can always be lowered that far.
std::vector<Row> lesson_domain(int marks) {
    std::vector<Row> rows;
    for (int low = 0; 2 * low <= marks; ++low) {
        rows.push_back({1, -1, -1});
        if (low > 0) ++rows.back()[mark_column(low)];
        ++rows.back()[mark_column(marks - low)];
    }
    return rows;
}

std::vector<Row> with_free_space(std::vector<Row> rows) {
    rows.push_back({0, -1, 0});
    rows.push_back({0, 0, -1});
    return rows;
}

/// Requires an amount of sand, in the job's column, after which the chain reaches 0 and below which it need not reach.
/// By convexity the same then holds after any part of that sand, so the lesson may rest on itself.
void require_sand(JobElimination& elimination, int machine, const std::vector<Row>& last_link) {
    std::vector<Row> rows{job_row(-1)}, afterwards = with_free_space(elimination.rows());
    for (const Row& row : last_link)
        if (row[job_column] < 0) {
            rows.push_back(row);
            afterwards.push_back(row);
        }
    while (!afterwards.empty()) {
        for (Row& row : afterwards) row[job_column] = -row[free_column(machine)];
        rows.insert(rows.end(), afterwards.begin(), afterwards.end());
        elimination.add_conditions(afterwards);
        elimination.add_bounds(rows, rows);
        // A rounded cut is one more condition that must outlast the sand.
        afterwards = elimination.eliminate();
        std::erase_if(afterwards, [&](const Row& row) { return row[free_column(machine)] >= 0; });
    }
}

}  // namespace

LessonPtr learn(const Situation& situation, const Chain& chain) {
    const int marks = situation.last();
    Values before{1, situation.free[0], situation.free[1]};
    std::copy(situation.marks.begin() + 1, situation.marks.end(), &before[mark_column(1)]);
    Values after = before;
    after[free_column(chain.sand_machine)] -= chain.sand;
    try {
        JobElimination elimination(marks, lesson_domain(marks), {before, after});
        std::vector<Row> previous{job_row(-1)};
        previous[0][mark_column(marks)] = 1;  // no job reaches the last mark
        for (const Link& link : chain.links) {
            std::vector<Row> rows = rows_of(link, marks);
            elimination.add_conditions(rows);
            elimination.add_bounds(previous, rows);
            previous = std::move(rows);
        }
        elimination.eliminate();
        require_sand(elimination, chain.sand_machine, previous);
        Lesson lesson{marks, with_free_space(elimination.rows()), chain.links, elimination.box()};
        lesson.chain.push_back(sand_link(chain.sand_machine, marks));
        return std::make_shared<const Lesson>(std::move(lesson));
    } catch (const TooIntricate&) {
        return nullptr;
    }
}

LessonPtr recall(int marks, const std::vector<Row>& rows, std::vector<Link> chain) {
    try {
        Region region(marks, lesson_domain(marks));
        for (const Row& row : rows) region.cut(row);
        return std::make_shared<const Lesson>(Lesson{marks, with_free_space(rows), std::move(chain), region.box()});
    } catch (const TooIntricate&) {
        return nullptr;
    }
}

}  // namespace stretchproof::gridless
