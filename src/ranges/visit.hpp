// A visit searches one speed of a range, starting from the arcs around it, and returns the arcs that it has gained.
// Visits are the unit of work for threads and for MPI ranks alike; for ranks they travel as text.
#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <vector>

#include "ranges/arc.hpp"

namespace stretchproof {

struct Visit {
    Rational speed;
    std::int64_t effort = 0;
    double low = 0, high = 0;  ///< about what the curve has at this speed
    std::vector<ArcPtr> near{};

    std::string text() const;
    static Visit from_text(const std::string& text, const Budget& budget);
};

std::string arcs_text(const std::vector<ArcPtr>& arcs);
/// Each is checked again. Throws Stopped.
std::vector<ArcPtr> arcs_from_text(const std::string& text, const Budget& budget);

/// The best trees and lessons of recent visits that did not close. Their gains may be too small to be worth a file, but
/// later visits go on from them. Threads may share one.
class OpenBrackets {
  public:
    void keep(const SpeedBracket& bracket);
    /// The few that are nearest to this speed.
    std::vector<SpeedBracket> near(const Rational& speed) const;

  private:
    mutable std::mutex mutex_;
    std::vector<SpeedBracket> brackets_;
};

/// When the budget ends, it returns nothing.
std::vector<ArcPtr> search_speed(const Visit& visit, std::span<gridless::Solver> solvers, OpenBrackets& open_brackets,
                                 const Budget& budget);

}  // namespace stretchproof
