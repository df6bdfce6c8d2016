#include "offline/patterns.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "base/ceilings.hpp"

namespace stretchproof {

/// The revised simplex method with a dense inverse, which finds its columns as it goes. A general solver would have to
/// factorise anew for each batch of columns, and could not count its steps.
class Patterns::Program {
  public:
    using Share = std::pair<double, Pattern>;

    Program(Patterns& owner, const Counts& counts) : owner_(owner), counts_(counts), row_of_(counts.size(), -1) {
        for (int size = 0; size < std::ssize(counts); ++size) {
            if (counts[size] == 0) continue;
            row_of_[size] = rows_++;
            // Tiny differences in the demands keep the method from going round in circles.
            basis_.push_back({counts[size] + 1e-9 * (1 + size * 37 % 101), {size}});
        }
        inverse_.resize(static_cast<std::size_t>(rows_) * rows_);
        for (int row = 0; row < rows_; ++row) column(row)[row] = 1;
        prices_.assign(rows_, 1);
        owner.effort_.spend(8 * std::ssize(owner.known_) + rows_ * rows_ / 8);
        for (const Pattern& pattern : owner.known_) {
            Pattern part = still_wanted(pattern, counts);
            int load = 0;
            for (const int size : part) load += owner.sizes_[size];
            if (part.size() > 1 && load <= owner.capacity_) candidates_.push_back(std::move(part));
        }
    }

    static Pattern still_wanted(const Pattern& pattern, const Counts& counts) {
        Pattern part;
        for (const int size : pattern)
            if (const int most = counts[size]; most > 0 && (std::ssize(part) < most || part.end()[-most] != size))
                part.push_back(size);
        return part;
    }

    /// Whether the prices prove that `machines` are too few. If they are enough for the program, it stops once its
    /// value is within `tolerance` of the best.
    bool refutes(int machines, double tolerance) {
        bool refuted = false;
        for (bool moved = true; moved && !refuted;) {
            while (enter_dearest()) {
            }
            const auto [total, dearest] = find_patterns();
            refuted = total > machines * dearest;
            const double least = static_cast<double>(total) / static_cast<double>(std::max<std::int64_t>(dearest, 1));
            moved = (value() > machines + 1e-5 || value() > least + tolerance) && enter_dearest();
        }
        for (const Share& share : basis_)
            if (share.first > 1e-6) owner_.known_.insert(share.second);
        return refuted;
    }

    const std::vector<Share>& shares() const { return basis_; }

  private:
    double* column(int row) { return &inverse_[static_cast<std::size_t>(row) * rows_]; }

    double value() const {
        double sum = 0;
        for (const Share& share : basis_) sum += share.first;
        return sum;
    }

    /// One pivot, if some candidate costs more than a machine.
    bool enter_dearest() {
        const Pattern* dearest = nullptr;
        double most = 1 + 1e-7;
        std::int64_t work = 0;
        for (const Pattern& pattern : candidates_) {
            double price = 0;
            for (const int size : pattern) price += prices_[row_of_[size]];
            work += 2 + std::ssize(pattern);
            if (price > most) std::tie(most, dearest) = std::pair(price, &pattern);
        }
        owner_.effort_.spend(work / 8 + 1);
        if (dearest == nullptr) return false;

        std::vector<double> change(rows_);
        for (const int size : *dearest)
            std::transform(change.begin(), change.end(), column(row_of_[size]), change.begin(), std::plus());
        int leaving = -1;
        for (int row = 0; row < rows_; ++row)
            if (change[row] > 1e-7 &&
                (leaving < 0 || basis_[row].first * change[leaving] < basis_[leaving].first * change[row]))
                leaving = row;
        if (leaving < 0) return false;
        const double pivot = change[leaving], amount = basis_[leaving].first / pivot;
        for (int row = 0; row < rows_; ++row)
            basis_[row].first = std::max(basis_[row].first - amount * change[row], 0.0);
        basis_[leaving] = {amount, *dearest};
        work = std::int64_t{rows_} * (8 + std::ssize(*dearest));
        for (int row = 0; row < rows_; ++row) {
            double* entries = column(row);
            const double factor = entries[leaving] / pivot;
            if (std::abs(factor) < 1e-13) continue;
            for (int at = 0; at < rows_; ++at) entries[at] -= factor * change[at];
            entries[leaving] = factor;
            prices_[row] -= (most - 1) * factor;
            work += rows_;
        }
        owner_.effort_.spend(work / 12);
        return true;
    }

