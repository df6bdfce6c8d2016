#include "gridless/proof.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "gridless/learn.hpp"
#include "gridless/region.hpp"

namespace stretchproof::gridless {
namespace {

/// With u = (r, r·s)/D, z = (1, s)/D and D = (r-1)(1+s): the constant and the slope of by_ratio, then those of rest.
std::array<int, 4> start_coefficients(const Row& row) {
    const int unit = row[unit_column];
    return {row[free_column(0)] + unit, row[free_column(1)] + unit, row[mark_column(1)] - unit,
            row[mark_column(2)] - unit};
}

}  // namespace

std::vector<StartRow> start_rows(const Lesson& root) {
    std::vector<StartRow> rows;
    for (const Row& row : root.rows) {
        const auto [a, b, c, d] = start_coefficients(row);
        rows.push_back({Polynomial(std::vector<Rational>{a, b}), Polynomial(std::vector<Rational>{c, d})});
    }
    return rows;
}

double rough_ratio(const Lesson& root, double speed) {
    Span ratios{1, HUGE_VAL};
    for (const Row& row : root.rows) {
        const auto [a, b, c, d] = start_coefficients(row);
        ratios.narrow(c + d * speed, a + b * speed);
    }
    return ratios.low <= ratios.high + slop ? ratios.low : HUGE_VAL;
}

std::optional<RationalFunction> least_ratio(const Lesson& root, const Number& speed) {
    const std::vector<StartRow> rows = start_rows(root);
    Number ratio = 1;
    const StartRow* deciding = nullptr;
    const auto fails = [&](const StartRow& row) { return row.by_ratio.at(speed) * ratio + row.rest.at(speed) > 0; };
    for (const StartRow& row : rows)
        if (row.by_ratio.at(speed) < 0 && fails(row)) {
            ratio = -row.rest.at(speed) / row.by_ratio.at(speed);
            deciding = &row;
        }
    if (deciding == nullptr || std::ranges::any_of(rows, fails)) return std::nullopt;
    return RationalFunction(-deciding->rest, deciding->by_ratio);
}

LessonsCertificate certificate_of(const LessonPtr& root) {
    LessonsCertificate certificate{.starts = {{}}};
    std::unordered_map<const Lesson*, int> indices;
    for (const LessonPtr& lesson : lessons_under(root)) {
        certificate.starts[0].lesson = indices[lesson.get()] = static_cast<int>(certificate.lessons.size());
        LessonsCertificate::Lesson& written = certificate.lessons.emplace_back();
        written.marks = lesson->marks;
        for (auto row = lesson->rows.begin(); row != lesson->rows.end() - 2; ++row)
            written.rows.emplace_back(row->begin() + 1, row->begin() + 3 + lesson->marks)
                .push_back(-(*row)[unit_column]);
        for (const Link& link : lesson->chain) {
            const Lesson& next = link.lesson ? *link.lesson : *lesson;
            written.chain.push_back({link.machine,
                                     indices.at(&next),
                                     link.swapped,
                                     {link.sources.begin(), link.sources.begin() + next.marks + 1}});
        }
    }
    return certificate;
}

void recall_lesson(const LessonsCertificate::Lesson& written, int index, RecalledLessons& recalled) {
    if (!recalled.emplace(index, nullptr).second || written.marks % 2 != 0) return;
    std::vector<Row> rows;
    for (const LessonsCertificate::Row& row : written.rows) {
        if (std::ranges::any_of(row, [](std::int64_t number) { return std::abs(number) > Region::most_coefficient; }))
            return;
        std::copy(row.begin(), row.end() - 1, &rows.emplace_back()[free_column(0)]);
        rows.back()[unit_column] = static_cast<std::int32_t>(-row.back());
    }
    std::vector<Link> chain;
    for (const LessonsCertificate::Link& link : written.chain) {
        const auto next = recalled.find(link.lesson);
        if (next == recalled.end() || (!next->second && link.lesson != index)) return;
        chain.push_back({next->second, link.machine, link.swapped});
        std::ranges::copy(link.sources, chain.back().sources.begin());
    }
    recalled[index] = recall(written.marks, rows, std::move(chain));
}

LessonPtr root_of(const LessonsCertificate& certificate) {
    RecalledLessons recalled;
    for (int k = 0; k < std::ssize(certificate.lessons); ++k) recall_lesson(certificate.lessons[k], k, recalled);
    return recalled.at(certificate.starts[0].lesson);
}

}  // namespace stretchproof::gridless
