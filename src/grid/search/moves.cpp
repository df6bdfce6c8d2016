#include "grid/search/moves.hpp"

#include <climits>

namespace stretchproof {

void Moves::list(const Position& at, LevelsId levels_id) {
    tables_.index.strips_through(at.levels, strips_);
    tables_.safe.unsafe_jobs(at, strips_, scratch_, jobs_);
    follow(at, levels_id);
}

void Moves::list_one(const Position& at, LevelsId levels_id, int job) {
    tables_.index.strips_through(at.levels, strips_);
    jobs_ = {job};
    follow(at, levels_id);
}

void Moves::follow(const Position& at, LevelsId levels_id) {
    const Game& game = tables_.game;
    const std::size_t count = jobs_.size();
    machines_for_.assign(count, 0);
    if (moves_.size() < count * machines_) moves_.resize(count * machines_);
    const bool real_jobs = game.real_jobs();
    const int most_volume = game.rescales ? INT_MAX : game.most_volume;
    for (int machine = 0; machine < game.machines(); ++machine) {
        if (game.symmetry.repeats(at.levels, machine)) continue;
        const int level = at.levels[machine], limit = game.limits[machine], on_time = game.on_time[machine];
        const bool two_landings = real_jobs && level > 0;
        LevelIndex::Rising rising(tables_.index, game.symmetry, at.levels, levels_id, machine);
        const auto next = [&](int landing) {
            if (tables_.safe.safe(strips_[machine], machine, landing)) return settled;
            const LevelsId id = rising.id_at(landing);
            tables_.learned.prefetch(id);
            return id;
        };
        for (std::size_t index = 0; index < count; ++index) {
            const int job = jobs_[index], high = level + job + (real_jobs ? 1 : 0);
            const bool high_can_come = !two_landings || at.volume + job < most_volume;
            if (high - (high_can_come ? 0 : 1) > limit) break;
            Move& move = moves_[index * machines_ + machine];
            move.next[1] = two_landings && job > 0 ? next(high - 1) : settled;
            move.next[0] = high_can_come ? next(high) : settled;
            move.may_be_late = high > on_time;
            machines_for_[index] |= MachineSet{1} << machine;
        }
    }
}

}  // namespace stretchproof
