// The speeds that a sweep visits, from the text that the user gives for them.
#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t longest_speed_name = 200;  // it names a folder

void require_sweep_speed(const Number& speed) {
    if (speed < 1) throw InputError(fmt::format("a speed of a sweep must be at least 1, not {}", excerpt(speed.str())));
}

SpeedRange parse_speed_range(std::string_view text) {
    const std::size_t dots = text.find(".."), colon = std::min(text.find(':'), text.size());
    const Number from = Number::parse(dots < colon ? text.substr(0, dots) : text);
    require_sweep_speed(from);
    if (dots >= colon) return {from, from};
    SpeedRange range{from, Number::parse(text.substr(dots + 2, colon - dots - 2))};
    if (range.to < from) throw InputError(fmt::format("the range {} ends below its start", excerpt(text)));
    if (colon < text.size()) range.step = Number::parse(text.substr(colon + 1)).rational();
    if (range.step && *range.step <= 0) throw InputError(fmt::format("the step of {} must be positive", excerpt(text)));
    return range;
}

}  // namespace

std::vector<SpeedRange> parse_speed_ranges(std::string_view text) {
    std::vector<SpeedRange> ranges;
    for (const std::string_view part : split(text, ',')) ranges.push_back(parse_speed_range(part));
    return ranges;
}

std::vector<Number> speeds_in(const std::vector<SpeedRange>& ranges, const Rational& step) {
    std::vector<Number> speeds;
    for (const SpeedRange& range : ranges) {
        require_sweep_speed(range.from);
        if (range.to < range.from || range.step.value_or(step) <= 0)
            throw InputError("a range of speeds must ascend, by a positive step");
        for (Number speed = range.from;; speed += range.step.value_or(step)) {
            if (speeds.size() == most_sweep_speeds)
                throw TooLarge(fmt::format("the sweep is past the limit of {} speeds", most_sweep_speeds));
            speeds.push_back(std::min(speed, range.to));
            if (speeds.back().str().size() > longest_speed_name)
                throw TooLarge(
                    fmt::format("a speed of a sweep is past the limit of {} characters", longest_speed_name));
            if (speed >= range.to) break;
        }
    }
    std::ranges::sort(speeds);
    speeds.erase(std::unique(speeds.begin(), speeds.end()), speeds.end());
    return speeds;
}

}  // namespace stretchproof
