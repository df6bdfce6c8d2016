// What was found at one speed holds for as long as none of its conditions fails. This is the interval around that speed
// on which the conditions so far are all true. Its ends are exact roots.
#pragma once

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "math/quantity.hpp"

namespace stretchproof {

class NarrowingInterval {
  public:
    /// `speed` lies in `speeds`.
    NarrowingInterval(Interval speeds, Number speed) : speeds_(std::move(speeds)), speed_(std::move(speed)) {}

    /// For a formula, whose interval is closed: it stops short of a pole, and goes on past a zero at which the sign
    /// does not change. False if `value` is negative or undefined at the speed itself. `columns` are the ones it
    /// depends on.
    bool require(const RationalFunction& value, const std::vector<int>& columns = {});

    // For a case analysis, which starts anew at every pole and every zero. These must hold at the speed itself.
    void require_finite(const Quantity& value);
    void require_positive(const Quantity& value, bool or_zero);

    const Interval& speeds() const { return speeds_; }
    const Algebraic& from() const { return speeds_.from; }
    std::optional<Algebraic> to() const { return speeds_.endless ? std::nullopt : std::optional(speeds_.to); }
    /// The columns of the condition that ends the interval on one side.
    const std::vector<int>& blamed(bool above) const { return above ? blamed_above_ : blamed_below_; }

  private:
    enum class Test { pole, not_negative, up_to_zero, positive };
    /// False if the polynomial has had this test, up to a positive factor.
    bool is_new(const Polynomial& polynomial, Test test);
    void keep_sign(const Polynomial& polynomial, bool or_zero);
    void end_at(const Algebraic& end, bool above, bool closed, const std::vector<int>& columns = {});

    Interval speeds_;
    Number speed_;
    std::set<std::pair<std::vector<Rational>, Test>> known_;
    std::vector<int> blamed_below_, blamed_above_;
};

}  // namespace stretchproof
