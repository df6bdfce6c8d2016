// What the search has learned, shared by all threads.
//
// When a position is solved, the search stores a memo: who wins at these levels, and the few facts about the earlier
// jobs on which that rests. Any other history with the same levels and the same facts is then solved too. There is one
// list of memos for each vector of levels. A memo points to no other, so it can be moved, dropped or sent alone.
//
// What threads may assume: a memo's claim never changes, and its memory lives until keep_only() is called. Reading
// takes no lock. A reader may miss a memo that is just being added, or see one that has just been replaced; both are
// harmless, since every memo is true. Keys are exact, so there are no collisions.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <mutex>
#include <vector>

#include "base/pages.hpp"
#include "grid/game/game.hpp"
#include "grid/game/level_index.hpp"

namespace stretchproof {

enum class Winner : std::uint8_t { algorithm, adversary };

using MemoId = std::uint32_t;  // twice the number of its first word; 0 is none

/// A solved position, generalised. At the loads `levels_id`, the algorithm wins if the jobs so far fit none of the
/// rooms; the adversary wins, by sending `job`, if they fit all of them. The rooms follow the header in memory. In the
/// lower game an adversary's rooms are exact packings.
struct alignas(Word) Memo {
    MemoId next = 0;  // atomic once the memo is in a list
    LevelsId levels_id = 0;
    std::uint32_t job : 24 = 0;
    std::uint32_t effort : 6 = 0;  // the binary digits of the number of positions that it took
    std::uint32_t adversary_wins : 1 = 0;
    std::uint16_t size = 0;
    mutable std::uint8_t used = 0;  // atomic: whether it has spared a search since the last keep_only()
    std::uint8_t replaced = 0;      // by a memo that implies it

    Winner winner() const { return adversary_wins != 0 ? Winner::adversary : Winner::algorithm; }
    Rooms rooms() const { return {reinterpret_cast<const Room*>(this + 1), size}; }
    std::size_t words() const { return sizeof(Memo) / sizeof(Word) + size; }
    void mark_used() const {
        if (const std::atomic_ref flag(used); flag.load(std::memory_order_relaxed) == 0)
            flag.store(1, std::memory_order_relaxed);
    }
};

class Learned {
  public:
    /// Where one thread puts its new memos.
    struct Arena {
        std::uint32_t at = 0, end = 0;  // words
    };
    /// The start of a list.
    struct Head {
        std::uint32_t bits = 0;
        MemoId first() const { return bits & ~1U; }
        bool has_adversary() const { return (bits & 1) != 0; }
        bool operator==(const Head&) const = default;
    };
    static double estimate_bytes(const Game& game);

    Learned(const Game& game, const LevelIndex& index);

    const Memo& operator[](MemoId id) const { return *address(id); }
    void prefetch(LevelsId levels_id) const { __builtin_prefetch(&heads_[levels_id]); }
    Head head(LevelsId levels_id) const { return {std::atomic_ref(heads_[levels_id]).load(std::memory_order_acquire)}; }
    MemoId first(LevelsId levels_id) const { return head(levels_id).first(); }
    MemoId next(MemoId id) const { return std::atomic_ref(address(id)->next).load(std::memory_order_acquire); }
    /// The newest memo of one side at these levels that `accept` accepts, or 0.
    template <class Accept>
    MemoId find(LevelsId levels_id, Winner winner, const Accept& accept) const {
        MemoId id = first(levels_id);
        while (id != 0 && (address(id)->winner() != winner || !accept(*address(id)))) id = next(id);
        return id;
    }

    /// Adds a memo, and takes those that it implies out of the list.
    MemoId add(Arena& arena, LevelsId levels_id, Winner winner, Rooms rooms, int job = 0, int effort = 0);
    /// Stores a memo without putting it in a list.
    MemoId store(Arena& arena, LevelsId levels_id, Winner winner, Rooms rooms, int job, int effort = 0);

    /// These four are only for times when no other thread runs. This one visits the memos in all lists, about by
    /// age.
    void for_each(const std::function<void(const Memo&)>& visit) const;
    /// Takes the memos of one side that `drop` accepts out of one list.
    void drop_if(LevelsId levels_id, Winner winner, const std::function<bool(const Memo&)>& drop);
    /// Gives back the memory of all other memos. Every Arena and MemoId becomes invalid.
    void keep_only(const std::function<bool(const Memo&)>& keep);
    /// Gives back the memory of the lists. Only operator[] may be used afterwards.
    void drop_lists() { heads_ = {}; }

    std::size_t positions() const { return positions_; }
    /// Every MemoId so far is below this.
    std::size_t id_bound() const { return 2 * blocks_used_ * block_words; }
    /// Also those of memos that have been replaced. Only while no other thread runs.
    std::size_t words_in_use() const;
    bool nearly_full() const { return blocks_used_ > most_blocks / 16 * 15; }

  private:
    static constexpr int block_bits = 17;  // a megabyte of words
    static constexpr std::size_t block_words = std::size_t{1} << block_bits;
    static constexpr std::size_t most_blocks = std::size_t{1} << (31 - block_bits);

    Memo* address(MemoId id) const {
        return reinterpret_cast<Memo*>(&blocks_[id / 2 >> block_bits][id / 2 % block_words]);
    }
    MemoId allocate(Arena& arena, std::size_t words);
    bool implies(const Memo& fresh, const Memo& old) const;

    const Game& game_;
    std::size_t positions_;
    Pages<std::uint32_t> heads_;
    /// The first word of each says how many are in use. It never moves, so it may be read while it grows.
    std::vector<Pages<Word>> blocks_;
    std::mutex growing_;
    std::atomic<std::size_t> blocks_used_ = 0;
    struct alignas(64) Writer {
        std::mutex mutex;
    };
    std::array<Writer, 256> writers_;
};

}  // namespace stretchproof
