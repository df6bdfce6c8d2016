// Gives each vector of levels a number from 0 up, without gaps, so that a table about positions is a plain array and
// needs no hashing.
//
// It numbers strips as well. A strip is what stays when one machine is left out of a vector; the safe table keeps the
// levels of that machine side by side.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "grid/game/levels.hpp"

namespace stretchproof {

using LevelsId = std::uint32_t;

/// A strip is all the load vectors that differ only in the level of one machine. Machines of one speed form a group,
/// whose levels are a multiset and are numbered by the combinatorial number system.
class LevelIndex {
  public:
    using StripNumbers = std::array<LevelsId, ceiling::machines>;
    struct Counts {
        double vectors, strips;
    };
    /// An estimate that cannot overflow, for refusing a grid before anything is allocated.
    static Counts estimate(const Symmetry& symmetry, const Levels& limits);
    /// Throws TooLarge if the vectors or the strips do not fit a LevelsId.
    static void require_countable(const Symmetry& symmetry, const Levels& limits);

    /// For limits that are countable, as those of every Game are.
    LevelIndex(const Symmetry& symmetry, const Levels& limits);

    std::size_t size() const { return size_; }
    std::size_t strips() const { return strips_; }

    LevelsId id_of(const Levels& levels) const {
        LevelsId id = 0;
        for (int i = 0; i < machines_; ++i) id += weight(i, levels[i]);
        return id;
    }
    Levels levels(LevelsId id) const;

    /// Numbers the vectors that result as one machine rises to ever higher levels.
    class Rising {
      public:
        Rising(const LevelIndex& index, const Symmetry& symmetry, const Levels& levels, LevelsId id, int machine)
            : index_(index),
              symmetry_(symmetry),
              levels_(levels),
              place_(machine),
              others_(id - index.weight(machine, levels[machine])) {}
        LevelsId id_at(int level) {
            for (; symmetry_.twin[place_] && levels_[place_ - 1] < level; --place_)
                others_ += index_.weight(place_, levels_[place_ - 1]) - index_.weight(place_ - 1, levels_[place_ - 1]);
            return others_ + index_.weight(place_, level);
        }

      private:
        const LevelIndex& index_;
        const Symmetry& symmetry_;
        const Levels& levels_;
        int place_;  // of the machine, once the levels are in order again
        LevelsId others_;
    };

    /// The strip through `levels` for each machine.
    void strips_through(const Levels& levels, StripNumbers& strips) const;

  private:
    struct Group {
        int first, end, limit;
        LevelsId size, size_less_one, stride, first_strip;  // size_less_one: the multisets with one machine fewer
    };
    LevelsId weight(int machine, int level) const { return weights_[start_[machine] + level]; }
    /// How many multisets of `count` levels lie below `level`.
    LevelsId multisets(int count, int level) const { return multisets_[count * width_ + level]; }

    int machines_, width_;
    std::size_t size_ = 1, strips_ = 0;
    std::vector<Group> groups_;
    std::vector<LevelsId> multisets_, weights_;
    Levels start_{};
};

}  // namespace stretchproof
