#include "math/interval.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stretchproof {
namespace {

/// The upper end. In place of infinity, a number beyond the lower end and all roots of the polynomial.
Algebraic finite_end(const Interval& interval, const Polynomial& polynomial) {
    if (!interval.endless) return interval.to;
    return interval.from.polynomial().root_bound() + (polynomial.degree() > 0 ? polynomial.root_bound() : 0) + 1;
}

}  // namespace

Interval Interval::below(const Algebraic& cut, bool with_cut) const {
    const std::strong_ordering order = endless ? std::strong_ordering::less : cut <=> to;
    return std::is_gt(order) ? *this : Interval{from, cut, from_open, !with_cut || (std::is_eq(order) && to_open)};
}

Interval Interval::above(const Algebraic& cut, bool with_cut) const {
    const std::strong_ordering order = cut <=> from;
    if (std::is_lt(order)) return *this;
    return {cut, to, !with_cut || (std::is_eq(order) && from_open), to_open, endless};
}

Interval Interval::within(const Interval& other) const {
    const Interval rest = above(other.from, !other.from_open);
    return other.endless ? rest : rest.below(other.to, !other.to_open);
}

Algebraic Interval::sample() const {
    return is_point() ? from : Algebraic(rational_between(from, finite_end(*this, {})));
}

std::vector<Algebraic> Interval::roots(const Polynomial& polynomial) const {
    return Algebraic::roots(polynomial, from, finite_end(*this, polynomial));
}

Signs Interval::signs(const Polynomial& polynomial) const {
    Signs found = signs_inside(polynomial, from, finite_end(*this, polynomial));
    const auto note = [&](int sign) { (sign < 0 ? found.negative : sign > 0 ? found.positive : found.zero) = true; };
    if (!from_open) note(from.sign_of(polynomial));
    if (!to_open) note(to.sign_of(polynomial));
    return found;
}

std::string Interval::str() const {
    if (is_point()) return from.str();
    return fmt::format("{}{}, {}{}", from_open ? '(' : '[', from.str(), endless ? "inf" : to.str(),
                       to_open ? ')' : ']');
}

Json Interval::to_json() const {
    return Json::object({{"from", from.to_json()},
                         {"to", endless ? Json() : to.to_json()},
                         {"from_open", from_open},
                         {"to_open", to_open}});
}

Interval Interval::from_json(const Json& object) {
    const auto flag = [&](std::string_view key) { return object.find(key) != nullptr && object.at(key).boolean(); };
    const Algebraic from = Algebraic::from_json(object.at("from"));
    const bool endless = object.at("to").is_null();
    return {from, endless ? from : Algebraic::from_json(object.at("to")), flag("from_open"), flag("to_open") || endless,
            endless};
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
            parts_.back().endless = part.endless;
        }
    }
}

std::vector<Interval> IntervalSet::gaps_in(const Interval& interval) const {
    std::vector<Interval> gaps;
    Interval rest = interval;
    for (const Interval& part : parts_) {
        if (const Interval gap = rest.below(part.from, part.from_open); !gap.empty()) gaps.push_back(gap);
        if (part.endless) return gaps;
        rest = rest.above(part.to, part.to_open);
        if (rest.empty()) break;
    }
    if (!rest.empty()) gaps.push_back(rest);
    return gaps;
}

}  // namespace stretchproof
