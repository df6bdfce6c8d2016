#include "check/safe_levels.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// The least value in [0, end) for which `holds`, which must hold for all larger ones too; `end` if there is none.
template <class Holds>
int first_where(int end, const Holds& holds) {
    int first = 0;
    while (first < end) {
        const int middle = (first + end) / 2;
        if (holds(middle)) {
            end = middle;
        } else {
            first = middle + 1;
        }
    }
    return first;
}

}  // namespace

SafeLevels::SafeLevels(const MapFrame& frame, const Budget& budget)
    : frame_(frame), row_words_((frame.limit[frame.machines - 1] + 1) / 64 + 2) {
    double vectors = 1;
    for (int i = 0, alike = 0; i < frame.machines; ++i) {
        alike = frame.fields.as_previous(i) ? alike + 1 : 1;
        vectors = vectors * (frame.limit[i] + alike) / alike;
    }
    if (vectors > 4.1e9)
        throw TooLarge(fmt::format("this grid has {:.3g} load vectors, past the limit of 4e+09", vectors));
    LevelVector levels{};
    decide_from(levels, 0, budget);
}

std::optional<int> SafeLevels::machine_for_all(const LevelVector& levels) const {
    const int to_come = frame_.most_volume - frame_.volume(levels);
    for (int i = frame_.machines - 1; i >= 0; --i)
        if (std::max(levels[i], 1) + to_come <= frame_.limit[i]) return i;
    return std::nullopt;
}

Packed SafeLevels::row_key(Packed levels, int machine) const {
    return frame_.fields.with(levels, machine, frame_.fields.largest(machine));
}

/// Appends the row through `levels`, with the bits that need no look at other rows.
std::size_t SafeLevels::start_row(LevelVector levels, int machine) {
    const std::size_t row = bits_.size();
    bits_.resize(row + row_words_);
    const int limit = frame_.limit[machine];
    const int first = first_where(limit + 1, [&](int level) {
        levels[machine] = level;
        return machine_for_all(levels).has_value();
    });
    levels[machine] = limit + 1;
    const int last = frame_.volume(levels) > frame_.most_volume ? limit + 1 : limit;
    for (int word = first / 64; first <= last && word <= last / 64; ++word) {
        const int from = std::max(first - word * 64, 0), to = std::min(last - word * 64, 63);
        bits_[row + word] = ~std::uint64_t{0} << from & ~std::uint64_t{0} >> (63 - to);
    }
    return row;
}

/// Visits the levels that have no machine_for_all(), each after all that lie above it.
void SafeLevels::decide_from(LevelVector& levels, int machine, const Budget& budget) {
    const int top = frame_.fields.as_previous(machine) ? levels[machine - 1] : frame_.limit[machine];
    const int end = first_where(top + 1, [&](int level) {
        levels[machine] = level;
        return machine_for_all(levels).has_value();
    });
    for (int level = end - 1; level >= 0; --level) {
        budget.check();
        levels[machine] = level;
        if (machine + 1 < frame_.machines) {
            decide_from(levels, machine + 1, budget);
        } else {
            decide(levels);
        }
    }
    levels[machine] = 0;
}

void SafeLevels::decide(const LevelVector& levels) {
    View around;
    around.table_ = this;
    around.levels_ = &levels;
    const Packed packed = frame_.fields.pack(levels);
    for (int i = 0; i < frame_.machines; ++i) {
        const bool same_row = frame_.fields.as_previous(i) && levels[i] == levels[i - 1];
        around.rows_[i] = same_row ? around.rows_[i - 1] : row_numbers_.find_or_add(row_key(packed, i)) * row_words_;
        if (around.rows_[i] == bits_.size()) start_row(levels, i);
    }
    const int last = std::min(frame_.largest_class, frame_.most_volume - frame_.volume(levels));
    for (int first = 0; first <= last; first += 64)
        if (first + std::countr_one(around.answered(first)) <= std::min(last, first + 63)) return;
    for (int i = 0; i < frame_.machines; ++i)
        bits_[around.rows_[i] + levels[i] / 64] |= std::uint64_t{1} << levels[i] % 64;
}

SafeLevels::View SafeLevels::view(const LevelVector& levels) const {
    View around;
    around.table_ = this;
    around.levels_ = &levels;
    const Packed packed = frame_.fields.pack(levels);
    for (int i = 0; i < frame_.machines; ++i) around.rows_[i] = row_numbers_.find(row_key(packed, i)) * row_words_;
    return around;
}

std::uint64_t SafeLevels::View::bits_from(int machine, int level) const {
    if (level > table_->frame_.limit[machine] + 1) return 0;
    const std::uint64_t* word = &table_->bits_[rows_[machine] + level / 64];
    return static_cast<std::uint64_t>((Packed{word[1]} << 64 | word[0]) >> level % 64);
}

bool SafeLevels::View::safe(int machine, int level) const { return (bits_from(machine, level) & 1) != 0; }

std::uint64_t SafeLevels::View::answered(int first) const {
    std::uint64_t classes = 0;
    for (int i = 0; i < table_->frame_.machines; ++i) {
        const int level = (*levels_)[i];
        const std::uint64_t stays = first == 0 ? 1 : 0;  // class 0 may leave the levels as they are
        classes |=
            bits_from(i, level + first + 1) & (level == 0 ? ~std::uint64_t{0} : bits_from(i, level + first) | stays);
    }
    return classes;
}

}  // namespace stretchproof
