// The optimal ratio on a range of speeds. It starts from the certificates that a folder has for the range, searches
// speeds at which the two sides of the curve differ, and saves each gain at once.
#pragma once

#include "ranges/planner.hpp"
#include "ranges/range_folder.hpp"

namespace stretchproof {

class RangeSearch {
  public:
    /// Throws InputError and Stopped.
    RangeSearch(SpeedSpan span, RangeFolder& folder, ArcBook& book, CheckProgress on_checking);

    /// Searches until all pieces are exact or the budget is spent. `on_progress` is called first, and after each task.
    void run(const Driver<SpeedTask>& driver, std::uint64_t seed, const std::function<void()>& on_progress);

    const std::vector<Curve::Piece>& pieces() const { return pieces_; }
    bool is_exact() const { return std::ranges::all_of(pieces_, &Curve::Piece::exact); }

  private:
    void record(const std::vector<ArcPtr>& arcs);

    SpeedSpan span_;
    RangeFolder& folder_;
    CheckProgress on_checking_;
    std::vector<ArcPtr> trivial_;
    Curve curve_;
    std::vector<Curve::Piece> pieces_;
};

}  // namespace stretchproof
