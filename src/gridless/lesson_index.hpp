// The lessons that one thread works with, and the search for those that hold at a situation.
#pragma once

#include <array>
#include <span>
#include <unordered_set>
#include <vector>

#include "gridless/lesson.hpp"
#include "gridless/situation.hpp"

namespace stretchproof::gridless {

class LessonIndex {
  public:
    /// Does nothing if the lesson is there already.
    void add(const LessonPtr& lesson);
    /// Empties the index, and returns what was on it.
    std::vector<LessonPtr> take_all();

    /// Appends a link for each lesson that holds once a job has gone to `machine`, or only for the first such lesson.
    /// `free` and `notches` are those after the job.
    void find(std::array<double, 2> free, std::span<const Notch> notches, int machine, bool all,
              std::vector<Link>& links);

  private:
    /// What most lookups need of a lesson, side by side in memory.
    struct Summary {
        std::array<float, 2> least_free, most_free;
        float most_middle, most_top;
    };
    struct Entry {
        LessonPtr lesson;
        std::vector<Row> rows;  // one that has turned a situation away moves forward
    };
    static bool holds(Entry& entry, std::array<double, 2> free, std::span<const Notch> notches, Link& link);

    std::vector<Summary> summaries_;
    std::vector<Entry> entries_;  // one that was the first to hold moves forward
    std::unordered_set<const Lesson*> held_;
};

}  // namespace stretchproof::gridless
