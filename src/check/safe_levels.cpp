#include "check/safe_levels.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

SafeLevels::SafeLevels(const MapCertificate& map, const MapFrame& frame, const Budget& budget)
    : frame_(frame), strip_words_((frame.limit[frame.machines - 1] + 1) / 64 + 1) {
    double vectors = 1;
    for (int i = 0, alike = 0; i < frame.machines; ++i) {
        alike = frame.fields.as_previous(i) ? alike + 1 : 1;
        vectors = vectors * (frame.limit[i] + alike) / alike;
    }
    if (vectors > 4.1e9)
        throw TooLarge(fmt::format("this grid has {:.3g} load vectors, past the limit of 4e+09", vectors));
    std::size_t strips = 0;
    for (int i = 0; i < frame.machines; ++i) {
        if (frame.fields.as_previous(i)) {
            numberings_.push_back(numberings_.back());
        } else {
            strips += number_strips(i, strips);
        }
    }
    budget.require_memory(static_cast<double>(strips) * strip_words_ * sizeof(std::uint64_t), "this map's grid");
    started_.resize(strips);
    bits_.reset(static_cast<std::uint64_t*>(std::calloc(strips * strip_words_, sizeof(std::uint64_t))));
    if (!bits_) throw std::bad_alloc();
    for (int i = 0; i < frame.machines; ++i)
        if (frame.on_time[i] < frame.limit[i]) tabulate_large_buckets(map, i, budget);
    // Threads take the levels of the first machine in turn. The vectors in a strip of the table lie one above another,
    // so no two threads are at the same strip.
    const int threads = frame.machines > 2 && vectors > 1e5 ? budget.threads() : 1, end = end_of_looks({}, 0);
    Wavefront front;
    front.run(threads, end, [&](int strip, int /*worker*/) {
        LevelVector levels{end - 1 - strip};
        if (frame.machines == 1) return decide(view(levels));
        for (int level = end_of_looks(levels, 1) - 1; level >= 0; --level) {
            if (threads > 1) front.enter(strip, frame.limit[1] - level);
            levels[1] = level;
            decide_from(levels, 2, budget);
        }
    });
}

std::optional<int> SafeLevels::machine_for_all(const LevelVector& levels) const {
    const int to_come = frame_.most_volume - frame_.volume(levels);
    for (int i = frame_.machines - 1; i >= 0; --i)
        if (std::max(levels[i], 1) + to_come <= frame_.on_time[i]) return i;
    return std::nullopt;
}

/// The lowest level of `machine` at which the levels need no look at others: they have a machine_for_all(), or more
/// than the largest volume. The same goes for all higher ones.
int SafeLevels::first_without_look(const LevelVector& levels, int machine) const {
    const int to_come = frame_.most_volume - frame_.volume(levels) + std::max(levels[machine] - 1, 0);
    if (1 + to_come <= frame_.on_time[machine]) return 0;
    int volume = to_come + 1;  // that the machine must hold
    for (int i = 0; i < frame_.machines; ++i)
        if (i != machine) volume = std::min(volume, std::max(levels[i], 1) + to_come - frame_.on_time[i]);
    return volume <= 0 ? 0 : volume + 1;
}

/// After a job of bucket y, the optimum exceeds y over the fastest speed. So the machine is in time if its higher
/// landing, level + y + 1, is at most y times the ratio times its share of the fastest speed.
void SafeLevels::tabulate_large_buckets(const MapCertificate& map, int machine, const Budget& budget) {
    const Machines& machines = map.problem.machines;
    const Number gain = map.ratio * machines.speed(machine) / machines.fastest() - 1;
    const Rational never = frame_.largest_bucket + 1;
    for (int level = 0; level <= frame_.limit[machine]; ++level) {
        budget.check();
        const Rational least = gain.sign() > 0 ? std::min(((level + 1) / gain).ceil(), never) : never;
        large_bucket_[machine].push_back(static_cast<int>(least.to_int64()));
    }
}

/// Numbers the strips of `machine`, the first of its speed, from `first` on. Returns how many there are.
std::size_t SafeLevels::number_strips(int machine, std::size_t first) {
    Numbering& numbering = numberings_.emplace_back(Numbering{first, {}});
    numbering.earlier.resize(frame_.machines - 1);
    std::size_t completions = 1;  // of the machines after the one in hand, if it does not bound them
    for (int k = frame_.machines - 2; k >= 0; --k) {
        const int own = k < machine ? k : k + 1;
        const bool bounds_next = k + 1 != machine && frame_.fields.as_previous(own + 1);
        std::vector<std::size_t>& earlier = numbering.earlier[k];
        earlier.push_back(0);
        for (int level = 0; level <= frame_.limit[own]; ++level)
            earlier.push_back(earlier.back() + (bounds_next ? numbering.earlier[k + 1][level + 1] : completions));
        completions = earlier.back();
    }
    return completions;
}

