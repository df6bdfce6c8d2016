// Shares one long call among the processes that mpirun started. Every process joins, and then makes the same call with
// the same arguments and this object in its options. Only the leader writes files and gets the result.
#pragma once

#include <memory>

namespace stretchproof {

class RankLink;

/// A process can join once, and the object serves one call, from the thread that joined.
class Ranks {
  public:
    /// Null unless a launcher started this process. Throws InputError if it started several copies that cannot share
    /// the work: Open MPI is not available, or the launcher is not that of this Open MPI.
    static std::unique_ptr<Ranks> join();
    /// The same, but copies that another launcher started are taken to have work of their own.
    static std::unique_ptr<Ranks> join_if_reached();
    /// The leader dismisses the ranks that still wait, so that an error there leaves none hanging.
    virtual ~Ranks() = default;
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;

    int count() const { return count_; }
    bool leads() const { return rank_ == 0; }

  private:
    friend class RankLink;
    Ranks() = default;

    int rank_ = 0, count_ = 1;
};

}  // namespace stretchproof
