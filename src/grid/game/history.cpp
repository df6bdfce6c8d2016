#include "grid/game/history.hpp"

#include <bit>

namespace stretchproof {
namespace {

// The cache and the sets start small, since `bound` solves many tiny games. They stay within the processor's own cache,
// which is quicker than to remember more.
constexpr int least_answer_bits = 11, most_answer_bits = 15;
constexpr std::size_t set_bytes_per_answer = 32;

}  // namespace

History::History(const Game& game) : game_(game), sets_(game), answer_bits_(least_answer_bits) {
    if (game.machines() != 2 || game.rescales) answers_.resize(std::size_t{1} << answer_bits_);
}

void History::push(int job) {
    if (answer_bits_ < most_answer_bits && misses_ > 8 * answers_.size())
        answers_.assign(std::size_t{1} << ++answer_bits_, {});
    if (sets_.bytes() > (set_bytes_per_answer << answer_bits_) + 2 * bytes_after_clearing_) {
        sets_.clear();
        std::ranges::fill(answers_, Answer{});
        for (int step = 1; step <= depth(); ++step)
            steps_[step].set = sets_.with(steps_[step - 1].set, steps_[step].job);
        bytes_after_clearing_ = sets_.bytes();
    }
    steps_.push_back({job, sets_.with(steps_.back().set, job)});
}

std::vector<int> History::steps() const {
    // Each doubling at least doubles every capacity on the way down, so after this many, any room holds everything.
    int doublings = std::bit_width(static_cast<unsigned>(game_.caps[0]));
    int first = depth();
    for (; first > 0 && doublings > 0; --first) doublings -= steps_[first].job == doubling ? 1 : 0;
    std::vector<int> result;
    for (int step = first + 1; step <= depth(); ++step)
        if (steps_[step].job != 0) result.push_back(steps_[step].job);
    return result;
}

void History::reset(const std::vector<int>& steps) {
    steps_.resize(1);
    for (const int step : steps) push(step);
}

bool History::fits_set(SetId id, Room room) {
    const RoomLayout& layout = game_.layout;
    if (!sets_[id].one_unit) return fits_by_search(id, room);
    // Two machines: fill the first as far as it goes, and see whether the rest fits the second.
    if (game_.machines() == 2)
        return JobSets::fill(sets_.totals(id), layout.get(room, 0)) + layout.get(room, 1) >= sets_[id].volume;
    for (;;) {
        // A machine can only be filled to a subset total, so each field shrinks to one without changing the answer.
        const Word* totals = sets_.totals(id);
        Room usable = 0;
        int total = 0, open = 0;
        for (int i = 0; i < game_.machines(); ++i) {
            const int value = JobSets::fill(totals, layout.get(room, i));
            usable |= layout.field(i, value);
            total += value;
            open += value > 0 ? 1 : 0;
        }
        if (total < sets_[id].volume) return false;
        if (open <= 2) return true;
        // Place the smallest jobs last. If one of size y found no place, each open machine would have at most y - 1
        // left, yet the slack plus y in all. So with enough slack they do not matter; and leaving them out adds slack.
        const SetId before = id;
        while (total - sets_[id].volume >= (open - 1) * (sets_[id].smallest - 1)) {
            id = sets_[id].large_jobs;
            if (id == JobSets::empty) return true;
        }
        if (id == before) return fits_by_search(id, usable);
        room = usable;
    }
}

bool History::fits_by_search(SetId id, Room room) {
    const Word mixed = (room + id * 0xD6E8FEB86659FD93U) * 0x9E3779B97F4A7C15U;
    Answer& cached = answers_[mixed >> (64 - answer_bits_)];
    if (cached.room == room && cached.tagged / 2 == id) return cached.tagged % 2 == 1;
    ++misses_;
    const JobSets::Set& set = sets_[id];
    const bool result =
        set.job == doubling
            ? fits_set(set.rest, game_.doubled(room))
            : game_.layout.any_origin(room, set.job, [&](Room origin) { return fits_set(set.rest, origin); });
    cached = {room, Word{id} * 2 + (result ? 1 : 0)};
    return result;
}

Room History::packing_within(Room room) {
    const RoomLayout& layout = game_.layout;
    Levels left = layout.unpack(room), loads{};
    for (SetId id = steps_.back().set; id != JobSets::empty; id = sets_[id].rest) {
        const int job = sets_[id].job;
        for (int i = game_.machines() - 1; i >= 0; --i) {
            left[i] -= job;
            if (left[i] >= 0 && fits_set(sets_[id].rest, layout.pack(game_.symmetry.sorted(left)))) {
                loads[i] += job;
                break;
            }
            left[i] += job;
        }
    }
    return layout.pack(game_.symmetry.sorted(loads));
}

}  // namespace stretchproof
