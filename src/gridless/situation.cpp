#include "gridless/situation.hpp"

#include <algorithm>
#include <cmath>

namespace stretchproof::gridless {

double snapped(double size) { return std::round(size * 0x1p40) * 0x1p-40; }

Situation Situation::start(double speed, double ratio) {
    const double spare = (ratio - 1) * (1 + speed);
    const double slow = snapped(1 / spare), fast = snapped(speed / spare), free = snapped(ratio / spare);
    return {{free, 1 + slow + fast - free}, {0, slow, fast}};
}

Situation Situation::after(int machine, double job) const {
    std::vector<Notch> notches;
    notches_after(marks, job, notches);
    Situation next{free, Marks(2 * notches.size() - 1)};
    next.free[machine] -= job;
    for (std::size_t i = 0; i < notches.size(); ++i) {
        next.marks[i] = notches[i].low;
        next.marks[next.last() - i] = notches[i].high;
    }
    return next;
}

// The new marks are the old ones merged with the old ones less the job. The merge runs inward from both ends at once.
void notches_after(const Marks& marks, double job, std::vector<Notch>& notches) {
    const int n = static_cast<int>(marks.size()) - 1;
    int low = 0, high = n;
    while (high > 1 && marks[n - high + 1] <= job) --high;
    notches.clear();
    for (;; marks[low + 1] <= marks[n - high + 1] - job ? ++low : --high) {
        notches.push_back(
            {std::max(marks[low], marks[n - high] - job), std::max(marks[high], marks[n - low] - job), low, high});
        if (low == high) return;
    }
}

}  // namespace stretchproof::gridless
