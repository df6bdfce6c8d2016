// The checker of the lessons certificate, and the two things that it derives from a lesson. docs/formats/lessons.md
// says what is checked and why that is a proof. Inequalities have the columns (t, u1, u2, z1, ..., zn, x), where t
// is the factor of the constant and x is the job.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "check/check.hpp"
#include "check/cone.hpp"
#include "formats/lessons.hpp"

namespace stretchproof {

/// The ratio of a book is that of its first start.
Claim check_lessons(const LessonsCertificate& certificate, const Budget& budget);

/// The two parts of that check. The first throws Invalid; `lesson` is the start's own.
void check_start(const LessonsCertificate::Start& start, const std::optional<LessonsCertificate::AtSpeed>& single,
                 const LessonsCertificate::Lesson& lesson, const Budget& budget);
using LessonByIndex = std::function<const LessonsCertificate::Lesson&(int)>;
/// Where the lesson's chain fails, or nothing. Of the lessons that it links to, only the marks and rows matter.
std::optional<std::string> fault_of(const LessonsCertificate::Lesson& lesson, const LessonByIndex& lessons,
                                    const Budget& budget);

/// The rows of a link from a lesson with this many marks to `next`, each once.
std::vector<ConeRow> link_rows(int marks, const LessonsCertificate::Link& link, const LessonsCertificate::Lesson& next);

/// The tidy situations in the lesson. Throws Overflow unless Whole is Rational.
template <class Whole>
Cone<Whole> tidy_situations(const LessonsCertificate::Lesson& lesson, const Budget& budget) {
    Cone<Whole> cone(lesson.marks);
    for (int i = 0; 2 * i <= lesson.marks; ++i) {
        ConeRow row{1, -1, -1};
        row.resize(lesson.marks + 3);
        for (const int mark : {i, lesson.marks - i})
            if (mark > 0) ++row[2 + mark];
        cone.cut(row, budget);
    }
    for (const LessonsCertificate::Row& listed : lesson.rows) {
        ConeRow row{-listed.back()};
        row.insert(row.end(), listed.begin(), listed.end() - 1);
        cone.cut(row, budget);
    }
    return cone;
}

}  // namespace stretchproof