/// Sets the bits of the strip through `levels` that need no look at other strips.
void SafeLevels::start_strip(std::size_t strip, LevelVector levels, int machine) {
    started_[strip] = 1;
    const int limit = frame_.limit[machine];
    const int first = std::min(first_without_look(levels, machine), limit + 1);
    levels[machine] = limit + 1;
    const int last = frame_.volume(levels) > frame_.most_volume ? limit + 1 : limit;
    for (int word = first / 64; first <= last && word <= last / 64; ++word) {
        const int from = std::max(first - word * 64, 0), to = std::min(last - word * 64, 63);
        bits_.get()[strip * strip_words_ + word] = ~std::uint64_t{0} << from & ~std::uint64_t{0} >> (63 - to);
    }
}

/// The first level of `machine` that is out of order or needs no look, if the later machines are empty.
int SafeLevels::end_of_looks(const LevelVector& levels, int machine) const {
    const int top = machine > 0 && frame_.fields.as_previous(machine) ? levels[machine - 1] : frame_.limit[machine];
    return std::min(top + 1, first_without_look(levels, machine));
}

/// Visits the levels that need a look at others, each after all that lie above it. The machines before `machine` are
/// fixed, and the others empty.
void SafeLevels::decide_from(LevelVector& levels, int machine, const Budget& budget) {
    budget.check();
    if (machine == frame_.machines) return decide(view(levels));
    const int end = end_of_looks(levels, machine);
    if (machine + 1 < frame_.machines) {
        for (levels[machine] = end - 1; levels[machine] >= 0; --levels[machine])
            decide_from(levels, machine + 1, budget);
    } else if (end > 0) {
        levels[machine] = end - 1;
        // The last machine's level counts once in the number of each other machine's strip.
        for (View around = view(levels); levels[machine] >= 0; --levels[machine]) {
            budget.check();
            decide(around);
            for (int i = 0; i < machine; ++i) --around.strips_[i];
        }
    }
    levels[machine] = 0;
}

void SafeLevels::decide(const View& around) {
    const LevelVector& levels = *around.levels_;
    for (int i = 0; i < frame_.machines; ++i)
        if (started_[around.strips_[i]] == 0) start_strip(around.strips_[i], levels, i);
    const int last = std::min(frame_.largest_bucket, frame_.most_volume - frame_.volume(levels));
    for (int first = 0; first <= last; first += 64)
        if (first + std::countr_one(around.answered(first)) <= std::min(last, first + 63)) return;
    for (int i = 0; i < frame_.machines; ++i)
        bits_.get()[around.strips_[i] * strip_words_ + levels[i] / 64] |= std::uint64_t{1} << levels[i] % 64;
}

SafeLevels::View SafeLevels::view(const LevelVector& levels) const {
    View around;
    around.table_ = this;
    around.levels_ = &levels;
    for (int i = 0; i < frame_.machines; ++i) {
        const Numbering& numbering = numberings_[i];
        std::size_t strip = numbering.first;
        if (frame_.fields.as_previous(i)) {
            // The others differ from those of the machine before in one place only.
            strip =
                around.strips_[i - 1] - numbering.earlier[i - 1][levels[i]] + numbering.earlier[i - 1][levels[i - 1]];
        } else {
            for (int k = 0; k + 1 < frame_.machines; ++k) strip += numbering.earlier[k][levels[k < i ? k : k + 1]];
        }
        around.strips_[i] = strip;
    }
    return around;
}

/// At least 65 bits of the machine's strip, from this level on.
inline Packed SafeLevels::View::bits_from(int machine, unsigned level) const {
    const std::uint64_t* strip = table_->bits_.get() + strips_[machine] * table_->strip_words_;
    const std::size_t word = level / 64;
    if (word >= table_->strip_words_) return 0;
    const std::uint64_t next = word + 1 < table_->strip_words_ ? strip[word + 1] : 0;
    return (Packed{next} << 64 | strip[word]) >> level % 64;
}

bool SafeLevels::View::safe(int machine, int level) const { return (bits_from(machine, level) & 1) != 0; }

/// A bit for each of the 64 buckets from `first` on: whether it may take the machine past the ratio.
inline std::uint64_t SafeLevels::View::perhaps_late(int machine, int first) const {
    if (table_->large_bucket_[machine].empty()) return 0;
    const auto from_bucket = [&](int bucket) {
        return bucket - first >= 64 ? 0 : ~std::uint64_t{0} << std::max(bucket - first, 0);
    };
    const int level = (*levels_)[machine];
    return from_bucket(table_->frame_.on_time[machine] - level) & ~from_bucket(table_->large_bucket_[machine][level]);
}

std::uint64_t SafeLevels::View::answered(int first) const {
    std::uint64_t buckets = 0;
    for (int i = 0; i < table_->frame_.machines; ++i) {
        const int level = (*levels_)[i];
        const Packed bits = bits_from(i, level + first);
        const std::uint64_t stays = first == 0 ? 1 : 0;  // bucket 0 may leave the levels as they are
        const std::uint64_t low_safe = level == 0 ? ~std::uint64_t{0} : static_cast<std::uint64_t>(bits) | stays;
        buckets |= static_cast<std::uint64_t>(bits >> 1) & low_safe & ~perhaps_late(i, first);
    }
    return buckets;
}

}  // namespace stretchproof
