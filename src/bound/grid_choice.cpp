#include "bound/grid_choice.hpp"

#include <algorithm>
#include <cmath>

namespace stretchproof {
namespace {

/// An offline capacity in whole units. It is rounded against the prover.
Rational whole_units(const Number& held, Side side) { return side == Side::lower ? held.floor() : held.ceil(); }

double rounding_loss(const Machines& machines, Side side, int grid) {
    double total = 0;
    for (const Number& speed : machines.speeds()) {
        const Number held = speed * grid;
        total += std::abs((held - whole_units(held, side)).to_double());
    }
    return total;
}

}  // namespace

int best_fitting_grid(const Machines& machines, Side side, int first, int last) {
    int best = first;
    for (int grid = first + 1; grid <= last; ++grid)
        if (rounding_loss(machines, side, grid) < rounding_loss(machines, side, best)) best = grid;
    return best;
}

Number next_rung(const Number& lower, const Number& upper, const Rational& eps) {
    constexpr double spacing = 1.2, finest = 1e-12;
    constexpr std::int64_t unit = 1'000'000'000'000'000;
    const double gap = (upper / lower - 1).to_double(), lowest = std::max(eps.to_double(), finest);
    // A rung that is less than half a step away is left out.
    const double rung = std::floor(std::log(gap / lowest) / std::log(spacing) - 0.5);
    return lower * (1 + (rung < 1 ? eps : Rational(std::llround(lowest * std::pow(spacing, rung) * unit), unit)));
}

Failures::Units Failures::units_of(const Game& game) {
    Units units;
    for (int i = 0; i < game.machines(); ++i) {
        const Number held = game.problem.machines.speed(i) * game.grid;
        units.offline += whole_units(held, game.side).to_double();
        if (game.scale_free) {
            units.online += (held * game.ratio_above.value_or(game.ratio)).to_double();
        } else {
            units.online += game.on_time[i] + (game.real_jobs() ? 0 : 1);
        }
    }
    return units;
}

bool Failures::speak_against(const Game& game, const Number& lower, const Number& upper) const {
    // The lower game comes near the optimal ratio on much coarser grids than the upper one, so that ratio is seldom in
    // the upper half of the bracket. And the margin that an algorithm needs grows slowly with the grid.
    const double optimal = (game.real_jobs() ? lower : (lower + upper) / 2).to_double();
    const double growth = game.real_jobs() ? 1.11 : 1, sign = game.real_jobs() ? 1 : -1;
    const auto margin = [&](const Units& units) { return sign * (units.online - optimal * units.offline); };
    const double own = margin(units_of(game));
    return std::ranges::any_of(failures_, [&](const Units& lost) { return own <= growth * margin(lost) + 1e-9; });
}

}  // namespace stretchproof