    /// Rounds the prices to integers, and solves the knapsack problem for them exactly. Returns the price of all jobs
    /// and that of the dearest pattern. For each size, the dearest pattern that begins with it becomes a candidate.
    std::pair<std::int64_t, std::int64_t> find_patterns() {
        struct Bundle {
            int size, count;
        };
        const int capacity = owner_.capacity_;
        static_assert(ceiling::scheduled_machines <= 1 << 14);
        std::vector<Bundle> bundles;  // of 1, 2, 4, ... equal jobs, so that they add up to any count
        std::vector<std::int64_t> prices(counts_.size());
        std::int64_t total = 0;
        for (int size = static_cast<int>(counts_.size()) - 1; size >= 0; --size) {
            // At most 2^28 for each of at most 2^20 jobs, which leaves room for a factor of 2^14 machines.
            if (counts_[size] > 0 && prices_[row_of_[size]] > 0)
                prices[size] = static_cast<std::int64_t>(std::min(prices_[row_of_[size]], 1.0) * 0x1p28);
            total += prices[size] * counts_[size];
            int rest = prices[size] == 0 ? 0 : std::min(counts_[size], capacity / owner_.sizes_[size]);
            for (int count = 1; rest > 0; rest -= count, count *= 2) bundles.push_back({size, std::min(count, rest)});
        }
        const std::size_t width = capacity + 1;
        owner_.effort_.spend(static_cast<std::int64_t>(bundles.size() * (width / 8 + bundles.size() / 8 + 20)));
        std::vector<std::int64_t> best(width);  // by room
        taken_.assign(bundles.size() * width, 0);
        const auto weight = [&](const Bundle& bundle) { return bundle.count * owner_.sizes_[bundle.size]; };
        for (std::size_t k = 0; k < bundles.size(); ++k) {
            const int needs = weight(bundles[k]);
            const std::int64_t gain = bundles[k].count * prices[bundles[k].size];
            const bool promising = best[capacity - needs] + gain > 1 << 28;
            char* taken = &taken_[k * width];
            for (int room = capacity; room >= needs; --room) {
                const std::int64_t with = best[room - needs] + gain;
                taken[room] = static_cast<char>(with > best[room]);
                best[room] = std::max(best[room], with);
            }
            if (!promising) continue;
            Pattern& pattern = candidates_.emplace_back();
            for (int at = static_cast<int>(k), room = capacity; at >= 0; --at) {
                if (at < static_cast<int>(k) && taken_[at * width + room] == 0) continue;
                pattern.insert(pattern.end(), bundles[at].count, bundles[at].size);
                room -= weight(bundles[at]);
            }
        }
        if (const std::ptrdiff_t extra = std::ssize(candidates_) - 12 * rows_ - std::ssize(bundles); extra > 0)
            candidates_.erase(candidates_.begin(), candidates_.begin() + extra);
        return {total, best[capacity]};
    }

    Patterns& owner_;
    const Counts& counts_;
    std::vector<int> row_of_;  // by size
    int rows_ = 0;
    std::vector<Share> basis_;
    std::vector<double> inverse_, prices_;
    std::vector<Pattern> candidates_;
    std::vector<char> taken_;
};

bool Patterns::can_hold(const ScaledJobs& scaled, ScaledJobs::Units capacity) {
    constexpr int most_sizes = 1'000, most_cells = 1 << 25, most_jobs = 1 << 20;
    if (scaled.slack != 0 || scaled.count() > most_jobs || capacity > most_cells) return false;
    int sizes = 1;
    for (int job = 1; job < scaled.count(); ++job) sizes += scaled.units[job] != scaled.units[job - 1] ? 1 : 0;
    const int bundles = std::min(scaled.count(), sizes * (2 + std::ilogb(scaled.count() / sizes)));
    return sizes <= most_sizes && capacity * bundles <= most_cells;
}

Patterns::Patterns(const ScaledJobs& scaled, int machines, Effort& effort)
    : scaled_(scaled), machines_(machines), effort_(effort) {
    for (const ScaledJobs::Units units : scaled.units) {
        if (sizes_.empty() || sizes_.back() != units) {
            sizes_.push_back(static_cast<int>(units));
            counts_.push_back(0);
        }
        ++counts_.back();
    }
}

bool Patterns::refutes(int capacity) {
    capacity_ = capacity;
    return Program(*this, counts_).refutes(machines_, HUGE_VAL);
}

/// Fixes the pattern of which the program uses most, and solves the rest again. Where that fails it tries the next
/// one, which is a detour.
bool Patterns::dive(const Counts& counts, int machines, std::vector<Pattern>& chosen, int detours) {
    if (std::ranges::max(counts) == 0) return true;
    if (machines == 0 || effort_.left() < stop_) return false;
    std::vector<Program::Share> shares;
    if (Program program(*this, counts); !program.refutes(machines, 0.02)) shares = program.shares();
    std::ranges::sort(shares, std::greater());
    for (int k = 0; k <= detours && k < std::ssize(shares) && shares[k].first > 1e-3; ++k) {
        const std::size_t before = chosen.size();
        Counts rest = counts;
        const auto fix = [&](const Pattern& pattern, double copies) {
            for (; copies > 0.999 && chosen.size() - before < static_cast<std::size_t>(machines); --copies)
                for (const int size : chosen.emplace_back(Program::still_wanted(pattern, rest))) --rest[size];
        };
        // Patterns that the program uses whole leave its solution intact, so they are all fixed at once.
        if (k == 0)
            for (const auto& [share, pattern] : shares) fix(pattern, share);
        if (chosen.size() == before) fix(shares[k].second, 1);
        if (dive(rest, machines - static_cast<int>(chosen.size() - before), chosen, detours - k)) return true;
        chosen.resize(before);
    }
    return false;
}

std::vector<int> Patterns::pack(int capacity, std::int64_t steps) {
    capacity_ = capacity;
    stop_ = effort_.left() - steps;
    std::vector<Pattern> chosen;
    for (int detours = 0; !dive(counts_, machines_, chosen, detours); ++detours)
        if (detours == 4 || effort_.left() < stop_) return {};
    std::vector<int> next_job(counts_.size()), placed(scaled_.count());
    std::exclusive_scan(counts_.begin(), counts_.end(), next_job.begin(), 0);
    for (int machine = 0; machine < std::ssize(chosen); ++machine)
        for (const int size : chosen[machine]) placed[next_job[size]++] = machine;
    return placed;
}

}  // namespace stretchproof
