// The speeds around a sample at which a list of sign conditions stays true. What was found at one speed holds on that
// whole interval, and its ends are exact roots.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "math/quantity.hpp"

namespace stretchproof::certifier {

class Reach {
  public:
    /// Every condition must hold at `sample`, which lies in `speeds`.
    Reach(Interval speeds, Number sample) : speeds_(std::move(speeds)), sample_(std::move(sample)) {}

    const Interval& speeds() const { return speeds_; }
    /// The value has no pole.
    void require_finite(const Quantity& value);
    /// The value is finite and positive, or not negative.
    void require_positive(const Quantity& value, bool or_zero);

  private:
    void keep_sign(const Polynomial& polynomial, bool or_zero);

    Interval speeds_;
    Number sample_;
    std::set<std::pair<std::vector<Rational>, bool>> known_;
};

}  // namespace stretchproof::certifier
