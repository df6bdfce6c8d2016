#include "grid/game/game.hpp"

#include <fmt/core.h>

#include <climits>
#include <numeric>

#include "grid/game/level_index.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Levels, volumes and their sums stay far below 2^31.
constexpr int most_units = 1 << 22;

int units(const Rational& whole) {
    if (whole > most_units)
        throw TooLarge(fmt::format("the machines hold more than the limit of {} grid units", most_units));
    return static_cast<int>(whole.to_int64());
}

/// Rounds the quantities that depend on the ratio, and narrows the range of ratios that would round alike.
class RatioRounding {
  public:
    explicit RatioRounding(Game& game) : game_(game) {}

    /// The highest level, up to `most`, that is no loss on a machine that holds `capacity` in the optimal time.
    int limit(const Number& capacity, int most) {
        const Number scaled = capacity * game_.ratio;
        const int level = units(std::min<Rational>(game_.real_jobs() ? scaled.floor() : scaled.ceil() - 1, most));
        below(level / capacity);
        if (level < most) above((level + 1) / capacity);
        return level;
    }

    /// The most whole units, up to `most`, that fit into `amount` divided by the ratio. Real jobs exceed their bucket,
    /// so for them it is the most that stay strictly below.
    int share(const Number& amount, int most) {
        const Number scaled = amount / game_.ratio;
        const int count = units(std::min<Rational>(game_.real_jobs() ? scaled.ceil() - 1 : scaled.floor(), most));
        if (count < most) below(amount / (count + 1));
        if (count > 0) above(amount / count);
        return count;
    }

  private:
    void below(const Number& ratio) { game_.ratio_below = std::max(game_.ratio_below, ratio); }
    void above(const Number& ratio) { game_.ratio_above = std::min(game_.ratio_above.value_or(ratio), ratio); }

    Game& game_;
};

/// The jobs have a packing of makespan `optimum`, and add up to at most the total speed. Size 1 is `grid` units.
void bound_the_optimum(Game& game, RatioRounding& rounding, const Number& optimum) {
    const Machines& machines = game.problem.machines;
    const auto held = [&](const Number& speed) {
        const Number capacity = speed * game.grid;
        return units(game.real_jobs() ? capacity.ceil() - 1 : capacity.floor());
    };
    for (int i = 0; i < machines.count(); ++i) game.caps[i] = held(machines.speed(i) * optimum);
    game.most_volume = held(machines.total_speed());
    if (!game.real_jobs())
        game.most_volume = std::min(game.most_volume, std::accumulate(game.caps.begin(), game.caps.end(), 0));
    for (int i = 0; i < machines.count(); ++i)
        game.limits[i] =
            rounding.limit(machines.speed(i) * optimum * game.grid, game.most_volume + (game.real_jobs() ? 1 : 0));
}

/// Nothing bounds the optimum. The unit doubles whenever the volume would pass a ceiling, which is set so that the
/// optimum is always at least `grid` units.
void bound_the_volume(Game& game, RatioRounding& rounding) {
    const Machines& machines = game.problem.machines;
    game.rescales = true;
    game.least_volume = units((machines.total_speed() * game.grid).ceil());
    game.most_volume = 2 * game.least_volume + machines.count();
    const int everything = game.most_volume + machines.count() + 1;  // no real total is larger
    for (int i = 0; i < machines.count(); ++i) {
        game.caps[i] = everything;
        // The fastest machine alone could do everything, so this is at least what machine i holds in the optimal time.
        game.limits[i] = rounding.limit(machines.speed(i) * everything / machines.fastest(), game.most_volume + 2);
    }
}

/// A machine at this level is too late if the optimum is less than its time over the ratio.
Danger late_machine(const Game& game, RatioRounding& rounding, int machine, int level) {
    const Machines& machines = game.problem.machines;
    const Number time = level / machines.speed(machine);
    Levels room{};
    for (int i = 0; i < machines.count(); ++i)
        room[i] = game.symmetry.twin[i] ? room[i - 1] : rounding.share(time * machines.speed(i), game.caps[i]);
    const int most_volume = game.most_volume + (game.rescales ? 1 : 0);
    const int volume = game.real_jobs() ? rounding.share(time * machines.total_speed(), most_volume)
                                        : std::accumulate(room.begin(), room.end(), 0);
    return {game.layout.pack(room), volume};
}

}  // namespace

Game::Game(Problem of_problem, Side on_side, Number at_ratio, int on_grid)
    : problem(std::move(of_problem)), side(on_side), ratio(std::move(at_ratio)), grid(on_grid) {
    if (grid < 1) throw InputError("the grid must be at least 1");
    if (grid > ceiling::grid) throw TooLarge(fmt::format("grid {} is past the limit of {}", grid, ceiling::grid));
    if (ratio < 1) throw InputError(fmt::format("a competitive ratio is at least 1, not {}", ratio.str()));
    if (problem.machines.count() > ceiling::machines)
        throw TooLarge(
            fmt::format("{} machines are past the limit of {}", problem.machines.count(), ceiling::machines));
    symmetry.machines = problem.machines.count();
    for (int i = 1; i < machines(); ++i) symmetry.twin[i] = problem.machines.speed(i) == problem.machines.speed(i - 1);

    RatioRounding rounding(*this);
    const ModelRules model = rules_of(problem.spec());
    scale_free = model.scale_free;
    if (scale_free && real_jobs()) {
        bound_the_volume(*this, rounding);
    } else {
        bound_the_optimum(*this, rounding, model.most_optimum(problem.machines));
    }
    LevelIndex::require_countable(symmetry, limits);
    layout = RoomLayout(symmetry, caps);
    whole = layout.pack(caps);
    for (int i = 0; i < machines(); ++i) {
        if (!scale_free) on_time[i] = rounding.limit(problem.machines.speed(i) * grid, limits[i]);
        if (symmetry.twin[i]) {
            dangers[i] = dangers[i - 1];
            continue;
        }
        dangers[i].resize(limits[i] + 1);
        for (int level = on_time[i] + 1; level <= limits[i]; ++level)
            dangers[i][level] = late_machine(*this, rounding, i, level);
        dangers[i].push_back({whole, rescales ? INT_MAX : most_volume});
    }
}

Position Game::position(const Levels& levels) const {
    Position at{levels, 0};
    for (int i = 0; i < machines(); ++i) at.volume += volume_of(levels[i]);
    return at;
}

Position Game::halved(const Position& at) const {
    Levels levels{};
    for (int i = 0; i < machines(); ++i) levels[i] = (at.levels[i] + 1) / 2;
    return position(levels);
}

Room Game::doubled(Room room) const {
    // A field c admits real loads up to c + 1. A field at its cap holds all the jobs, so the cap loses nothing.
    Room result = 0;
    for (int i = 0; i < machines(); ++i) result |= layout.field(i, std::min(2 * layout.get(room, i) + 1, caps[i]));
    return result;
}

}  // namespace stretchproof
