#include "gridless/lesson_index.hpp"

#include <algorithm>
#include <utility>

namespace stretchproof::gridless {
namespace {

/// Chooses one of the situation's notches for each of a lesson's notches between the outermost and the middle one.
class NotchChoice {
  public:
    NotchChoice(const std::vector<Row>& rows, int marks, std::span<const Notch> notches, std::vector<double>& values)
        : rows_(rows), marks_(marks), notches_(notches), values_(values) {}

    /// The values of the rows so far are at the front of `values`.
    bool choose(int slot, std::size_t first, Link& link) {
        if (2 * slot == marks_) return true;
        const std::size_t count = rows_.size();
        const double* before = &values_[(slot - 1) * count];
        double* after = &values_[slot * count];
        const double middle = notches_.back().low;
        std::size_t culprit = 0;
        for (std::size_t k = first; k < notches_.size(); ++k) {
            const Notch& notch = notches_[k];
            // Later notches have no smaller low mark, and no high mark below the middle.
            const auto value = [&](std::size_t i) {
                double sum = before[i] + rows_[i][mark_column(marks_ - slot)] * (notch.high - middle);
                for (int j = slot; 2 * j < marks_; ++j) sum += rows_[i][mark_column(j)] * (notch.low - low_[slot - 1]);
                return sum;
            };
            if (value(culprit) > slop) continue;
            std::size_t i = 0;
            while (i < count && (after[i] = value(i)) <= slop) ++i;
            if (i < count) {
                culprit = i;
                continue;
            }
            low_[slot] = notch.low;
            link.sources[slot] = notch.low_from;
            link.sources[marks_ - slot] = notch.high_from;
            if (choose(slot + 1, k, link)) return true;
        }
        return false;
    }

  private:
    const std::vector<Row>& rows_;
    int marks_;
    std::span<const Notch> notches_;
    std::vector<double>& values_;
    std::array<double, most_marks / 2> low_{};
};

}  // namespace

std::vector<LessonPtr> LessonIndex::take_all() {
    std::vector<LessonPtr> lessons;
    for (Entry& entry : std::exchange(*this, {}).entries_) lessons.push_back(std::move(entry.lesson));
    return lessons;
}

void LessonIndex::add(const LessonPtr& lesson) {
    if (!held_.insert(lesson.get()).second) return;
    const auto least = [&](int column) { return static_cast<float>(lesson->box.least[column] - 1e-5); };
    const auto most = [&](int column) { return static_cast<float>(lesson->box.most[column] + 1e-5); };
    summaries_.push_back({{least(free_column(0)), least(free_column(1))},
                          {most(free_column(0)), most(free_column(1))},
                          most(mark_column(lesson->marks / 2)),
                          most(mark_column(lesson->marks))});
    entries_.push_back({lesson, lesson->rows});
}

bool LessonIndex::holds(Entry& entry, std::array<double, 2> free, std::span<const Notch> notches, Link& link) {
    // First with every mark that is still to be chosen at its least.
    const int marks = entry.lesson->marks;
    const double top = notches.front().high, middle = notches.back().low;
    thread_local std::vector<double> values;
    if (values.size() < entry.rows.size() * most_marks) values.resize(entry.rows.size() * most_marks);
    for (std::size_t i = 0; i < entry.rows.size(); ++i) {
        const Row& row = entry.rows[i];
        int at_middle = 0;
        for (int j = marks / 2; j < marks; ++j) at_middle += row[mark_column(j)];
        values[i] = row[unit_column] + row[free_column(0)] * free[0] + row[free_column(1)] * free[1] +
                    row[mark_column(marks)] * top + at_middle * middle;
        if (values[i] <= slop) continue;
        std::swap(entry.rows[i], entry.rows[i / 2]);
        return false;
    }
    link.sources = {};
    link.sources[marks] = notches.front().high_from;
    link.sources[marks / 2] = notches.back().low_from;
    return NotchChoice(entry.rows, marks, notches, values).choose(1, 0, link);
}

void LessonIndex::find(std::array<double, 2> free, std::span<const Notch> notches, int machine, bool all,
                       std::vector<Link>& links) {
    const auto top = static_cast<float>(notches.front().high), middle = static_cast<float>(notches.back().low);
    for (const bool swapped : {false, true}) {
        const auto first = static_cast<float>(free[0]), second = static_cast<float>(free[1]);
        Link link{nullptr, machine, swapped};
        for (std::size_t k = 0; k < summaries_.size(); ++k) {
            const Summary& summary = summaries_[k];
            if (std::max({summary.least_free[0] - first, summary.least_free[1] - second, first - summary.most_free[0],
                          second - summary.most_free[1], middle - summary.most_middle, top - summary.most_top}) > 0 ||
                !holds(entries_[k], free, notches, link))
                continue;
            links.push_back(link);
            links.back().lesson = entries_[k].lesson;
            if (all) continue;
            std::swap(entries_[k], entries_[k / 2]);
            std::swap(summaries_[k], summaries_[k / 2]);
            return;
        }
        std::swap(free[0], free[1]);
    }
}

}  // namespace stretchproof::gridless
