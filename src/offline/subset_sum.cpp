// The two exact methods for two machines, where a packing is a subset whose sum is near the slow machine's share.
#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "offline/scaled_jobs.hpp"

namespace stretchproof {
namespace {

struct Subset {
    ScaledJobs::Units units = 0;
    std::uint64_t members = 0;

    friend Subset operator+(const Subset& a, const Subset& b) { return {a.units + b.units, a.members | b.members}; }
};

/// Compares subsets of some jobs by their exact sums.
class SubsetOrder {
  public:
    SubsetOrder(const ScaledJobs& scaled, const JobSet& jobs, Effort& effort)
        : scaled_(scaled), jobs_(jobs), effort_(effort) {}

    bool less(const Subset& a, const Subset& b) const {
        if (scaled_.slack == 0 || !near(a.units, b.units)) return a.units < b.units;
        return sum(a.members & ~b.members) < sum(b.members & ~a.members);
    }
    bool at_most(const Subset& a, const Number& target, ScaledJobs::Units target_units) const {
        if (scaled_.slack == 0 || !near(a.units, target_units)) return a.units <= target_units;
        return sum(a.members) <= target;
    }

    /// One subset for each sum of the jobs at [first, last), ascending.
    std::vector<Subset> all_sums(std::size_t first, std::size_t last) const {
        const auto before = [&](const Subset& a, const Subset& b) { return less(a, b); };
        std::vector<Subset> sums(1);
        for (std::size_t at = first; at < last; ++at) {
            std::vector<Subset> with = sums, merged;
            for (Subset& subset : with) subset = subset + Subset{scaled_.units[jobs_[at]], std::uint64_t{1} << at};
            std::set_union(sums.begin(), sums.end(), with.begin(), with.end(), std::back_inserter(merged), before);
            sums = std::move(merged);
        }
        return sums;
    }

    JobSet members(std::uint64_t mask) const {
        JobSet result;
        for (; mask != 0; mask &= mask - 1) result.push_back(jobs_[std::countr_zero(mask)]);
        return result;
    }

  private:
    bool near(ScaledJobs::Units a, ScaledJobs::Units b) const { return (a < b ? b - a : a - b) <= scaled_.slack; }
    Number sum(std::uint64_t mask) const {
        effort_.spend(60 * std::popcount(mask));
        Number result;
        for (const int job : members(mask)) result += scaled_.sizes[job];
        return result;
    }

    const ScaledJobs& scaled_;
    const JobSet& jobs_;
    Effort& effort_;
};

/// The sums of a member of one sorted list and a member of another, in ascending or descending order.
template <bool Ascending>
class SumStream {
  public:
    SumStream(std::vector<Subset> rows, std::vector<Subset> columns, const SubsetOrder& order)
        : rows_(std::move(rows)), columns_(std::move(columns)), order_(order) {
        if (!Ascending) std::ranges::reverse(rows_);
        if (!Ascending) std::ranges::reverse(columns_);
        for (std::uint32_t row = 0; row < rows_.size(); ++row) heap_.push_back({rows_[row] + columns_[0], row, 0});
    }
    bool ended() const { return heap_.empty(); }
    const Subset& front() const { return heap_.front().sum; }
    void advance() {
        Entry moved = heap_.front();
        if (++moved.column < columns_.size()) {
            moved.sum = rows_[moved.row] + columns_[moved.column];
        } else {
            moved = heap_.back();
            heap_.pop_back();
            if (heap_.empty()) return;
        }
        // Replacing the top in one pass takes half the time of a pop and a push.
        std::size_t hole = 0;
        for (std::size_t child = 1; child < heap_.size(); hole = child, child = 2 * child + 1) {
            if (child + 1 < heap_.size()) child += earlier(heap_[child + 1], heap_[child]) ? 1 : 0;
            if (!earlier(heap_[child], moved)) break;
            heap_[hole] = heap_[child];
        }
        heap_[hole] = moved;
    }

