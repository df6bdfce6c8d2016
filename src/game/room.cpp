#include "game/room.hpp"

#include <fmt/core.h>

#include <bit>

#include "stretchproof/error.hpp"

namespace stretchproof {

RoomLayout::RoomLayout(const Symmetry& symmetry, const Levels& caps) : symmetry_(symmetry) {
    const int machines = symmetry.machines;
    for (int i = 0; i < machines; ++i) shift_[i + 1] = shift_[i] + std::bit_width(static_cast<unsigned>(caps[i] | 1));
    if (shift_[machines] > 63)
        throw TooLarge(fmt::format("a packing on this grid needs {} bits, past the limit of 63", shift_[machines]));
    for (int i = 0; i < machines; ++i) {
        mask_[i] = (Word{1} << (shift_[i + 1] - shift_[i])) - 1;
        below_[i + 1] = (Word{1} << shift_[i + 1]) - 1;
        borders_ |= Word{1} << shift_[i + 1];
    }
}

Room RoomLayout::pack(const Levels& values) const {
    Room room = 0;
    for (int i = 0; i < symmetry_.machines; ++i) room |= field(i, values[i]);
    return room;
}

Levels RoomLayout::unpack(Room room) const {
    Levels values{};
    for (int i = 0; i < symmetry_.machines; ++i) values[i] = get(room, i);
    return values;
}

}  // namespace stretchproof
