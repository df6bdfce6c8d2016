// The search, as one thread runs it (docs/method/search.md).
//
// It is a depth-first minimax. The adversary wins a position if some job is refuted, which means that it loses on every
// machine. The algorithm wins if every job is answered by some machine. Before going deeper, the worker asks the safe
// table and the memos; after deciding a position, it adds a memo.
//
// worker.cpp decides a position, worker_jobs.cpp tries one job in it, and opening.cpp plays the jobs that are fixed.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "grid/game/history.hpp"
#include "grid/search/memo_rooms.hpp"
#include "grid/search/moves.hpp"
#include "grid/search/peers.hpp"

namespace stretchproof {

/// All threads start at the same position and keep apart by putting off what another is inside of. They exchange
/// nothing but memos, each of which is true by itself, so the winner does not depend on how they interleave.
class Worker {
  public:
    /// It is one of `threads`. Number 0 must run on the thread that may use the mail of its peers.
    Worker(Tables& tables, JobOrder order, int number, int threads);

    /// Hands the former peers what it has not yet. Null for none.
    void set_peers(Peers* peers);

    /// Solves the position that `steps` led to. Returns 0 if `halt` was set first; throws Stopped and Crowded.
    /// With an `opening`, the adversary must send those jobs next; if it then loses, the memo is that of a position
    /// further on, since it might have won at `at` with other jobs.
    MemoId solve(const Position& at, const std::vector<int>& steps, const Budget& budget, const std::atomic<bool>& halt,
                 std::span<const int> opening = {});
    /// Call it after Learned::keep_only.
    void drop_arena() { arena_ = {}; }
    std::uint64_t positions() const { return positions_; }
    /// The memos that send the jobs of the last opening. They are in no list, where others might replace them.
    const OpeningWins& opening_wins() const { return opening_wins_; }

  private:
    /// For the algorithm: a job or a machine is answered if it wins with it, and refuted if it loses. `busy` is
    /// undecided because another thread is searching there.
    enum class Outcome : std::uint8_t { answered, refuted, undecided, busy };

    /// What is known of one job on one machine.
    struct Trial {
        std::array<Learned::Head, 2> seen;  // the lists of its landings, when they were last tried
        MemoId memo;                        // if it is refuted: the adversary's memo, or 0 for a danger
        int level;                          // of that danger
    };
    struct OpenJob {
        int job = 0;
        std::uint32_t index = 0;  // in Moves::jobs()
        MachineSet undecided = 0;
        /// The machines that will be left undecided, or fewer if the job has not been looked up yet. Past the number of
        /// machines once the job is answered.
        int rank = 0;
        int answer = -1;  // the machine
        bool looked_up = false, refuted_by_search = false;
    };
    /// The state of one position on the stack. Frames are reused, so the search allocates almost nothing.
    struct Frame {
        explicit Frame(const Tables& tables) : moves(tables), exclusions(tables.game) {}
        Position at;
        LevelsId levels_id = 0;
        int steps = 0;                       // of the history that led here
        std::uint64_t positions_before = 0;  // that the worker had searched when it came here
        std::uint64_t patience_ends = 0;     // at this count of positions; 0 unless it works ahead of a job put off
        bool joins = false;                  // it no longer turns to other jobs
        MemoId seen = 0;                     // the newest memo for these loads that has been tried
        Moves moves;
        Exclusions exclusions;
        std::vector<OpenJob> open;  // by index
        std::vector<Trial> trials;  // by index and machine
        std::vector<OpenJob*> turn, put_off;
        std::vector<Room> fresh, best;
    };
    struct Halted {};
    struct Overtaken {
        std::size_t depth;
        MemoId memo;  // 0: start that position again, and join the other thread
    };

    MemoId play_opening(const Position& at, std::span<const int> jobs);

    MemoId expand(const Position& at, LevelsId levels_id);
    bool alone() const { return threads_ == 1 && peers_ == nullptr; }
    void look_around();
    MemoId decide(Frame& frame);
    std::size_t open_jobs(Frame& frame);
    int rank_of(MachineSet undecided) const;
    void order_turn(Frame& frame) const;
    MemoId search_jobs(Frame& frame, std::span<OpenJob* const> jobs, bool unless_busy);
    void answer_impossible_jobs(Frame& frame, std::size_t first);
    MemoId follow_doubling(Frame& frame);
    MemoId memo_from_elsewhere(Frame& frame);
    void collect_needs(Frame& frame, const OpenJob& won);
    MemoId learn_adversary_win(Frame& frame, const OpenJob& won);
    MemoId learn(const Frame& frame, Winner winner, Rooms rooms, int job);

    Trial& trial_of(Frame& frame, const OpenJob& open, int machine) const {
        return frame.trials[open.index * game_.machines() + machine];
    }
    int next_machine(const Frame& frame, int job, MachineSet among) const;
    int machine_to_search(const Frame& frame, const OpenJob& open, MachineSet among);
    Outcome look_up(Frame& frame, OpenJob& open);
    bool is_known_answer(Frame& frame, const OpenJob& open, int machine);
    bool is_known_loss(Frame& frame, const OpenJob& open, int machine);
    bool is_in_time(Frame& frame, const OpenJob& open, int machine);
    int landings_to_answer(const Frame& frame, const OpenJob& open, int machine) const;
    bool rules_out(Frame& frame, int job, const Memo& memo);
    bool allows(int job, const Memo& memo);
    void take_answer(Frame& frame, OpenJob& open, int machine, const std::vector<Room>& rooms);
    Outcome search_job(Frame& frame, OpenJob& open, bool unless_busy);
    Outcome search_machine(Frame& frame, const OpenJob& open, int machine, bool unless_busy);

    Tables& tables_;
    const Game& game_;
    JobOrder order_;
    int number_, threads_;
    Peers* peers_ = nullptr;
    std::string unsent_;          // memos, for the peers
    std::vector<LevelsId> path_;  // the stack, for the peers
    const Budget* budget_ = nullptr;
    const std::atomic<bool>* halt_ = nullptr;
    History history_;
    Needs needs_;
    Learned::Arena arena_;
    std::vector<std::unique_ptr<Frame>> frames_;
    std::size_t depth_ = 0;
    OpeningWins opening_wins_;
    std::vector<Word> scratch_;
    std::uint64_t positions_ = 0;
};

}  // namespace stretchproof
