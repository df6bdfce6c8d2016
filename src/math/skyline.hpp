// The highest, or the lowest, of many formulas in s that each hold on an interval. All crossings are exact.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "math/algebraic.hpp"
#include "math/rational_function.hpp"

namespace stretchproof {

class Skyline {
  public:
    enum class Best { highest, lowest };
    static constexpr int none = -1;

    /// It reaches from `from` to infinity, and has no formula yet.
    Skyline(Best best, const Algebraic& from) : sign_(best == Best::highest ? 1 : -1), owners_{{from, none}} {}

    /// Lets a formula take over wherever it is at least as good. It must have no pole from `from` to `to`; without `to`
    /// it holds for all larger speeds. Returns its index, which counts the formulas added.
    int add(const RationalFunction& formula, const Algebraic& from, const std::optional<Algebraic>& to);

    /// The index of the best formula, or `none`, from each key up to the next. Neighbours differ.
    using Owners = std::map<Algebraic, int>;
    const Owners& owners() const { return owners_; }
    /// The entry that holds just above this speed.
    Owners::const_iterator at(const Algebraic& speed) const { return std::prev(owners_.upper_bound(speed)); }
    /// The sign of how much better formula a is than formula b, at a speed where both hold.
    int compare(int a, int b, const Algebraic& speed) const;

  private:
    Owners::iterator split_at(const Algebraic& speed);

    int sign_;
    Owners owners_;
    std::vector<RationalFunction> formulas_;
};

}  // namespace stretchproof
