// A formula holds for the speeds at which none of its conditions fails. This finds the largest interval around one
// speed on which some functions of the speed are all defined and not negative.
#pragma once

#include <optional>
#include <vector>

#include "math/algebraic.hpp"
#include "math/rational_function.hpp"

namespace stretchproof {

class NarrowingInterval {
  public:
    NarrowingInterval(const Number& speed, const Rational& least) : speed_(speed), from_(least) {}

    /// False if `value` is negative or undefined at the speed itself. `columns` are the ones it depends on.
    bool require(const RationalFunction& value, const std::vector<int>& columns);

    const Algebraic& from() const { return from_; }
    const std::optional<Algebraic>& to() const { return to_; }
    /// The columns of the condition that ends the interval on one side.
    const std::vector<int>& blamed(bool above) const { return above ? blamed_above_ : blamed_below_; }

  private:
    void exclude_beyond(const Algebraic& end, bool above, const std::vector<int>& columns);

    Algebraic speed_, from_;
    std::optional<Algebraic> to_;
    std::vector<Polynomial> denominators_;
    std::vector<int> blamed_below_, blamed_above_;
};

}  // namespace stretchproof
