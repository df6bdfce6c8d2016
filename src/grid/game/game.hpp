// The rules of the lower and the upper game on one grid (docs/method/games.md; docs/glossary.md has the words).
//
// The adversary sends a job, the algorithm picks a machine, and that machine lands on a new level. To see when the
// algorithm has lost, read Game::danger(): for each machine and level, it says which offline packings would make that
// landing too late.
//
// The constructor turns the speeds, the ratio and the model into whole numbers, in exact arithmetic. The search sees
// only those numbers, so it is the same for every model.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "grid/game/room.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

enum class Side {
    lower,  ///< jobs are whole multiples of the unit, and the adversary's win is a proof
    upper   ///< a job of bucket y has any size in (y, y + 1], and the algorithm's win is a proof
};

struct Position {
    Levels levels{};
    int volume = 0;  // what has surely arrived
};

/// Where a job can leave a machine.
struct Landing {
    int level = 0;
    int volume = 0;
};

/// The adversary wins when a machine lands on a level, if the jobs fit `room` and the volume is at most `volume`.
struct Danger {
    Room room = 0;
    int volume = -1;
};

struct Game {
    /// Throws InputError, or TooLarge for a grid whose numbers would not fit.
    Game(Problem of_problem, Side on_side, Number at_ratio, int on_grid);

    Problem problem;
    Side side;
    Number ratio;
    int grid;
    /// Every ratio strictly between these two gives this same game. So does `ratio_above` in the lower game and
    /// `ratio_below` in the upper game: a proof holds for that one. There is no `ratio_above` if no ratio is too high.
    Number ratio_below;
    std::optional<Number> ratio_above;

    Symmetry symmetry;
    RoomLayout layout;
    Levels caps{};     // the jobs must fit this room
    Levels limits{};   // above its limit a machine has lost to any legal jobs
    Levels on_time{};  // up to this level a machine keeps the ratio whatever the jobs are
    Room whole = 0;    // `caps`, packed
    /// A job may come if the volume plus its bucket lies in this range.
    int least_volume = 0, most_volume = 0;
    /// Whether the optimum may be as small as the adversary likes, so that every level above 0 can be a danger.
    bool scale_free = false;
    /// Whether the adversary may also double the unit, so that the game has cycles.
    bool rescales = false;
    /// May be cleared in the upper game. The algorithm then goes by the loads alone, as if the jobs fit every room.
    /// That game is harder for it, so a win is still a proof, and it is much quicker to solve.
    bool remembers_jobs = true;
    std::array<std::vector<Danger>, ceiling::machines> dangers;  // by machine and level, up to one above the limit

    int machines() const { return symmetry.machines; }
    bool real_jobs() const { return side == Side::upper; }
    int volume_of(int level) const { return real_jobs() ? std::max(level - 1, 0) : level; }
    Position position(const Levels& levels) const;
    int smallest_job(const Position& at) const { return std::max(real_jobs() ? 0 : 1, least_volume - at.volume); }
    int largest_job(const Position& at) const { return std::min(caps[machines() - 1], most_volume - at.volume); }
    const Danger& danger(int machine, int level) const {
        return dangers[machine][std::min(level, limits[machine] + 1)];
    }

    /// Writes the one or two landings of a job, the higher first, and returns how many there are.
    int landings(const Position& at, int machine, int job, Landing* out) const {
        const int level = at.levels[machine];
        if (!real_jobs() || level == 0) {
            out[0] = {level + job + (real_jobs() ? 1 : 0), at.volume + job};
            return 1;
        }
        out[0] = {level + job + 1, at.volume + job + 1};
        out[1] = {level + job, at.volume + job};
        return 2;
    }
    /// Whether play continues from another position after this landing.
    bool leads_on(const Position& at, int machine, const Landing& landing) const {
        return landing.level <= limits[machine] && landing.level != at.levels[machine] &&
               (rescales || landing.volume <= most_volume);
    }
    Position after(const Position& at, int machine, const Landing& landing) const {
        return {symmetry.raised(at.levels, machine, landing.level), landing.volume};
    }

    /// The position once the unit is doubled.
    Position halved(const Position& at) const;
    /// The same capacities as `room`, in the unit before the doubling.
    Room doubled(Room room) const;
};

}  // namespace stretchproof
