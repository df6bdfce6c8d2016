#include "grid/search/solver.hpp"

#include <stdexcept>

#include "base/parallel.hpp"
#include "grid/search/extract.hpp"
#include "grid/search/forgetting.hpp"
#include "grid/search/replies.hpp"
#include "grid/search/worker.hpp"

namespace stretchproof {
namespace {

// After this many, the search is most likely learning the same memos again and again.
constexpr int most_forgettings = 1000;

}  // namespace

// In a game with cycles, the algorithm's memos are known to be closed only if all of a round's are there.
Solver::Solver(const Game& game, const Budget& budget, JobOrder order, const Kernels& kernels)
    : tables_(game, kernels, budget), spare_prover_(game.rescales) {
    for (int i = 0; i < budget.threads(); ++i)
        workers_.push_back(std::make_unique<Worker>(tables_, order, i, budget.threads()));
    // Forgetting needs two blocks to move memos through, and the workers look at the memory only now and then.
    const std::uint64_t margin = budget.memory() / 32 + (std::uint64_t{8U + budget.threads()} << 18);
    tables_.high_water = budget.memory() > margin ? budget.memory() - margin : 0;
}

Solver::~Solver() = default;

std::uint64_t Solver::positions() const {
    std::uint64_t total = 0;
    for (const auto& worker : workers_) total += worker->positions();
    return total;
}

void Solver::set_peers(Peers* peers) {
    if (peers != nullptr) peers->attach(tables_);
    for (const auto& worker : workers_) worker->set_peers(peers);
}

Winner Solver::solve(const Budget& budget) {
    for (;;) {
        try {
            solve_root(budget);
            const Winner winner = tables_.learned[root_].winner();
            // The adversary's memos rest on no assumption.
            if (winner == Winner::adversary || settle_assumptions(budget)) return winner;
            keep_side(Winner::adversary);
            tables_.assumptions.start_round();
        } catch (const Crowded&) {
            make_room();
        }
    }
}

void Solver::keep_side(Winner winner) {
    tables_.learned.keep_only([&](const Memo& memo) { return memo.winner() == winner; });
    for (const auto& worker : workers_) worker->drop_arena();
}

/// If forgetting cannot help, the search goes on until its budget ends it.
void Solver::make_room() {
    do {
        const bool helped = forget(tables_, spare_prover_);
        for (const auto& worker : workers_) worker->drop_arena();
        may_have_gaps_ = may_have_gaps_ || (helped && !spare_prover_);
        if (!helped || ++times_forgotten_ == most_forgettings) tables_.high_water = 0;
    } while (tables_.is_crowded());
}

std::optional<Certificate> Solver::certificate(const Number& ratio, const Budget& budget) {
    spare_prover_ = true;
    for (;;) {
        if (resident_bytes() > budget.memory() / 2) {
            // Room for the certificate. This moves the root's memo, which solving finds again.
            keep_side(tables_.prover());
            if (solve(budget) != tables_.prover()) return std::nullopt;
        }
        if (std::optional<Certificate> proof =
                extract(tables_, root_, workers_[root_worker_]->opening_wins(), ratio, budget))
            return proof;
        if (!std::exchange(may_have_gaps_, false) || tables_.game.rescales)
            throw std::logic_error("a memo that the proof needs is missing");
        drop_unfounded(tables_, budget);
        if (solve(budget) != tables_.prover()) return std::nullopt;
    }
}

void Solver::solve_root(const Budget& budget) {
    std::atomic<bool> halt = false;
    run_workers(static_cast<int>(workers_.size()), [&](int worker) {
        try {
            const MemoId memo = workers_[worker]->solve({}, {}, budget, halt, opening_);
            if (memo != 0 && !halt.exchange(true)) std::tie(root_, root_worker_) = std::pair(memo, worker);
        } catch (...) {
            halt = true;
            throw;
        }
    });
}

bool Solver::settle_assumptions(const Budget& budget) {
    const std::atomic<bool> never = false;
    std::vector<Assumption*> used;
    std::vector<MemoId> memos;
    try {
        for (std::size_t done = 0;; done = used.size()) {
            for (Assumption* assumption : tables_.assumptions.take_newly_used()) used.push_back(assumption);
            if (used.size() == done) break;
            memos.resize(used.size());
            parallel_for(static_cast<int>(workers_.size()), used.size() - done, [&](std::size_t i, int worker) {
                const Assumption& assumption = *used[done + i];
                const Position at = tables_.game.position(tables_.index.levels(assumption.levels_id));
                memos[done + i] = workers_[worker]->solve(at, assumption.steps, budget, never);
            });
        }
    } catch (...) {
        tables_.assumptions.put_back(used);
        throw;
    }

    bool all_held = true;
    Exclusions grown(tables_.game);
    for (std::size_t i = 0; i < used.size(); ++i) {
        const Memo& memo = tables_.learned[memos[i]];
        used[i]->refuted = memo.winner() == Winner::adversary;
        grown.clear();
        for (const Room room : used[i]->rooms) grown.add(room);
        if (!used[i]->refuted && std::ranges::all_of(memo.rooms(), [&](Room room) { return grown.covers(room); }))
            continue;
        all_held = false;
        for (const Room room : memo.rooms()) grown.add(room);
        used[i]->rooms.assign(grown.rooms().begin(), grown.rooms().end());
    }
    return all_held;
}

}  // namespace stretchproof