  private:
    struct Entry {
        Subset sum;
        std::uint32_t row, column;
    };
    bool earlier(const Entry& a, const Entry& b) const {
        return Ascending ? order_.less(a.sum, b.sum) : order_.less(b.sum, a.sum);
    }

    std::vector<Subset> rows_, columns_;
    const SubsetOrder& order_;
    std::vector<Entry> heap_;  // a sorted list is a heap
};

/// The least sum above the target exceeds it by at most one job.
ScaledJobs::Units table_length(const ScaledJobs& scaled, const Number& target) {
    return scaled.units_in(target) + scaled.units.front() + 1;
}

/// For each sum below `length`, the job with which it is first reached, or -1. That job comes after all others in the
/// sum, so following the table downward never uses a job twice.
std::vector<int> last_job_by_sum(const ScaledJobs& scaled, std::int64_t length, Effort& effort) {
    const std::int64_t words = length / 64 + 1;
    std::vector<std::uint64_t> reached(words);
    std::vector<int> last(words * 64, -1);
    reached[0] = 1;
    std::int64_t total = 0;
    for (int job = scaled.count() - 1; job >= 0; --job) {
        const auto size = static_cast<std::int64_t>(scaled.units[job]);
        const std::int64_t skip = size / 64, shift = size % 64, top = std::min(words - 1, (total += size) / 64);
        effort.spend(top / 8 + 1);
        for (std::int64_t word = top; word >= skip; --word) {
            const std::uint64_t carry = word > skip ? reached[word - skip - 1] >> 1 >> (63 - shift) : 0;
            std::uint64_t fresh = (reached[word - skip] << shift | carry) & ~reached[word];
            reached[word] |= fresh;
            for (; fresh != 0; fresh &= fresh - 1) last[word * 64 + std::countr_zero(fresh)] = job;
        }
    }
    return last;
}

}  // namespace

std::vector<JobSet> nearest_sums_by_halves(const ScaledJobs& scaled, const JobSet& jobs, const Number& target,
                                           Effort& effort) {
    const SubsetOrder order(scaled, jobs, effort);
    const auto quarter = [&](std::size_t k) { return order.all_sums(k * jobs.size() / 4, (k + 1) * jobs.size() / 4); };
    SumStream<true> rising(quarter(0), quarter(1), order);
    SumStream<false> falling(quarter(2), quarter(3), order);
    const ScaledJobs::Units target_units = scaled.units_in(target);
    std::optional<Subset> below, above;
    while (!rising.ended() && !falling.ended()) {
        effort.spend(6);
        const Subset sum = rising.front() + falling.front();
        if (order.at_most(sum, target, target_units)) {
            if (!below || order.less(*below, sum)) below = sum;
            rising.advance();
        } else {
            if (!above || order.less(sum, *above)) above = sum;
            falling.advance();
        }
    }
    std::vector<JobSet> nearest;
    for (const std::optional<Subset>& subset : {below, above})
        if (subset) nearest.push_back(order.members(subset->members));
    return nearest;
}

double table_steps(const ScaledJobs& scaled, const Number& target) {
    constexpr double longest = 1 << 26;
    const auto length = static_cast<double>(table_length(scaled, target));
    return scaled.slack != 0 || length > longest ? HUGE_VAL : length * (scaled.count() / 512.0 + 0.5);
}

std::vector<JobSet> nearest_sums_by_table(const ScaledJobs& scaled, const Number& target, Effort& effort) {
    const std::vector<int> last =
        last_job_by_sum(scaled, static_cast<std::int64_t>(table_length(scaled, target)), effort);
    auto below = static_cast<std::int64_t>(scaled.units_in(target)), above = below + 1;
    while (below > 0 && last[below] < 0) --below;
    while (above < std::ssize(last) && last[above] < 0) ++above;
    std::vector<JobSet> nearest;
    for (std::int64_t sum : {below, above}) {
        if (sum == std::ssize(last)) continue;
        JobSet& subset = nearest.emplace_back();
        for (; sum > 0; sum -= static_cast<std::int64_t>(scaled.units[subset.back()])) subset.push_back(last[sum]);
    }
    return nearest;
}

}  // namespace stretchproof
