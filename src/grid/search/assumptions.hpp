// How the search closes the cycles of a game that rescales (docs/method/online.md).
//
// In the online upper game the adversary may double the unit, which can lead back to an earlier position. So after a
// doubling the search does not go on; it assumes that the algorithm wins there unless the jobs fit certain rooms. A
// round solves the root and every assumption it used. An assumption that proves too hopeful grows or is dropped, and
// the round is repeated. When a round changes nothing, its memos are a closed set.
#pragma once

#include <array>
#include <deque>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "grid/game/level_index.hpp"
#include "grid/game/room.hpp"

namespace stretchproof {

struct Assumption {
    LevelsId levels_id = 0;
    std::vector<int> steps;   // the history for which it was made
    std::vector<Room> rooms;  // that history fits none of them; they change only between rounds
    bool refuted = false;
    bool used = false;  // in this round
};

class Assumptions {
  public:
    /// The oldest assumption at `levels_id` whose rooms `applies` accepts, or else the one that `make` returns.
    template <class Applies, class Make>
    const Assumption& use(LevelsId levels_id, const Applies& applies, const Make& make) {
        Shard& shard = shards_[levels_id % shards_.size()];
        const std::lock_guard lock(shard.mutex);
        std::vector<Assumption*>& known = shard.by_levels[levels_id];
        std::erase_if(known, [](const Assumption* assumption) { return assumption->refuted; });
        auto found = std::ranges::find_if(known, [&](const Assumption* one) { return applies(one->rooms); });
        if (found == known.end()) found = known.insert(known.end(), &shard.all.emplace_back(make()));
        if (!std::exchange((*found)->used, true)) shard.newly_used.push_back(*found);
        return **found;
    }

    /// Those that came into use since the last call. Only while no other thread runs.
    std::vector<Assumption*> take_newly_used() {
        std::vector<Assumption*> taken;
        for (Shard& shard : shards_) {
            taken.insert(taken.end(), shard.newly_used.begin(), shard.newly_used.end());
            shard.newly_used.clear();
        }
        return taken;
    }

    /// Undoes take_newly_used(), for a round that was stopped and may be taken up again.
    void put_back(const std::vector<Assumption*>& taken) {
        shards_[0].newly_used.insert(shards_[0].newly_used.end(), taken.begin(), taken.end());
    }

    void start_round() {
        take_newly_used();
        for (Shard& shard : shards_)
            for (Assumption& assumption : shard.all) assumption.used = false;
    }

  private:
    struct Shard {
        std::mutex mutex;
        std::deque<Assumption> all;
        std::unordered_map<LevelsId, std::vector<Assumption*>> by_levels;
        std::vector<Assumption*> newly_used;
    };
    std::array<Shard, 64> shards_;
};

}  // namespace stretchproof
