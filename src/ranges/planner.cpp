#include "ranges/planner.hpp"

#include <algorithm>
#include <cmath>

namespace stretchproof {
namespace {

using PieceIterator = std::vector<Curve::Piece>::const_iterator;

constexpr std::int64_t least_effort = 1'500;

/// Speeds among which the next one may be chosen.
struct Cell {
    double from = 0, to = 0, worth = -1;
    std::int64_t effort = 0;
};

/// Of an endless piece, only the start counts.
double end_of(const Curve::Piece& piece) {
    return std::min(piece.to ? piece.to->to_double() : 1.1e308, 2 * piece.from.to_double());
}

/// About the most by which the two bounds differ.
double width_of_bracket(const Curve::Piece& piece) {
    double most = 0;
    for (const double end : {piece.from.to_double(), end_of(piece)})
        most = std::max(most, piece.upper->ratio_near(Rational::from_double(end)) -
                                  piece.lower->ratio_near(Rational::from_double(end)));
    return most;
}

/// Most open stretches close on the first task, so those come first. After that, long cells between tasks go before
/// short ones, and a piece with a wide bracket goes early however short it is. Each task nearby raises the effort of
/// the next one, and so its price.
Cell best_cell(PieceIterator first, PieceIterator last, const std::multiset<double>& searched) {
    const double from = first->from.to_double(), to = std::max(from, end_of(*std::prev(last)));
    std::vector<double> cuts(searched.lower_bound(from), searched.upper_bound(to));
    Cell best;
    const auto consider = [&](double start, double end, double worth) {
        const double middle = start / 2 + end / 2;
        const std::int64_t effort =
            least_effort *
            (1 + std::ranges::count_if(cuts, [&](double cut) { return std::abs(cut - middle) < 0.001; }));
        if (worth / static_cast<double>(effort) > best.worth)
            best = {start, end, worth / static_cast<double>(effort), effort};
    };
    for (std::size_t k = 0; k <= cuts.size(); ++k) {
        const double start = k == 0 ? from : cuts[k - 1], end = k == cuts.size() ? to : cuts[k];
        consider(start, end, (end - start) * (cuts.empty() ? 30 : 1));
    }
    for (; first != last; ++first) {
        const double start = first->from.to_double(), end = end_of(*first);
        const double excess = std::min(width_of_bracket(*first) / 6e-5, 3.0);
        const auto tries = 1 + std::ranges::count_if(cuts, [&](double cut) { return start <= cut && cut <= end; });
        if (excess > 1) consider(start, end, std::pow(excess, 3) * (end - start + 2e-4) / static_cast<double>(tries));
    }
    return best;
}

}  // namespace

std::optional<SpeedTask> Planner::next(const Curve& curve, const std::vector<Curve::Piece>& pieces) {
    Cell best;
    for (auto first = pieces.begin(), last = first; first != pieces.end(); first = last) {
        last = std::find_if(first, pieces.end(),
                            [&](const Curve::Piece& piece) { return piece.exact() != first->exact(); });
        if (!first->exact()) best = std::ranges::max(best, best_cell(first, last, searched_), {}, &Cell::worth);
    }
    if (best.worth < 0) return std::nullopt;
    // The tree that is missing at an end of the range may be easy to find only beyond that end.
    const double below = pieces.front().from.to_double(), above = end_of(pieces.back());
    if (best.effort > 2 * least_effort && random_() % 2 == 0) {
        const double reach = std::uniform_real_distribution(0.001, 0.008)(random_);
        if (best.from < below + 0.001 && below > 1 + reach)
            best = {below - reach, below - reach / 2, 0, best.effort};
        else if (best.to > above - 0.001)
            best = {above + reach / 2, above + reach, 0, best.effort};
    }
    const double width = std::max(best.to - best.from, 1e-14 * best.to);
    const double low = best.from + width * std::uniform_real_distribution(0.3, 0.6)(random_);
    const Rational speed = rational_between(Rational::from_double(low), Rational::from_double(low + width / 10));
    searched_.insert(speed.to_double());
    SpeedTask task{speed, best.effort, 0, 0, curve.arcs_near(Side::lower, speed, 2)};
    const std::vector<ArcPtr> upper = curve.arcs_near(Side::upper, speed, 1);
    task.low = task.arcs[0]->ratio_near(speed);
    task.high = upper[0]->ratio_near(speed);
    task.arcs.insert(task.arcs.end(), upper.begin(), upper.end());
    return task;
}

}  // namespace stretchproof
