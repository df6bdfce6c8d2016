#include "grid/game/room.hpp"

#include <fmt/core.h>

#include <bit>

#include "stretchproof/error.hpp"

namespace stretchproof {

RoomLayout::RoomLayout(const Symmetry& symmetry, const Levels& caps) : machines_(symmetry.machines) {
    Word bits = 0;
    for (int i = 0; i < machines_; ++i) {
        fields_[i].shift = bits;
        bits += fields_[i].width = std::bit_width(static_cast<unsigned>(caps[i] | 1));
    }
    if (bits > 63) throw TooLarge(fmt::format("a packing on this grid needs {} bits, past the limit of 63", bits));
    for (int i = machines_ - 1; i >= 0; --i) {
        Field& own = fields_[i];
        own.mask = (Word{1} << own.width) - 1;
        own.bits = own.mask << own.shift;
        borders_ |= Word{1} << (own.shift + own.width);
        if (!symmetry.twin[i + 1]) continue;
        own.tail = fields_[i + 1].tail | own.mask << fields_[i + 1].shift;
        own.ones = fields_[i + 1].ones | Word{1} << own.shift;
    }
}

Room RoomLayout::pack(const Levels& values) const {
    Room room = 0;
    for (int i = 0; i < machines_; ++i) room |= field(i, values[i]);
    return room;
}

Levels RoomLayout::unpack(Room room) const {
    Levels values{};
    for (int i = 0; i < machines_; ++i) values[i] = get(room, i);
    return values;
}

}  // namespace stretchproof
