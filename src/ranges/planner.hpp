// Chooses the next speed to visit, among those of a range where the two sides of the curve do not meet yet.
#pragma once

#include <optional>
#include <random>
#include <set>

#include "ranges/curve.hpp"
#include "ranges/visit.hpp"

namespace stretchproof {

class Planner {
  public:
    /// Nothing if all pieces are exact. The pieces are those of the curve on the range.
    std::optional<Visit> next(const Curve& curve, const std::vector<Curve::Piece>& pieces);

  private:
    std::multiset<double> visited_;                // one that is still open has failed, or is being searched
    std::mt19937 random_{std::random_device()()};  // a resumed run should try other speeds
};

}  // namespace stretchproof
