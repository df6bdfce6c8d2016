// Between lessons and certificates. A lesson of two marks that contains the start is a *root*: its rows say for which
// speeds and ratios it proves an upper bound.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "formats/lessons.hpp"
#include "gridless/lesson.hpp"

namespace stretchproof::gridless {

/// The root's row at the start, times the spare capacity: by_ratio(s)·r + rest(s) <= 0.
struct StartRow {
    Polynomial by_ratio, rest;
};
std::vector<StartRow> start_rows(const Lesson& root);

/// About the least ratio that the root proves at this speed; infinity if it proves none.
double rough_ratio(const Lesson& root, double speed);
/// That ratio exactly, as the formula of the row that decides it at this speed.
std::optional<RationalFunction> least_ratio(const Lesson& root, const Number& speed);

/// The lessons that the root rests on. The claim is left to the caller.
LessonsCertificate certificate_of(const LessonPtr& root);

/// Valid lessons in the form of the search, by index. One is null if it is not of the kind that the search makes.
using RecalledLessons = std::map<int, LessonPtr>;
/// Adds a lesson, unless it is there. Those that it links to must have been added.
void recall_lesson(const LessonsCertificate::Lesson& written, int index, RecalledLessons& recalled);
/// That form of the lesson of a valid certificate's first start, or null.
LessonPtr root_of(const LessonsCertificate& certificate);

}  // namespace stretchproof::gridless
