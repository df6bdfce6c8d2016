// Intervals with algebraic ends, each open or closed: the sets of speeds on which a claim holds or fails.
#pragma once

#include <string>
#include <vector>

#include <optional>
#include "math/algebraic.hpp"
#include "stretchproof/formula.hpp"

namespace stretchproof {

struct Interval {
    Algebraic from, to;
    bool from_open = false, to_open = false;
    bool endless = false;  ///< there is no upper end; `to` then means nothing, and `to_open` is set

    static Interval point(const Algebraic& value) { return {value, value}; }
    static Interval from_on(const Algebraic& value) { return {value, value, false, true, true}; }
    /// Closed; without `to` it is endless.
    static Interval closed(const Algebraic& from, const std::optional<Algebraic>& to) {
        return to ? Interval{from, *to} : from_on(from);
    }
    /// From and to the public form.
    static Interval of(const SpeedInterval& speeds);
    SpeedInterval speeds() const;
    /// As of(), for a caller's input. Throws InputError unless it holds a speed, and none below 1.
    static Interval given(const SpeedInterval& speeds);

    bool empty() const { return !endless && (from_open || to_open ? from >= to : from > to); }
    bool is_point() const { return !from_open && !to_open && from == to; }
    /// The part below `cut`, with the cut itself or without it. It may be empty.
    Interval below(const Algebraic& cut, bool with_cut) const;
    Interval above(const Algebraic& cut, bool with_cut) const;
    Interval within(const Interval& other) const;
    /// The point itself, or else the simplest fraction inside.
    Algebraic sample() const;
    /// The roots strictly inside, in ascending order.
    std::vector<Algebraic> roots(const Polynomial& polynomial) const;
    /// The interval must not be empty.
    Signs signs(const Polynomial& polynomial) const;

    /// "[1, 3/2)", "[2, inf)", or "8/5" for a point.
    std::string str() const;
    /// {"from", "to", "from_open", "to_open"}; "to" is null if there is no upper end.
    Json to_json() const;
    /// The two flags may be missing, and are then false.
    static Interval from_json(const Json& object);
};

/// A union of intervals.
class IntervalSet {
  public:
    void add(const Interval& interval);
    /// What the set leaves of `interval`, in ascending order.
    std::vector<Interval> gaps_in(const Interval& interval) const;
    bool covers(const Interval& interval) const { return !parts_.empty() && gaps_in(interval).empty(); }
    /// Ascending; no two of them join up.
    const std::vector<Interval>& parts() const { return parts_; }

  private:
    std::vector<Interval> parts_;
};

}  // namespace stretchproof
