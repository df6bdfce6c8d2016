// Narrows the bracket from both sides, on ever finer grids. Neither game improves steadily with the grid, so many are
// tried; each first gets the one question whether it improves on the best so far.
#include <fmt/core.h>

#include <cmath>

#include "analysis/polish.hpp"
#include "analysis/prove.hpp"
#include "check/check.hpp"

namespace stretchproof {
namespace {

/// The fraction of least denominator strictly between two different numbers, in either order.
Rational simplest_between(const Number& a, const Number& b) {
    if (b < a) return simplest_between(b, a);
    const Rational whole = a.floor();
    if (whole + 1 < b) return whole + 1;
    if (a == Number(whole)) return whole + 1 / ((1 / (b - whole)).floor() + 1);
    return whole + 1 / simplest_between(1 / (b - whole), 1 / (a - whole));
}

/// Of the grids from `first` to `last`, the one that loses least when the offline capacities are rounded.
int best_fitting_grid(const Machines& machines, Side side, int first, int last) {
    const auto loss = [&](int grid) {
        double total = 0;
        for (const Number& speed : machines.speeds()) {
            const Number held = speed * grid;
            total += std::abs((held - (side == Side::lower ? held.floor() : held.ceil())).to_double());
        }
        return total;
    };
    int best = first;
    for (int grid = first + 1; grid <= last; ++grid)
        if (loss(grid) < loss(best)) best = grid;
    return best;
}

class BracketSearch {
  public:
    BracketSearch(const Problem& problem, const BracketOptions& options)
        : problem_(problem), options_(options), budget_(options.limits) {}

    Bracket run() {
        try {
            if (options_.grid > 0) {
                improve(lower_, options_.grid);
                improve(upper_, options_.grid);
            }
            while (options_.grid <= 0 && !narrow_enough()) advance(next_front());
            polish_small_tree(true);
        } catch (const Stopped& stop) {
            if (!narrow_enough()) bracket_.stopped = budget_.spent() ? budget_.reason() : stop.what();
        }
        return bracket_;
    }

  private:
    struct Front {
        Side side;
        int grid = 0;  // the last one tried
        double seconds = 0;
        std::optional<Number> on_grid{};  // the best ratio before polishing
        std::string ended{};              // why no finer grid can be tried
    };

    bool narrow_enough() const {
        return options_.grid <= 0 && bracket_.lower && bracket_.upper &&
               bracket_.upper->ratio <= bracket_.lower->ratio * (1 + options_.eps);
    }

    Front& next_front() {
        if (!lower_.ended.empty() && !upper_.ended.empty()) throw Stopped(upper_.ended);
        if (!lower_.ended.empty() || !upper_.ended.empty()) return lower_.ended.empty() ? lower_ : upper_;
        return lower_.seconds <= upper_.seconds ? lower_ : upper_;
    }

    void advance(Front& front) {
        budget_.check();
        // The work grows with a high power of the grid, and the higher the more machines there are.
        const int first = front.grid + 1 + front.grid / (problem_.machines.count() <= 2 ? 16 : 48);
        front.grid = best_fitting_grid(problem_.machines, front.side, first, first + first / 16);
        const double start = budget_.elapsed();
        try {
            improve(front, front.grid);
        } catch (const TooLarge& refusal) {
            if (!front.on_grid && first == 1) throw;
            front.ended = refusal.what();
        } catch (const Stopped& stop) {
            budget_.check();
            front.ended = stop.what();
        }
        front.seconds += budget_.elapsed() - start;
    }

