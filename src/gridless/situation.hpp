// A situation of the two-machine game without a grid, which docs/method/exact.md explains.
//
// All sizes are divided by the spare capacity (r-1)(1+s), so neither the speed nor the ratio occurs in a situation. The
// numbers are doubles: a situation only steers the search, and no lesson's truth depends on it.
#pragma once

#include <array>
#include <cmath>
#include <vector>

namespace stretchproof::gridless {

/// Differences below this are taken for rounding errors.
inline constexpr double slop = 1e-11;

/// The numbers from `low` to `high`.
struct Span {
    double low, high;

    /// Keeps the t with value + slope·t <= 0.
    void narrow(double value, double slope) {
        if (slope > 0) {
            if (value + slope * high > 0) high = -value / slope;
        } else if (slope < 0) {
            if (value + slope * low > 0) low = -value / slope;
        } else if (value > slop) {
            *this = {HUGE_VAL, -HUGE_VAL};
        }
    }
};

/// The nearest multiple of 2^-40. Sums of such numbers are exact, so equal marks stay equal.
double snapped(double size);

/// The marks z[0] = 0 <= z[1] <= ... <= z[n], with n even. They say of the jobs still to come: some optimal packing
/// puts f1 of them on one machine and f2 on the other, where f1 < z[i] or f2 < z[n-i] for every i.
using Marks = std::vector<double>;

struct Situation {
    std::array<double, 2> free{};  ///< by online machine: what it can still take within the ratio
    Marks marks;

    static Situation start(double speed, double ratio);
    /// No job is as large as this.
    double top() const { return marks.back(); }
    int last() const { return static_cast<int>(marks.size()) - 1; }
    /// The job must be below top().
    Situation after(int machine, double job) const;
};

/// A notch is a pair of opposite marks. This is one after a job, and the indices of the marks before it that they come
/// from: low = max(z[low_from], z[n - high_from] - job), and high = max(z[high_from], z[n - low_from] - job).
struct Notch {
    double low, high;
    int low_from, high_from;
};

/// The notches after a job, from the outermost, whose `low` is 0, to the middle one, whose two marks are the same.
void notches_after(const Marks& marks, double job, std::vector<Notch>& notches);

}  // namespace stretchproof::gridless
