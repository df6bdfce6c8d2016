// The moves from one position: for each job that the safe table leaves open and each machine, where the job lands.
//
// Looking a position up is a likely cache miss, and there are dozens for each position. So they are all numbered first,
// and fetched from memory together.
#pragma once

#include <array>
#include <vector>

#include "grid/search/tables.hpp"

namespace stretchproof {

using MachineSet = std::uint32_t;

class Moves {
  public:
    /// In place of a position: the landing is safe, changes nothing, or needs more volume than there is.
    static constexpr LevelsId settled = UINT32_MAX;

    /// A job on one machine.
    struct Move {
        std::array<LevelsId, 2> next;  // as Game::landings(); the second is `settled` if there is only one
        bool may_be_late;              // a landing is above Game::on_time, so its danger must be looked at
    };

    explicit Moves(const Tables& tables) : tables_(tables), machines_(tables.game.machines()) {}

    void list(const Position& at, LevelsId levels_id);
    /// The same for one job, whether or not the safe table answers it.
    void list_one(const Position& at, LevelsId levels_id, int job);

    /// In ascending order. A job is known by its index here.
    const std::vector<int>& jobs() const { return jobs_; }
    /// The machines that do not lose to the job at once if it can come, with one of each set that are alike.
    MachineSet machines(std::size_t index) const { return machines_for_[index]; }
    /// Only for one of machines(index).
    const Move& move(std::size_t index, int machine) const { return moves_[index * machines_ + machine]; }

  private:
    void follow(const Position& at, LevelsId levels_id);

    const Tables& tables_;
    std::size_t machines_;
    SafeTable::Strips strips_{};
    std::vector<Word> scratch_;
    std::vector<int> jobs_;
    std::vector<MachineSet> machines_for_;
    std::vector<Move> moves_;
};

}  // namespace stretchproof