    /// Bisects between the best ratio of this side and one that cannot be proved.
    void improve(Front& front, int grid) {
        const bool lower = front.side == Side::lower;
        if (!front.on_grid && !find_first(front, grid)) return;
        const std::optional<Bound>& opposite = lower ? bracket_.upper : bracket_.lower;
        Number out_of_reach = opposite ? opposite->ratio : lower ? problem_.machines.count() + 1 : 1;
        // The online upper game has too many different ratios to try them all, and its finer grids gain steadily.
        const bool coarse = !lower && problem_.model == Model::online && options_.grid <= 0;
        const Number gap = out_of_reach - *front.on_grid;
        const Number least_step = gap / (coarse ? 6 : 1'000'000);
        const Number before = *front.on_grid;
        for (bool first = true; !narrow_enough(); first = false) {
            const Number rest = out_of_reach - *front.on_grid;
            if (gap.sign() == 0 || rest / least_step <= (coarse ? 1 : 0)) break;
            const Number step = first ? least_step : rest / 2;
            const Game game(
                problem_, front.side,
                simplest_between(*front.on_grid + step * Rational(7, 8), *front.on_grid + step * Rational(9, 8)), grid);
            if (!attempt(front, game)) out_of_reach = lower ? game.ratio_below : game.ratio_above.value_or(game.ratio);
            if (first && *front.on_grid == before) break;
        }
        if (lower && *front.on_grid != before) polish_small_tree(false);
    }

    /// A first bound for this side. The fastest machine alone is within a factor of the machine count.
    bool find_first(Front& front, int grid) {
        if (front.side == Side::lower) return attempt(front, Game(problem_, Side::lower, 1, grid));
        for (Number ratio = 2; ratio <= 8 * problem_.machines.count(); ratio *= Rational(3, 2))
            if (attempt(front, Game(problem_, Side::upper, ratio, grid))) return true;
        return false;
    }

    bool attempt(Front& front, const Game& game) {
        const bool lower = front.side == Side::lower;
        const Number claimed = lower ? game.ratio_above.value_or(game.ratio) : std::max<Number>(game.ratio_below, 1);
        // One search may not use up the time of the other side.
        Limits limits = budget_.rest();
        if (options_.grid <= 0 && (lower ? upper_ : lower_).ended.empty()) limits.seconds /= 2;
        ProofResult result = prove_game(game, claimed, {limits});
        if (result.verdict == Verdict::unknown) throw Stopped(result.stopped);
        if (!result.certificate) return false;
        front.on_grid = claimed;
        if (lower) best_lower_grid_ = game.grid;
        offer(front.side, {claimed, game.grid, std::move(*result.certificate)});
        return true;
    }

    void offer(Side side, Bound bound) {
        std::optional<Bound>& best = side == Side::lower ? bracket_.lower : bracket_.upper;
        if (best && (side == Side::lower ? bound.ratio <= best->ratio : bound.ratio >= best->ratio)) return;
        best = std::move(bound);
        if (bracket_.lower && bracket_.upper && bracket_.upper->ratio < bracket_.lower->ratio)
            throw std::logic_error("an upper bound is below a lower bound");
        if (options_.on_progress) options_.on_progress(bracket_);
    }

    /// Finds the best grid strategy again as a small tree, and gives its jobs their best exact sizes.
    void polish_small_tree(bool last) {
        if (!options_.polish || !lower_.on_grid || polished_ == lower_.on_grid) return;
        if (!last && too_large_to_polish_) return;
        polished_ = lower_.on_grid;
        const Budget slice(budget_.rest(std::max(2.0, budget_.elapsed() / 2)));
        try {
            Limits one_thread = slice.rest();
            one_thread.threads = 1;
            const auto tree =
                find_adversary(problem_, *polished_, best_lower_grid_, {JobOrder::Kind::largest_first}, one_thread);
            too_large_to_polish_ = std::ssize(tree.value().nodes) > most_polish_nodes;
            AdversaryCertificate better = polish(tree.value(), slice);
            if (better.ratio <= bracket_.lower->ratio) return;
            check_adversary(better, budget_);
            const Number ratio = better.ratio;
            offer(Side::lower, {ratio, best_lower_grid_, Certificate(std::move(better))});
        } catch (const Stopped&) {
            too_large_to_polish_ = true;
            budget_.check();
        }
    }

    const Problem& problem_;
    const BracketOptions& options_;
    Budget budget_;
    Bracket bracket_;
    Front lower_{Side::lower}, upper_{Side::upper};
    int best_lower_grid_ = 0;
    std::optional<Number> polished_;
    bool too_large_to_polish_ = false;
};

}  // namespace

Bracket bracket(const Problem& problem, const BracketOptions& options) {
    if (options.grid <= 0 && options.eps <= 0) throw InputError("eps must be positive");
    return BracketSearch(problem, options).run();
}

}  // namespace stretchproof
