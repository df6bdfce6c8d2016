// Spreads tasks over the ranks that mpirun started. Open MPI is loaded only then, so no other run pays for it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/mail.hpp"
#include "stretchproof/ranks.hpp"

namespace stretchproof {

/// The library's side of Ranks. Tasks and results are texts that are never empty. Every other rank sends rank 0 its
/// last result, or an empty text at first, and gets its next task in return, or an empty text if there is none.
class RankLink final : public Ranks, public Mail {
  public:
    using Work = std::function<std::string(const std::string& task)>;
    using Done = std::function<void(const std::string& result)>;

    RankLink();
    ~RankLink() override;
    /// Every Ranks is one. Throws InputError if it has served a call already.
    static RankLink& of(Ranks& ranks);

    /// For rank 0: hands out a task whenever a rank becomes free, until `next` gives an empty text or the budget is
    /// spent. It works too, on a second thread. `next` and `done` run on the calling thread.
    void lead(const std::function<std::string()>& next, const Work& work, const Done& done, const Budget& budget);
    /// For the other ranks: works until dismissed.
    void serve(const Work& work);
    /// Dismisses the ranks that still wait and leaves MPI, so that they can end while rank 0 goes on alone.
    void leave();

    int own_rank() const override { return rank_; }
    int rank_count() const override { return count_; }
    void call_all(const std::string& task, const Budget& budget) override;
    void post(std::string text) override;
    std::optional<Letter> fetch() override;
    void abandon() override { abandoned_ = true; }

  private:
    class Mpi;

    std::unique_ptr<Mpi> mpi_;  // null after leave()
    int serving_ = 0;
    std::vector<int> free_;  // ranks that have asked for a task, and wait for it
    bool abandoned_ = false;
};

}  // namespace stretchproof
