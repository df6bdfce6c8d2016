// A table of the positions that need no search.
//
// Levels are safe if the algorithm wins from them knowing only how much volume is still to come, whatever the earlier
// jobs were. Cutting the search off there is sound, since more knowledge could only help the algorithm. A job only
// raises levels, so one pass from the fullest levels to the emptiest fills the table before the search starts.
#pragma once

#include <cstdlib>
#include <memory>
#include <vector>

#include "base/budget.hpp"
#include "grid/game/game.hpp"
#include "grid/game/kernels.hpp"
#include "grid/game/level_index.hpp"

namespace stretchproof {

/// One bit for each landing, stored by strips: the levels of one machine with the others fixed. The jobs that a machine
/// can take safely are then its strip shifted by its level, so all jobs are decided in a few word operations.
/// A game that rescales has no last job, and so no safe loads.
class SafeTable {
  public:
    using Strips = LevelIndex::StripNumbers;
    static double estimate_bytes(const Game& game);

    SafeTable(const Game& game, const LevelIndex& index, const Kernels& kernels, const Budget& budget);

    /// Whether the algorithm wins from the loads after this landing. Above Game::on_time, the landing itself may still
    /// be a danger.
    bool safe(LevelsId strip, int machine, int level) const {
        return bits_ && level <= game_.limits[machine] + 1 && (strip_start(strip)[level >> 6] >> (level & 63) & 1) != 0;
    }
    /// Lists, in ascending order, the jobs that may come and have no machine whose landings are all safe.
    void unsafe_jobs(const Position& at, const Strips& strips, std::vector<Word>& scratch,
                     std::vector<int>& jobs) const;
    int count_unsafe_jobs(const Position& at, std::vector<Word>& scratch) const;

  private:
    struct JobRange {
        int first = 0, end = 0;
    };

    /// A mask has a bit for each job, and is followed by space for a copy of itself.
    std::size_t mask_words() const { return std::size_t{2} * words_; }
    void tabulate_late_jobs(int machine);
    static int words_per_strip(const Game& game);
    const Word* strip_start(LevelsId strip) const { return bits_.get() + std::size_t{strip} * words_; }
    void set(LevelsId strip, int level) {
        bits_.get()[std::size_t{strip} * words_ + level / 64] |= Word{1} << level % 64;
    }
    /// Sets the bits of the unsafe jobs in `mask`, and returns how many words it uses.
    int mark_unsafe(const Position& at, const Strips& strips, Word* mask) const;
    Word answered_in_word(const Position& at, const Strips& strips) const;
    void decide(const Position& at, const Strips& strips, Word* mask);
    int first_plain_level(const Position& at, int machine) const;
    void fill_plain_strips(Position& at, int next, int machine, const Budget& budget);
    int top_level(const Position& at, int machine) const;
    void fill_others(int threads, const Budget& budget);
    void fill_from(Position& at, int machine, Word* mask, const Budget& budget);

    const Game& game_;
    const LevelIndex& index_;
    const Kernels& kernels_;
    int words_;
    bool all_equal_, has_late_jobs_ = false;
    /// Zeroed pages that cost nothing until they are written. With a known total size, most strips never are.
    std::unique_ptr<Word, void (*)(void*)> bits_{nullptr, std::free};
    /// By machine and by the higher landing of job 0: the jobs that may make it late although the loads they lead to
    /// are safe. Empty where the bits alone tell.
    std::array<std::vector<JobRange>, ceiling::machines> late_jobs_;
};

}  // namespace stretchproof
