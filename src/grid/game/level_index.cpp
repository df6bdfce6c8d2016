#include "grid/game/level_index.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/budget.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

LevelIndex::Counts LevelIndex::estimate(const Symmetry& symmetry, const Levels& limits) {
    double vectors = 1, strips_per_vector = 0;
    for (int i = 0, count = 0; i < symmetry.machines; ++i) {
        count = symmetry.twin[i] ? count + 1 : 1;
        const double factor = static_cast<double>(limits[i] + count) / count;
        vectors *= factor;
        if (!symmetry.twin[i + 1]) strips_per_vector += 1 / factor;
    }
    return {vectors, vectors * strips_per_vector};
}

void LevelIndex::require_countable(const Symmetry& symmetry, const Levels& limits) {
    constexpr double most = 4e9;  // below 2^32 by far more than the estimate can be off
    const Counts counts = estimate(symmetry, limits);
    if (const double count = std::max(counts.vectors, counts.strips); count > most)
        throw TooLarge(
            fmt::format("this grid needs about {} for its {:.3g} load vectors, which are past the limit of {:.0e}",
                        format_bytes(counts.vectors * sizeof(LevelsId) + counts.strips * sizeof(Word)), count, most));
}

LevelIndex::LevelIndex(const Symmetry& symmetry, const Levels& limits)
    : machines_(symmetry.machines), width_(*std::ranges::max_element(limits) + 2) {
    int largest_group = 0;
    for (int i = 0; i < machines_; ++i) {
        if (!symmetry.twin[i]) groups_.push_back({i, i, limits[i], 0, 0, 0, 0});
        largest_group = std::max(largest_group, ++groups_.back().end - groups_.back().first);
    }
    // Entries past a group's own limit may wrap around; those are never read.
    multisets_.assign(static_cast<std::size_t>(largest_group + 1) * width_, 0);
    std::fill_n(multisets_.begin() + 1, width_ - 1, 1);
    for (int count = 1; count <= largest_group; ++count)
        for (int level = 1; level < width_; ++level)
            multisets_[count * width_ + level] = multisets(count, level - 1) + multisets(count - 1, level);

    for (Group& group : groups_) {
        group.size = multisets(group.end - group.first, group.limit + 1);
        group.size_less_one = multisets(group.end - group.first - 1, group.limit + 1);
        group.stride = size_;
        size_ *= group.size;
        for (int i = group.first; i < group.end; ++i) {
            start_[i] = static_cast<int>(weights_.size());
            for (int level = 0; level <= group.limit; ++level)
                weights_.push_back(group.stride * multisets(group.end - i, level));
        }
    }
    for (Group& group : groups_) {
        group.first_strip = strips_;
        strips_ += size_ / group.size * group.size_less_one;
    }
}

Levels LevelIndex::levels(LevelsId id) const {
    Levels result{};
    for (const Group& group : groups_) {
        LevelsId rest = id / group.stride % group.size * group.stride;
        for (int i = group.first; i < group.end; ++i) {
            const auto weights = weights_.begin() + start_[i];
            result[i] = static_cast<int>(std::upper_bound(weights, weights + group.limit + 1, rest) - weights) - 1;
            rest -= weights[result[i]];
        }
    }
    return result;
}

void LevelIndex::strips_through(const Levels& levels, StripNumbers& strips) const {
    std::array<LevelsId, ceiling::machines> own;  // each group's number among its multisets
    const int groups = static_cast<int>(groups_.size());
    for (int g = 0; g < groups; ++g) {
        own[g] = 0;
        for (int i = groups_[g].first; i < groups_[g].end; ++i) own[g] += multisets(groups_[g].end - i, levels[i]);
    }
    for (int g = 0; g < groups; ++g) {
        const Group& group = groups_[g];
        LevelsId others = 0;
        for (int h = 0; h < groups; ++h)
            if (h != g) others = others * groups_[h].size + own[h];
        // Without machine i, the machines before it move one place up in the multiset and those after it stay.
        LevelsId strip = group.first_strip + others * group.size_less_one + own[g];
        for (int i = group.first; i < group.end; ++i) {
            strips[i] = strip -= multisets(group.end - i, levels[i]);
            strip += multisets(group.end - i - 1, levels[i]);
        }
    }
}

}  // namespace stretchproof
