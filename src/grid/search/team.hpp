// Brings the ranks under mpirun to the same search. Rank 0 runs the command, and calls the others to each game that is
// worth sharing. They know nothing of the command but that game.
#pragma once

#include <string>
#include <vector>

#include "base/mail.hpp"
#include "grid/search/tables.hpp"
#include "stretchproof/ranks.hpp"

namespace stretchproof {

class RankLink;

/// The ranks of one call into the library.
class Team {
  public:
    /// `ranks` may be null. On rank 0 this returns at once. On the others it helps until rank 0's Team ends, and
    /// throws InputError if `call` is not the same there.
    Team(Ranks* ranks, const std::string& call, const Limits& limits);
    ~Team();
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;

    /// Whether this is rank 0 or a process alone, which has the work still to do.
    bool leads() const { return leads_; }
    /// Null for a process alone.
    Mail* mail() const;

  private:
    RankLink* link_ = nullptr;
    bool leads_ = true;
};

/// What rank 0 sends with Mail::call_all().
std::string search_task(const Game& game, JobOrder order, const std::vector<int>& opening);
/// What the others do with it. One that lacks the memory takes no part.
void help_search(const std::string& task, Mail& mail, Limits limits);

}  // namespace stretchproof
