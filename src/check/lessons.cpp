#include "check/lessons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/parallel.hpp"
#include "math/interval.hpp"

namespace stretchproof {
namespace {

/// Rows that say: the start is in its lesson, and the ratio is above 1. Each is at most 0, or below 0, where it holds.
/// `Value` is Number or Polynomial, and the ratio is top/bottom with a positive bottom.
template <class Value, class Signer>
void check_start_rows(const LessonsCertificate::Start& start, const std::vector<LessonsCertificate::Row>& rows,
                      const Value& s, const Value& top, const Value& bottom, const Signer& signs) {
    if (const Signs found = signs(top - bottom); found.negative || found.zero)
        throw Invalid("the ratio is not above 1");
    const Value first = start.swapped ? top * s : top, second = start.swapped ? top : top * s;
    for (std::size_t k = 0; k < rows.size(); ++k) {
        const LessonsCertificate::Row& row = rows[k];
        if (signs(first * row[0] + second * row[1] + (s * row[3] + row[2]) * bottom - (top - bottom) * (s + 1) * row[4])
                .positive)
            throw Invalid(fmt::format("the start is outside row {} of its lesson", k));
    }
}

/// The job size top/bottom, where bottom is positive.
template <class Whole>
struct JobBound {
    Whole top, bottom;
    bool operator<(const JobBound& other) const { return top * other.bottom < other.top * bottom; }
};

/// Where the chain fails at one ray, or nothing.
template <class Whole>
std::optional<std::string> fault_at(const std::vector<Whole>& ray, const std::vector<std::vector<ConeRow>>& links) {
    std::optional<JobBound<Whole>> edge = JobBound<Whole>{ray.back(), 1};  // all larger jobs are dealt with
    for (std::size_t k = 0; k < links.size(); ++k) {
        std::optional<JobBound<Whole>> lowest;
        for (const ConeRow& row : links[k]) {
            const Whole value = value_on(row, ray);
            if (const std::int64_t by_job = row.back(); by_job < 0) {
                if (const JobBound<Whole> bound{value, -by_job}; !lowest || *lowest < bound) lowest = bound;
            } else if (by_job == 0 && value.sign() > 0) {
                return fmt::format("a condition of link {} fails at some situation", k);
            } else if (by_job > 0 && edge && JobBound<Whole>{Whole(0) - value, by_job} < *edge) {
                return fmt::format("at some situation, jobs just above those of link {} have no link", k);
            }
        }
        edge = lowest;
    }
    if (edge && edge->top.sign() > 0) return "at some situation, the smallest jobs have no link";
    return std::nullopt;
}

template <class Whole>
std::optional<std::string> fault_in(const LessonsCertificate::Lesson& lesson,
                                    const std::vector<std::vector<ConeRow>>& links, const Budget& budget) {
    const Cone<Whole> cone = tidy_situations<Whole>(lesson, budget);
    for (const auto& ray : cone.rays()) {
        budget.check();
        if (auto fault = fault_at(ray.point, links)) return fault;
    }
    return std::nullopt;
}

}  // namespace

void check_start(const LessonsCertificate::Start& start, const std::optional<LessonsCertificate::AtSpeed>& single,
                 const LessonsCertificate::Lesson& lesson, const Budget& budget) {
    if (single ? single->speed < 1 : start.from < 1) throw Invalid("a speed is below 1");
    if (single)
        return check_start_rows<Number>(start, lesson.rows, single->speed, single->ratio, 1, [](const Number& value) {
            return Signs{value.sign() < 0, value.sign() == 0, value.sign() > 0};
        });
    if (start.to && *start.to < start.from) throw Invalid("the interval is empty");
    const auto signs = [&](const Polynomial& polynomial) {
        budget.check();
        return Interval::closed(start.from, start.to).signs(polynomial);
    };
    const Signs bottom = signs(start.ratio.denominator());
    if (bottom.zero) throw Invalid("the ratio has a pole in the interval");
    const Polynomial sign = bottom.negative ? -1 : 1;
    check_start_rows(start, lesson.rows, Polynomial::variable(), start.ratio.numerator() * sign,
                     start.ratio.denominator() * sign, signs);
}

// Coefficients are sums of at most ten numbers below 10^9, so they do not overflow.
std::vector<ConeRow> link_rows(int marks, const LessonsCertificate::Link& link,
                               const LessonsCertificate::Lesson& next) {
    const auto lowered = [&](int j) { return marks - link.sources[next.marks - j]; };
    const auto with_operand = [](ConeRow row, std::int64_t weight, int mark, bool less_job) {
        if (mark > 0) row[2 + mark] += weight;
        if (less_job) row.back() -= weight;
        return row;
    };
    const ConeRow zero(marks + 4);
    std::vector<ConeRow> rows;
    if (lowered(0) > 0) rows.push_back(with_operand(zero, 1, lowered(0), true));
    for (const LessonsCertificate::Row& listed : next.all_rows()) {
        std::vector<ConeRow> ways{zero};
        ways[0][0] = -listed.back();
        ways[0][1] = listed[link.swapped ? 1 : 0];
        ways[0][2] = listed[link.swapped ? 0 : 1];
        ways[0].back() = -ways[0][1 + link.machine];
        for (int j = 1; j <= next.marks; ++j) {
            const std::int64_t weight = listed[1 + j];
            for (std::size_t way = ways.size(); weight != 0 && way-- > 0;) {
                if (lowered(j) > link.sources[j]) ways.push_back(with_operand(ways[way], weight, lowered(j), true));
                ways[way] = with_operand(std::move(ways[way]), weight, link.sources[j], false);
            }
        }
        std::ranges::move(ways, std::back_inserter(rows));
    }
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

std::optional<std::string> fault_of(const LessonsCertificate::Lesson& lesson, const LessonByIndex& lessons,
                                    const Budget& budget) {
    std::vector<std::vector<ConeRow>> links;
    for (const LessonsCertificate::Link& link : lesson.chain) {
        budget.check();
        links.push_back(link_rows(lesson.marks, link, lessons(link.lesson)));
    }
    for (const auto quick : {fault_in<Narrow>, fault_in<Wide>}) {
        try {
            return quick(lesson, links, budget);
        } catch (const Overflow&) {
            continue;
        }
    }
    return fault_in<Rational>(lesson, links, budget);
}

Claim check_lessons(const LessonsCertificate& certificate, const Budget& budget) {
    const auto& [single, is_book, starts, lessons] = certificate;
    for (std::size_t k = 0; k < starts.size(); ++k) {
        try {
            check_start(starts[k], single, lessons[starts[k].lesson], budget);
        } catch (const Invalid& error) {
            throw is_book ? Invalid(fmt::format("start {}: {}", k, error.what())) : error;
        }
    }
    // Every lesson is checked to the end, so that the fault reported does not depend on the threads.
    std::vector<std::optional<std::string>> faults(lessons.size());
    const LessonByIndex by_index = [&](int k) -> const auto& { return certificate.lessons[k]; };
    parallel_for(budget.threads(), faults.size(), [&](std::size_t k, int /*worker*/) {
        faults[k] = fault_of(certificate.lessons[k], by_index, budget);
    });
    for (std::size_t k = 0; k < faults.size(); ++k)
        if (const std::optional<std::string>& fault = faults[k]) throw Invalid(fmt::format("lesson {}: {}", k, *fault));
    return {certificate.claim(), single ? single->ratio.str() : starts.at(0).ratio.str()};
}

}  // namespace stretchproof
