#include "grid/search/learned.hpp"

#include <algorithm>

#include "stretchproof/error.hpp"

namespace stretchproof {

double Learned::estimate_bytes(const Game& game) {
    return LevelIndex::estimate(game.symmetry, game.limits).vectors * sizeof(MemoId);
}

Learned::Learned(const Game& game, const LevelIndex& index)
    : game_(game), positions_(index.size()), heads_(positions_, positions_ < 1 << 19) {
    blocks_.reserve(most_blocks);
}

MemoId Learned::allocate(Arena& arena, std::size_t words) {
    if (arena.end - arena.at < words) {
        const std::lock_guard lock(growing_);
        const std::size_t block = blocks_.size();
        if (block + 1 >= most_blocks) throw Stopped("the memos reached their limit of 16 GiB");
        blocks_.emplace_back(block_words);
        ++blocks_used_;
        arena = {static_cast<MemoId>(block * block_words + 2), static_cast<MemoId>((block + 1) * block_words)};
    }
    blocks_[arena.at >> block_bits][0] += words;
    arena.at += words;
    return 2 * (arena.at - words);
}

bool Learned::implies(const Memo& fresh, const Memo& old) const {
    if (fresh.winner() != old.winner()) return false;
    const Rooms known = old.rooms();
    // Jobs that do not fit a room fit none within it; jobs that fit a room fit all around it.
    return std::ranges::all_of(fresh.rooms(), [&](Room room) {
        return std::ranges::any_of(known, [&](Room other) {
            return fresh.winner() == Winner::algorithm ? game_.layout.within(room, other)
                                                       : game_.layout.within(other, room);
        });
    });
}

MemoId Learned::store(Arena& arena, LevelsId levels_id, Winner winner, Rooms rooms, int job, int effort) {
    if (rooms.size() > UINT16_MAX) throw Stopped("one memo reached its limit of 65535 rooms");
    const Memo header{.levels_id = levels_id,
                      .job = static_cast<std::uint32_t>(job),
                      .effort = static_cast<std::uint32_t>(effort),
                      .adversary_wins = winner == Winner::adversary,
                      .size = static_cast<std::uint16_t>(rooms.size()),
                      .replaced = 1};
    const MemoId id = allocate(arena, header.words());
    std::ranges::copy(rooms, reinterpret_cast<Room*>(new (address(id)) Memo(header) + 1));
    return id;
}

MemoId Learned::add(Arena& arena, LevelsId levels_id, Winner winner, Rooms rooms, int job, int effort) {
    const MemoId id = store(arena, levels_id, winner, rooms, job, effort);
    Memo& memo = *address(id);
    memo.replaced = 0;
    const std::lock_guard lock(writers_[levels_id % writers_.size()].mutex);
    // The new memo is in the list before any leaves it, so the list never says less than it did.
    const Head before = head(levels_id);
    memo.next = before.first();
    std::atomic_ref(heads_[levels_id]).store(id | (before.bits & 1) | memo.adversary_wins, std::memory_order_release);
    for (MemoId kept = id, old = memo.next; old != 0; old = next(old)) {
        if (implies(memo, (*this)[old])) {
            std::atomic_ref(address(kept)->next).store(next(old), std::memory_order_release);
            address(old)->replaced = 1;
        } else {
            kept = old;
        }
    }
    return id;
}

namespace {

template <class Visit>
void for_each_in_block(const Pages<Word>& block, const Visit& visit) {
    for (std::size_t at = 2; at < 2 + block[0];) {
        const Memo& memo = *reinterpret_cast<const Memo*>(&block[at]);
        if (memo.replaced == 0) visit(memo);
        at += memo.words();
    }
}

}  // namespace

void Learned::for_each(const std::function<void(const Memo&)>& visit) const {
    for (const Pages<Word>& block : blocks_) for_each_in_block(block, visit);
}

std::size_t Learned::words_in_use() const {
    std::size_t words = 0;
    for (const Pages<Word>& block : blocks_) words += block[0];
    return words;
}

void Learned::drop_if(LevelsId levels_id, Winner winner, const std::function<bool(const Memo&)>& drop) {
    if (first(levels_id) == 0) return;
    MemoId start = first(levels_id);
    std::uint32_t has_adversary = 0;
    for (MemoId* link = &start; *link != 0;) {
        Memo& memo = *address(*link);
        if (memo.winner() == winner && drop(memo)) {
            memo.replaced = 1;
            *link = memo.next;
        } else {
            has_adversary |= memo.adversary_wins;
            link = &memo.next;
        }
    }
    heads_[levels_id] = start | has_adversary;
}

void Learned::keep_only(const std::function<bool(const Memo&)>& keep) {
    for_each([&](const Memo& memo) { heads_[memo.levels_id] = 0; });
    std::vector<Pages<Word>> old;
    old.reserve(most_blocks);
    old.swap(blocks_);
    blocks_used_ = 0;
    Arena arena;
    for (Pages<Word>& held : old) {
        const Pages<Word> block = std::move(held);  // freed as soon as it is read
        for_each_in_block(block, [&](const Memo& memo) {
            if (keep(memo)) add(arena, memo.levels_id, memo.winner(), memo.rooms(), memo.job, memo.effort);
        });
    }
}

}  // namespace stretchproof
