#include "exact/interval.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stretchproof {

Interval Interval::below(const Algebraic& cut, bool with_cut) const {
    const std::strong_ordering order = cut <=> to;
    return std::is_gt(order) ? *this : Interval{from, cut, from_open, !with_cut || (std::is_eq(order) && to_open)};
}

Interval Interval::above(const Algebraic& cut, bool with_cut) const {
    const std::strong_ordering order = cut <=> from;
    return std::is_lt(order) ? *this : Interval{cut, to, !with_cut || (std::is_eq(order) && from_open), to_open};
}

Signs Interval::signs(const Polynomial& polynomial) const {
    Signs found = signs_inside(polynomial, from, to);
    const auto note = [&](int sign) { (sign < 0 ? found.negative : sign > 0 ? found.positive : found.zero) = true; };
    if (!from_open) note(from.sign_of(polynomial));
    if (!to_open) note(to.sign_of(polynomial));
    return found;
}

std::string Interval::str() const {
    if (is_point()) return from.str();
    return fmt::format("{}{}, {}{}", from_open ? '(' : '[', from.str(), to.str(), to_open ? ')' : ']');
}

Json Interval::to_json() const {
    return Json::object(
        {{"from", from.to_json()}, {"to", to.to_json()}, {"from_open", from_open}, {"to_open", to_open}});
}

Interval Interval::from_json(const Json& object) {
    const auto flag = [&](std::string_view key) { return object.find(key) != nullptr && object.at(key).boolean(); };
    return {Algebraic::from_json(object.at("from")), Algebraic::from_json(object.at("to")), flag("from_open"),
            flag("to_open")};
}

void IntervalSet::add(const Interval& interval) {
    std::vector<Interval> all = gaps_in(interval);
    all.insert(all.end(), parts_.begin(), parts_.end());
    std::ranges::sort(all, [](const Interval& a, const Interval& b) {
        const std::strong_ordering order = a.from <=> b.from;
        return std::is_neq(order) ? std::is_lt(order) : !a.from_open && b.from_open;
    });
    parts_.clear();
    for (const Interval& part : all) {
        if (parts_.empty() || parts_.back().to != part.from || (parts_.back().to_open && part.from_open)) {
            parts_.push_back(part);
        } else {
            parts_.back().to = part.to;
            parts_.back().to_open = part.to_open;
        }
    }
}

std::vector<Interval> IntervalSet::gaps_in(const Interval& interval) const {
    std::vector<Interval> gaps;
    Interval rest = interval;
    for (const Interval& part : parts_) {
        if (const Interval gap = rest.below(part.from, part.from_open); !gap.empty()) gaps.push_back(gap);
        rest = rest.above(part.to, part.to_open);
        if (rest.empty()) break;
    }
    if (!rest.empty()) gaps.push_back(rest);
    return gaps;
}

}  // namespace stretchproof
