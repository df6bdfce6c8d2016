#include "analysis/bound/grid_choice.hpp"

#include <algorithm>
#include <cmath>

namespace stretchproof {
namespace {

double rounding_loss(const Machines& machines, Side side, int grid) {
    double total = 0;
    for (const Number& speed : machines.speeds()) {
        const Number held = speed * grid;
        total += std::abs((held - (side == Side::lower ? held.floor() : held.ceil())).to_double());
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

void Failures::add(const Game& game, const Number& ratio) {
    failures_.push_back({game.grid, ratio.to_double(), rounding_loss(game.problem.machines, game.side, game.grid)});
}

bool Failures::speak_against(const Game& game, const Number& ratio, const Number& opposite) const {
    const double towards = game.side == Side::upper ? 1 : -1, end = opposite.to_double();
    const double margin = towards * (ratio.to_double() - end) * game.grid;
    const double rounding = rounding_loss(game.problem.machines, game.side, game.grid);
    // A lucky grid needs less than another; the more so where the ratio is rounded for each speed by itself.
    const double luck = game.problem.machines.all_equal() ? 1.1 : 1.4;
    return std::ranges::any_of(failures_, [&](const Failure& failure) {
        return failure.rounding <= rounding && margin * luck < towards * (failure.ratio - end) * failure.grid;
    });
}

}  // namespace stretchproof
