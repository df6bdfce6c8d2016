// What the search without a grid learns. A lesson is a convex set of situations that the algorithm wins, with the chain
// of links that says how. Its rows are whole numbers and hold exactly. docs/formats/lessons.md has the definitions.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace stretchproof::gridless {

/// The most marks that a lesson may use, not counting z[0] = 0.
inline constexpr int most_marks = 8;

/// Coefficients of (1, u[0], u[1], z[1], ..., z[n]), then one for the job. The inequality says: their sum is at most 0.
using Row = std::array<std::int32_t, most_marks + 4>;
inline constexpr int unit_column = 0, job_column = most_marks + 3;
constexpr int free_column(int machine) { return 1 + machine; }
constexpr int mark_column(int mark) { return 2 + mark; }

struct Lesson;
using LessonPtr = std::shared_ptr<const Lesson>;

/// A way to answer a job: it goes to `machine`, and play goes on in `lesson`.
struct Link {
    LessonPtr lesson;  ///< null: the lesson whose chain this is
    int machine = 0;
    bool swapped = false;  ///< the next lesson sees the two machines in the other order
    /// The next lesson's mark j, of n', is max(z[sources[j]], z[n - sources[n' - j]] - job).
    std::array<int, most_marks + 1> sources{};
};

/// The least and the greatest value of each column in a set. It turns most situations away quickly.
struct Box {
    std::array<double, job_column> least{}, most{};
};

struct Lesson {
    int marks = 0;
    std::vector<Row> rows;    ///< no mark has a negative coefficient; the last two say u >= 0
    std::vector<Link> chain;  ///< from large jobs to small ones
    Box box{};
};

/// The link as inequalities between a situation of `marks` marks and the job, each once. Its lesson must be set.
std::vector<Row> rows_of(const Link& link, int marks);

/// The two lessons that the search starts from. They rest on themselves in ways that it cannot find. The checker treats
/// them like any other.
const std::array<LessonPtr, 2>& first_lessons();

/// The lessons that `root` rests on, each after those that it uses, and last `root` itself.
std::vector<LessonPtr> lessons_under(const LessonPtr& root);

/// The link that puts a job on `machine` and stays in the same lesson, with the same marks.
Link sand_link(int machine, int marks);

}  // namespace stretchproof::gridless
