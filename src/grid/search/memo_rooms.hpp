// Collects the rooms of a new memo while a position is searched.
//
// Whenever the search relies on a fact about the earlier jobs, it notes the fact here. The algorithm relies on jobs not
// fitting a room (Exclusions), the adversary on their fitting one (Needs). Since the memo lists every fact that was
// used, it holds for each history that shares them.
#pragma once

#include <vector>

#include "grid/game/history.hpp"

namespace stretchproof {

/// The rooms that the jobs so far must not fit, if the algorithm's answers are to hold. Only the largest are kept.
class Exclusions {
  public:
    explicit Exclusions(const Game& game) : layout_(game.layout) {}

    void clear() { rooms_.clear(); }
    Rooms rooms() const { return rooms_; }
    bool covers(Room room) const {
        return std::ranges::any_of(rooms_, [&](Room outer) { return layout_.within(room, outer); });
    }
    void add(Room room);
    /// The same for a room that the jobs do not fit. If they do not fit the least room around it and one that is here
    /// either, that room replaces both. The memo then holds for fewer histories, but hardly for fewer of those that
    /// come up, and it has one or two rooms where it would have dozens.
    void merge(Room room, History& history);

    /// Whether the jobs so far and `job` fit none of `rooms`. If so, the origins that are not covered yet are appended
    /// to `fresh`. Without a history, the caller vouches for it.
    bool rule_out(Rooms rooms, int job, History* history, std::vector<Room>& fresh) const;

  private:
    const RoomLayout& layout_;
    std::vector<Room> rooms_;
};

/// The rooms that the jobs so far must fit, if the adversary's strategy is to be legal. Only the smallest are kept.
class Needs {
  public:
    explicit Needs(const Game& game) : game_(game) {}

    void clear() { rooms_.clear(); }
    Rooms rooms() const { return rooms_; }
    void add(Room room);
    /// Adds what is needed for the jobs so far and `job` to fit `room`, which they must. With `exact` it is a packing:
    /// the adversary certificate shares a node only between paths that have its packings in common.
    void add_origin(Room room, int job, History& history, bool exact);

  private:
    bool implied(Room room) const {
        return std::ranges::any_of(rooms_, [&](Room inner) { return game_.layout.within(inner, room); });
    }

    const Game& game_;
    std::vector<Room> rooms_;
};

}  // namespace stretchproof
