// Chooses the next speed to search, among those of a range where the two sides of the curve do not meet yet.
#pragma once

#include <optional>
#include <random>
#include <set>

#include "ranges/curve.hpp"
#include "ranges/speed_task.hpp"

namespace stretchproof {

class Planner {
  public:
    explicit Planner(std::uint64_t seed) : random_(seed) {}

    /// Nothing if all pieces are exact. The pieces are those of the curve on the range.
    std::optional<SpeedTask> next(const Curve& curve, const std::vector<Curve::Piece>& pieces);

  private:
    std::multiset<double> searched_;  // one that is still open has failed, or is being searched
    std::mt19937_64 random_;
};

}  // namespace stretchproof
