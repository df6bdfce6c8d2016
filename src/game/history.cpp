#include "game/history.hpp"

#include <bit>

namespace stretchproof {
namespace {

// The cache starts small, since `bound` solves many tiny games, and grows with the root of the work, up to 16 MiB.
constexpr int least_answer_bits = 11, most_answer_bits = 20;

}  // namespace

History::History(const Game& game)
    : game_(game),
      words_(game.machines() == 2 ? game.caps[0] / 64 + 1 : 0),
      width_(game.machines() == 2 ? 0 : game.caps[game.machines() - 1] + 1),
      answer_bits_(least_answer_bits),
      steps_(1),
      sums_(words_),
      fills_(width_) {
    if (words_ > 0) sums_[0] = 1;
    if (game.machines() != 2 || game.rescales) answers_.resize(std::size_t{1} << answer_bits_);
}

void History::push(int job) {
    if (answer_bits_ < most_answer_bits && misses_ > answers_.size() * answers_.size() / 512)
        answers_.assign(std::size_t{1} << ++answer_bits_, {});
    if (++depth_ == std::ssize(steps_)) {
        steps_.emplace_back();
        sums_.resize(sums_.size() + words_);
        fills_.resize(fills_.size() + width_);
    }
    const Step& before = steps_[depth_ - 1];
    Step& step = steps_[depth_];
    if (step.serial != 0 && step.job == job && step.parent == before.serial) return;  // as before, answers and all
    const bool one_unit = before.one_unit && job != doubling;
    step = {job, before.volume + job, std::max(before.largest, job), one_unit, ++serials_, before.serial};
    if (one_unit) words_ > 0 ? shift_sums(job) : extend_fills(job);
}

void History::shift_sums(int job) {
    Word* now = &sums_[depth_ * words_];
    const Word* old = now - words_;
    for (int w = 0, from = -(job / 64); w < static_cast<int>(words_); ++w, ++from) {
        now[w] = old[w];
        if (from >= 0) now[w] |= old[from] << job % 64;
        if (from >= 1) now[w] |= old[from - 1] >> 1 >> (63 - job % 64);
    }
}

void History::extend_fills(int job) {
    int* now = &fills_[depth_ * width_];
    const int* old = now - width_;
    std::copy_n(old, job, now);
    for (std::size_t most = job; most < width_; ++most) now[most] = std::max(old[most], old[most - job] + job);
}

std::vector<int> History::steps() const {
    // Each doubling at least doubles every capacity on the way down, so after this many, any room holds everything.
    int doublings = std::bit_width(static_cast<unsigned>(game_.caps[0]));
    int first = depth_;
    for (; first > 0 && doublings > 0; --first) doublings -= steps_[first].job == doubling ? 1 : 0;
    std::vector<int> result;
    for (int depth = first + 1; depth <= depth_; ++depth)
        if (steps_[depth].job != 0) result.push_back(steps_[depth].job);
    return result;
}

void History::reset(const std::vector<int>& steps) {
    depth_ = 0;
    for (const int step : steps) push(step);
}

bool History::has_sum_between(int depth, int least, int most) const {
    if (least > most) return false;
    if (least <= 0) return true;
    const Word* bits = &sums_[depth * words_];
    int w = most / 64;
    Word word = bits[w] & ~Word{0} >> (63 - most % 64);
    while (word == 0 && w > least / 64) word = bits[--w];
    return word != 0 && w * 64 + 63 - std::countl_zero(word) >= least;
}

bool History::fits_at(int depth, Room room) {
    const Step& step = steps_[depth];
    const RoomLayout& layout = game_.layout;
    if (!step.one_unit) return fits_by_search(depth, room);
    // Two machines: some subset must fit the first and leave no more than the second holds.
    if (game_.machines() == 2) return has_sum_between(depth, step.volume - layout.get(room, 1), layout.get(room, 0));

    // A machine can only be filled to a subset total, so each field shrinks to one without changing the answer.
    const int* fills = &fills_[depth * width_];
    Room usable = 0;
    int slack = -step.volume, open = 0;
    for (int i = 0; i < game_.machines(); ++i) {
        const int value = fills[layout.get(room, i)];
        usable |= layout.field(i, value);
        slack += value;
        open += value > 0 ? 1 : 0;
    }
    if (slack < 0) return false;
    if (open <= 2) return true;  // fill one as far as it goes; the slack says that the rest fits the other
    // If a job of size y found no place, each open machine would have less than y left, yet slack + y in all.
    if (slack + step.largest > open * (step.largest - 1)) return true;
    return fits_by_search(depth, usable);
}

bool History::fits_by_search(int depth, Room room) {
    const Step& step = steps_[depth];
    const Word mixed = (room + step.serial * 0xD6E8FEB86659FD93U) * 0x9E3779B97F4A7C15U;
    Answer& cached = answers_[mixed >> (64 - answer_bits_)];
    if (cached.room == room && cached.tagged / 2 == step.serial) return cached.tagged % 2 == 1;
    ++misses_;
    const bool result =
        step.job == doubling
            ? fits_at(depth - 1, game_.doubled(room))
            : game_.layout.any_origin(room, step.job, [&](Room origin) { return fits_at(depth - 1, origin); });
    cached = {room, step.serial * 2 + (result ? 1 : 0)};
    return result;
}

Room History::packing_within(Room room) {
    const RoomLayout& layout = game_.layout;
    Levels left = layout.unpack(room), loads{};
    for (int depth = depth_; depth > 0; --depth) {
        const int job = steps_[depth].job;
        for (int i = game_.machines() - 1; i >= 0; --i) {
            left[i] -= job;
            if (left[i] >= 0 && fits_at(depth - 1, layout.pack(game_.symmetry.sorted(left)))) {
                loads[i] += job;
                break;
            }
            left[i] += job;
        }
    }
    return layout.pack(game_.symmetry.sorted(loads));
}

}  // namespace stretchproof
