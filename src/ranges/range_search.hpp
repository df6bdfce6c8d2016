// The optimal ratio on a range of speeds, kept in a folder.
//
// The folder's certificates are all the state there is. Each is saved as soon as it is checked, in lower/ or upper/,
// and a later run starts from those that it finds there, whatever their range. A certificate is removed only once
// others are at least as good at every speed.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "base/ranks.hpp"
#include "ranges/planner.hpp"

namespace stretchproof {

class RangeSearch {
  public:
    using Progress = std::function<void(const RangeSearch&)>;

    /// Creates the folder, or reads and checks its certificates. Throws InputError and Stopped.
    RangeSearch(SpeedSpan span, std::filesystem::path folder, const Budget& budget, Progress on_progress = {});

    /// Searches on the budget's threads, until all pieces are exact or the budget is spent.
    void run();
    /// The same on rank 0, which alone sees the folder, with the help of the other ranks.
    void lead(RankLink& ranks);
    /// What those other ranks do meanwhile.
    static void serve(RankLink& ranks, const Budget& budget);

    const std::vector<Curve::Piece>& pieces() const { return pieces_; }
    /// The arc's file, relative to the folder.
    const std::string& name_of(const ArcPtr& arc) const { return names_.at(arc); }
    /// How many certificates an earlier run had left.
    std::size_t resumed() const { return resumed_; }
    /// For each file that could not be used, a sentence that says why. Those files stay as they are.
    const std::vector<std::string>& notes() const { return notes_; }

  private:
    void read_folder();
    /// Nothing if all pieces are exact.
    std::optional<Visit> next_visit() { return planner_.next(curve_, pieces_); }
    void record(const std::vector<ArcPtr>& arcs);
    std::string free_name(const Arc& arc) const;

    SpeedSpan span_;
    std::filesystem::path folder_;
    const Budget& budget_;
    Progress on_progress_;
    Curve curve_;
    Planner planner_;
    std::vector<Curve::Piece> pieces_;
    std::map<ArcPtr, std::string> names_;
    std::size_t resumed_ = 0;
    std::vector<std::string> notes_;
};

}  // namespace stretchproof
