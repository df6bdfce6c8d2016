// Lower bounds on the makespan that only count. Take the k largest jobs. In any packing, the r machines that hold most
// of them hold at least r·⌊k/m⌋ + min(r, k mod m). Those weigh at least as much as the smallest that many among the k,
// and the r machines are no faster than the r fastest. With r = m this is the bound by volume, and with k = r = 1 that
// by the largest job.
#include <algorithm>
#include <numeric>

#include "offline/scaled_jobs.hpp"

namespace stretchproof {

Number counting_bound(const Machines& machines, const ScaledJobs& scaled) {
    const int m = machines.count();
    std::vector<Number> fastest(1);  // by r: the total speed of the r fastest
    for (int r = 1; r <= m; ++r) fastest.push_back(fastest.back() + machines.speed(m - r));
    std::vector<double> speeds(m + 1);
    std::ranges::transform(fastest, speeds.begin(), &Number::to_double);
    std::vector<ScaledJobs::Units> largest(scaled.count() + 1);  // by k: the total size of the k largest
    std::partial_sum(scaled.units.begin(), scaled.units.end(), largest.begin() + 1);

    // Every choice gives a bound, so doubles may choose.
    int best_first = 0, best_k = 0, best_r = 1;
    double best = 0;
    for (int k = 1; k <= scaled.count(); ++k) {
        for (const int r : {1, (k - 1) % m + 1}) {
            const int first = k - r * (k / m) - std::min(r, k % m);
            const double bound = static_cast<double>(largest[k] - largest[first]) / speeds[r];
            if (bound > best) std::tie(best, best_first, best_k, best_r) = std::tuple(bound, first, k, r);
        }
    }
    const Number held = std::accumulate(scaled.sizes.begin() + best_first, scaled.sizes.begin() + best_k, Number());
    Number bound = std::max(held / fastest[best_r], scaled.total / fastest[m]);
    if (scaled.slack != 0) return bound;

    // The machine that ends last holds a whole number of units.
    const auto rounded_up = [&](const Number& speed) {
        return (bound * speed / scaled.unit).ceil() * scaled.unit / speed;
    };
    Number least = rounded_up(1);
    for (int i = 1; i < m; ++i) least = std::min(least, rounded_up(machines.speed(i)));
    return least;
}

}  // namespace stretchproof
