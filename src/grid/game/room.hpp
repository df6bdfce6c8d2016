// Rooms are how the search talks about offline packings without listing them.
//
// A room is a capacity for each machine. The jobs so far "fit" the room if they can be packed within those capacities.
// On two machines, the jobs 3, 2 and 2 fit the room (4, 3), but not the room (5, 1). A set of packings is a short list
// of rooms.
//
// A room is one machine word, with a bit field for each machine, so a comparison of all fields is three instructions.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "grid/game/levels.hpp"

namespace stretchproof {

using Room = Word;
using Rooms = std::span<const Room>;

class RoomLayout {
  public:
    RoomLayout() = default;
    /// For rooms up to `caps`. Throws TooLarge if the fields need more than 63 bits.
    RoomLayout(const Symmetry& symmetry, const Levels& caps);

    /// Whether no field of `inner` exceeds that of `outer`: the subtraction borrows across no border.
    bool within(Room inner, Room outer) const { return ((outer ^ inner ^ (outer - inner)) & borders_) == 0; }
    int get(Room room, int machine) const {
        return static_cast<int>(room >> fields_[machine].shift & fields_[machine].mask);
    }
    Room field(int machine, int value) const { return static_cast<Room>(value) << fields_[machine].shift; }
    /// `values` must be in order, as for levels.
    Room pack(const Levels& values) const;
    Levels unpack(Room room) const;

    /// The least room around both.
    Room join(Room a, Room b) const {
        Room both = 0;
        for (int i = 0; i < machines_; ++i) both |= std::max(a & fields_[i].bits, b & fields_[i].bits);
        return both;
    }

    /// The origins of a room under a job are the rooms left when one machine takes the job: the jobs so far and this
    /// one fit the room exactly when the jobs so far fit an origin. Stops at the first origin that `accept` accepts.
    template <class Accept>
    bool any_origin(Room room, int job, Accept&& accept) const {
        for (int machine = machines_ - 1, previous = -1; machine >= 0; --machine) {
            const int value = get(room, machine);
            const bool repeated = fields_[machine].tail != 0 && value == previous;
            previous = value;
            if (value >= job && !repeated && accept(lowered(room, fields_[machine], value - job))) return true;
        }
        return false;
    }

  private:
    /// Where a machine's field lies. Its tail is the later machines of its speed, whose values are no higher.
    struct Field {
        Word shift = 0, width = 0, mask = 0;
        Word bits = 0;  // the mask, shifted
        Word tail = 0;  // all bits of the tail's fields
        Word ones = 0;  // the lowest bit of each field that the tail takes up if it moves down by one field
    };
    /// Sets a field to a value that is not higher, and restores the order. The fields of the tail that are above the
    /// value move down by one. Subtracting the whole tail from copies of the value finds them, as a run of borrows.
    static Room lowered(Room room, const Field& field, Word value) {
        const Word moved = (room & field.tail) >> field.width, copies = value * field.ones;
        const Word borrows = (copies ^ moved ^ (copies - moved)) & field.ones << field.width;
        const int place = 63 - std::countl_zero(borrows | Word{1} << field.shift);
        const Word one = Word{1} << place, changed = (one << field.width) - (Word{1} << field.shift);
        return (room & ~changed) | (moved & (one - 1)) | value << place;
    }

    int machines_ = 0;
    std::array<Field, ceiling::machines> fields_{};
    Word borders_ = 0;  // the first bit after each field
};

}  // namespace stretchproof
