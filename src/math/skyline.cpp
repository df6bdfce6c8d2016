#include "math/skyline.hpp"

#include <algorithm>
#include "math/interval.hpp"

namespace stretchproof {

int Skyline::compare(int a, int b, const Algebraic& speed) const {
    if (a == none || b == none) return (b == none) - (a == none);
    return sign_ * speed.sign_of((formulas_[a] - formulas_[b]).sign_polynomial());
}

Skyline::Owners::iterator Skyline::split_at(const Algebraic& speed) {
    const Algebraic& inside = std::max(speed, owners_.begin()->first);
    return owners_.emplace(inside, at(inside)->second).first;
}

int Skyline::add(const RationalFunction& formula, const Algebraic& from, const std::optional<Algebraic>& to) {
    const int added = static_cast<int>(formulas_.size());
    formulas_.push_back(formula);
    const auto first = split_at(from), last = to ? split_at(*to) : owners_.end();
    const auto span_of = [&](Owners::iterator entry) {
        const auto next = std::next(entry);
        return next == owners_.end() ? Interval::from_on(entry->first) : Interval{entry->first, next->first};
    };
    for (auto entry = first; entry != last;) {
        const auto next = std::next(entry);
        const int owner = entry->second;
        const Polynomial difference = owner == none ? 1 : (formula - formulas_[owner]).numerator();
        for (const Algebraic& cut : span_of(entry).roots(difference)) owners_.emplace(cut, owner);
        for (; entry != next; ++entry) {
            if (compare(added, owner, span_of(entry).sample()) >= 0) entry->second = added;
        }
    }
    for (auto entry = std::next(owners_.begin()); entry != owners_.end();)
        entry = entry->second == std::prev(entry)->second ? owners_.erase(entry) : std::next(entry);
    return added;
}

}  // namespace stretchproof
