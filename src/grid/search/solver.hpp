// Finds out who wins one game.
//
// The solver owns the shared tables and starts a Worker on each thread. The first to solve the empty schedule stops the
// others. When memory runs short, all stop, some memos are forgotten, and they start again from the empty schedule;
// what they had solved on the way down is still known. A game with cycles takes several rounds; assumptions.hpp says
// why.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "grid/search/tables.hpp"
#include "stretchproof/certificate.hpp"

namespace stretchproof {

class Peers;
class Worker;

class Solver {
  public:
    /// Builds the tables. Throws TooLarge if they would not fit the budget's memory, and Stopped.
    Solver(const Game& game, const Budget& budget, JobOrder order = {}, const Kernels& kernels = chosen_kernels());
    ~Solver();

    /// Makes the adversary of a lower game start with these jobs, which come from opening_jobs().
    void set_opening(std::vector<int> jobs) { opening_ = std::move(jobs); }
    /// From now on the workers share their memos with these; with null, they hand over the last ones and stop that.
    void set_peers(Peers* peers);
    /// Says that memos have come from elsewhere, perhaps without those that they rest on.
    void expect_gaps() { may_have_gaps_ = true; }

    /// The winner from the empty schedule. Throws Stopped when `budget` ends; what was learned stays, so another call
    /// goes on from there.
    Winner solve(const Budget& budget);
    /// The last call, after Tables::prover() has won and without peers: its proof, which is not checked yet. What it
    /// needs and is no longer known is searched again. Nothing if that search is lost, which only untrue memos from a
    /// file can cause.
    std::optional<Certificate> certificate(const Number& ratio, const Budget& budget);

    Tables& tables() { return tables_; }
    const Tables& tables() const { return tables_; }
    std::uint64_t positions() const;
    int times_forgotten() const { return times_forgotten_; }

  private:
    void solve_root(const Budget& budget);
    /// Solves every assumption in use. Returns whether all of them held as they were.
    bool settle_assumptions(const Budget& budget);
    void make_room();
    void keep_side(Winner winner);

    Tables tables_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::vector<int> opening_;
    MemoId root_ = 0;
    int root_worker_ = 0;
    int times_forgotten_ = 0;
    bool may_have_gaps_ = false, spare_prover_;
};

}  // namespace stretchproof
