// Finds the memos that a memo rests on.
//
// They are not stored. The search used some, and a memo leaves its list only for one that implies it, so the lists
// have replies unless some were forgotten, or have yet to come from another rank. Looking them up afresh also finds the
// latest and most general ones, which makes a smaller proof.
#pragma once

#include <functional>
#include <vector>

#include "grid/search/moves.hpp"

namespace stretchproof {

class ReplyFinder {
  public:
    /// Says which memos are in the proof anyway. Those are preferred.
    using Taken = std::function<bool(MemoId)>;

    ReplyFinder(const Tables& tables, const OpeningWins& opening, Taken taken)
        : tables_(tables), game_(tables.game), opening_(opening), taken_(std::move(taken)), moves_(tables) {}

    /// For a memo of Tables::prover(). Returns whether every move has its replies.
    bool find(const Memo& memo);
    /// Of the last find(). An adversary's memo has one for each machine, which is 0 where the game ends. An
    /// algorithm's lists only those that are not taken yet.
    const std::vector<MemoId>& replies() const { return replies_; }

  private:
    bool find_for_adversary(const Memo& memo);
    bool find_for_algorithm(const Memo& memo);
    int best_answer(std::size_t index, int machine_below);
    bool answer(std::size_t index, int machine, int landings, std::array<MemoId, 2>& found) const;
    bool rules_out(Room room) const;
    bool rules_out(Room room, int job) const;
    bool provides(Room room, int job) const;
    template <class Holds>
    MemoId best_memo(LevelsId levels_id, const Holds& holds) const;

    const Tables& tables_;
    const Game& game_;
    const OpeningWins& opening_;
    Taken taken_;
    Moves moves_;
    Position at_;
    Rooms rooms_;
    std::vector<MemoId> replies_;
};

/// Drops the prover's memos that lack a reply, and so also those that rest on them. Not in a game that rescales.
void drop_unfounded(Tables& tables, const Budget& budget);

}  // namespace stretchproof
