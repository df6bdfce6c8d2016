// All job lists that go the same way as a given one: through the same rules, and into the same packing. Their sizes
// form a polyhedron, so a linear program finds the worst of them, and tells at which speeds they exist.
#pragma once

#include <vector>

#include "certify/reached.hpp"
#include "math/narrowing_interval.hpp"

namespace stretchproof::certifier {

class ListShape {
  public:
    ListShape(const RuleSystem& system, PackedList list, const Budget& budget);

    /// The least upper bound on the ratio that the last job reaches. Narrows `interval` to the speeds at which lists of
    /// this shape come arbitrarily close to it. The last job must find a rule.
    Quantity supremum(NarrowingInterval& interval) const;
    /// A list that reaches the supremum if one does, or else comes within `gap` of it.
    PackedList nearly_worst(const Rational& gap) const;
    /// The limit of the worst lists, without the jobs that have vanished. It may have another shape.
    PackedList limit() const;
    /// The ratio that the last job of a list of this shape reaches.
    Number ratio_of(const PackedList& list) const;
    /// Narrows `interval` to speeds at which a list of this shape fails, and returns one. The given list must fail.
    PackedList failing(const Goal& goal, NarrowingInterval& interval) const;

  private:
    using Values = std::vector<Quantity>;  // the jobs in units of the optimum, then the unit in which guards measure

    std::vector<Inequality> rows_with(const Goal& goal) const;
    Values best_vertex(const std::vector<Inequality>& rows, const Values& objective) const;
    std::optional<Values> inside(std::vector<Inequality> rows) const;
    PackedList list_of(const Values& values) const;

    const RuleSystem& system_;
    PackedList list_;
    const Budget& budget_;
    std::vector<Inequality> rows_;
    Values ratio_;  // of the last job's machine, as a linear function; empty if that job finds no rule
};

}  // namespace stretchproof::certifier
