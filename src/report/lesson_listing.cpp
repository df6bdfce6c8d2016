#include "report/lesson_listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "check/lessons.hpp"
#include "formats/formula.hpp"
#include "report/svg.hpp"

namespace stretchproof {
namespace {

/// "2u1 - z2 + 1" for the first `columns` columns (t, u1, u2, z1, ...) of a row, times `sign`.
std::string linear_text(const ConeRow& row, int columns, int sign = 1) {
    std::string text;
    for (int k = 1; k <= columns; ++k) {
        const std::int64_t weight = sign * row[k % columns];
        if (weight == 0) continue;
        text += weight < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
        if (std::abs(weight) != 1 || k == columns) text += std::to_string(std::abs(weight));
        if (k < columns) text += k < 3 ? fmt::format("u{}", k) : fmt::format("z{}", k - 2);
    }
    return text.empty() ? "0" : text;
}

/// With the negative terms moved to the right.
std::string inequality_text(const LessonsCertificate::Row& listed) {
    ConeRow left{-listed.back()};
    left.insert(left.end(), listed.begin(), listed.end() - 1);
    ConeRow right = left;
    for (std::int64_t& weight : left) weight = std::max<std::int64_t>(weight, 0);
    for (std::int64_t& weight : right) weight = std::min<std::int64_t>(weight, 0);
    const int columns = static_cast<int>(left.size());
    return fmt::format("{} <= {}", linear_text(left, columns), linear_text(right, columns, -1));
}

/// The lower bounds of a link, less those that are nowhere in the lesson above 0 or above another one.
std::string threshold_text(std::vector<ConeRow> rows, const Cone<Rational>& situations, const Budget& budget) {
    std::erase_if(rows, [](const ConeRow& row) { return row.back() >= 0; });
    using Bound = std::pair<std::vector<Rational>, std::string>;  // its values at the rays, and its text
    std::vector<Bound> kept{{std::vector<Rational>(situations.rays().size()), ""}};
    const auto is_below = [](const Bound& one, const Bound& other) {
        return std::ranges::equal(one.first, other.first, std::less_equal());
    };
    for (ConeRow& row : rows) {
        budget.check();
        std::int64_t divisor = 0;
        for (const std::int64_t weight : row) divisor = std::gcd(divisor, weight);
        for (std::int64_t& weight : row) weight /= divisor;
        const std::string top = linear_text(row, static_cast<int>(row.size()) - 1);
        Bound bound{{}, row.back() == -1 ? top : fmt::format("({})/{}", top, -row.back())};
        for (const auto& ray : situations.rays()) bound.first.push_back(value_on(row, ray.point) / -row.back());
        if (std::ranges::any_of(kept, [&](const Bound& other) { return is_below(bound, other); })) continue;
        std::erase_if(kept, [&](const Bound& other) { return is_below(other, bound); });
        kept.push_back(std::move(bound));
    }
    std::vector<std::string> texts;
    for (const Bound& bound : kept)
        if (!bound.second.empty()) texts.push_back(bound.second);
    return texts.empty() ? "any x" : "x >= " + join(texts, ",\n        and x >= ");
}

std::string sequel_text(const LessonsCertificate::Link& link, int marks) {
    std::vector<std::string> next;
    for (std::size_t j = 1; j < link.sources.size(); ++j) {
        const int kept = link.sources[j], lowered = marks - link.sources.rbegin()[j];
        const std::string name = kept > 0 ? fmt::format("z{}", kept) : "0";
        next.push_back(lowered > kept ? fmt::format("max({}, z{} - x)", name, lowered) : name);
    }
    return fmt::format("machine {}; {}go to lesson {} with the marks {}", link.machine + 1,
                       link.swapped ? "swap the machines, and " : "", link.lesson, join(next, ", "));
}

}  // namespace

std::string lesson_listing(const LessonsCertificate& certificate, const Budget& budget) {
    std::string text = certificate.claim() + R"(

Let r be that ratio. Sizes are in units of D = (r - 1)(1 + s) times the optimum.
u1 and u2 are what machines 1 and 2 can still take. The jobs to come add up to less than W = u1 + u2 - 1.
The marks z1 <= ... <= zn, with z0 = 0, say what an optimal packing still has to receive:
for every i, less than z(i) on one of its machines or less than z(n-i) on the other. So each job x is below zn.
Before each job, lower z(i) to W/2 and then z(n-i) to W - z(i) if they are larger, for every i up to n/2.
Then follow the first rule that applies, and subtract x from the u of its machine. The inequalities of the next lesson then hold.
A job counts as a little smaller than it is, which only breaks ties.

)";
    for (const LessonsCertificate::Start& start : certificate.starts) {
        if (certificate.starts.size() > 1)
            text += fmt::format("With r = {}, {}:\n  ", start.ratio.str(), for_every_speed(start.from, start.to));
        text += fmt::format(
            "Start in lesson {}. Machine 1 is the {} one, with u1 = {}/D, u2 = {}/D, z1 = 1/D and z2 = s/D.\n",
            start.lesson, start.swapped ? "fast" : "slow", start.swapped ? "rs" : "r", start.swapped ? "r" : "rs");
    }
    for (std::size_t k = certificate.lessons.size(); k-- > 0;) {
        const LessonsCertificate::Lesson& lesson = certificate.lessons[k];
        text += fmt::format("\nLesson {} has {} marks. It holds where u1 >= 0, u2 >= 0, and\n", k, lesson.marks);
        for (const LessonsCertificate::Row& row : lesson.rows) text += fmt::format("    {}\n", inequality_text(row));
        const Cone<Rational> situations = tidy_situations<Rational>(lesson, budget);
        for (int number = 0; const LessonsCertificate::Link& link : lesson.chain)
            text += fmt::format(
                "  Link {}: {}\n      -> {}\n", number++,
                threshold_text(link_rows(lesson.marks, link, certificate.lessons[link.lesson]), situations, budget),
                sequel_text(link, lesson.marks));
    }
    return text;
}

std::string listing_svg(const std::string& listing) {
    const std::vector<std::string_view> lines = split(listing, '\n');
    std::string body;
    double width = 0, y = 10;
    for (const std::string_view line : lines) {
        const double x = 10 + 8 * static_cast<double>(line.empty() ? 0 : line.find_first_not_of(' '));
        body += svg_text(x, y += 17, trim(line), "start", line.starts_with("Lesson") ? R"(font-weight="bold")" : "");
        width = std::max(width, x + svg_text_width(line));
    }
    return svg_document(width, y, lines[0], body);
}

}  // namespace stretchproof
