// The folder of an exact range: a file in lower/ for each lower arc, and one book in upper/ for all upper arcs.
//
// Its certificates are all the state there is. A claim that a run has not checked stays where it is. One that has
// passed is removed only when others are at least as good at every speed, or when it has moved from another file into
// the book.
#pragma once

#include <map>
#include <set>

#include "ranges/arc_file.hpp"

namespace stretchproof {

class RangeFolder {
  public:
    /// Creates the folder, or reads what its files claim. Throws InputError and Stopped.
    RangeFolder(std::filesystem::path path, ArcBook& book, const Budget& budget);

    /// Checks the claims that meet these speeds, and returns the arcs that are new. Throws Stopped.
    std::vector<ArcPtr> check(const SpeedSpan& speeds, const CheckProgress& progress);
    /// Saves these arcs, and then removes all other arcs that it has saved or returned. Throws InputError.
    void keep(const std::vector<ArcPtr>& arcs);

    /// The file of an arc that is kept, relative to the folder.
    const std::string& name_of(const ArcPtr& arc) const {
        return arc->side == Side::upper ? files_.back().name : names_.at(arc);
    }
    /// How many claims earlier runs had left, less those that failed.
    std::size_t resumed() const { return resumed_; }
    /// For each file that is not valid, a sentence that says why. No such file is lost.
    const std::vector<std::string>& notes() const { return notes_; }

  private:
    ArcFile read_book(const std::string& name, const Budget& budget) const;
    void note_faults();
    void keep_lower(const ArcPtr& arc);
    void keep_upper(const std::vector<ArcPtr>& arcs);

    std::filesystem::path path_;
    ArcBook& book_;
    const Budget& budget_;
    std::vector<ArcFile> files_;  // the book is the last, so that its arcs win ties
    std::map<ArcPtr, std::string> names_;
    std::set<std::string> noted_;
    std::size_t resumed_ = 0;
    std::vector<std::string> notes_;
};

}  // namespace stretchproof
