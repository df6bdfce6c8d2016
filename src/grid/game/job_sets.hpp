// Numbers the sets of jobs that a search meets, so that what is known about a set is found again, in whatever order its
// jobs came.
//
// A set is a smaller set and one job that is at least as large as all of those. A doubling of the unit counts as a step
// too, and no job is sorted past one.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "grid/game/game.hpp"

namespace stretchproof {

using SetId = std::uint32_t;

/// For one thread.
class JobSets {
  public:
    static constexpr SetId empty = 0;
    static constexpr int doubling = -1;  // a step that doubles the unit, in place of a job

    struct Set {
        SetId rest = empty;
        int job = 0;
        int volume = 0, smallest = 0;
        SetId large_jobs = empty;  // the set without the jobs of the smallest size
        bool one_unit = true;      // no doubling is in it; otherwise only `rest` and `job` mean anything
    };

    explicit JobSets(const Game& game);

    const Set& operator[](SetId id) const { return sets_[id]; }
    SetId with(SetId id, int job);
    std::size_t bytes() const { return sets_.size() * (sizeof(Set) + 2 * sizeof(Link) + words_ * sizeof(Word)); }
    /// Every SetId but `empty` becomes invalid.
    void clear();

    /// A bit for each total, up to the largest capacity, that a subset of the jobs has.
    const Word* totals(SetId id) const { return &totals_[id * words_]; }
    /// The largest of `totals` that is at most `most`.
    static int fill(const Word* totals, int most) {
        int w = most >> 6;
        Word word = totals[w] & ~Word{0} >> (~most & 63);
        while (word == 0) word = totals[--w];  // 0 is always a total
        return w * 64 + 63 - std::countl_zero(word);
    }

  private:
    struct Link {
        SetId from = empty;
        int job = 0;  // 0: the slot is free
        SetId to = empty;
    };
    Link& slot(SetId from, int job);
    SetId append(SetId id, int job);

    std::size_t words_;
    bool sorts_;
    std::vector<Set> sets_;
    std::vector<Word> totals_;
    std::vector<Link> links_;  // a hash table
    std::size_t links_used_ = 0;
};

}  // namespace stretchproof
