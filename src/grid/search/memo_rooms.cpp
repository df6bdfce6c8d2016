#include "grid/search/memo_rooms.hpp"

namespace stretchproof {

void Exclusions::add(Room room) {
    if (covers(room)) return;
    std::erase_if(rooms_, [&](Room inner) { return layout_.within(inner, room); });
    rooms_.push_back(room);
}

void Exclusions::merge(Room room, History& history) {
    if (covers(room)) return;
    for (const Room other : rooms_)
        if (const Room both = layout_.join(room, other); both == room || !history.fits(both)) return add(both);
    add(room);
}

bool Exclusions::rule_out(Rooms rooms, int job, History* history, std::vector<Room>& fresh) const {
    const std::size_t before = fresh.size();
    // The jobs fit no room that is here already, and so none within one.
    const auto fits = [&](Room origin) {
        if (covers(origin)) return false;
        fresh.push_back(origin);
        return history != nullptr && history->fits(origin);
    };
    if (std::ranges::none_of(rooms, [&](Room room) { return layout_.any_origin(room, job, fits); })) return true;
    fresh.resize(before);
    return false;
}

void Needs::add(Room room) {
    if (implied(room)) return;
    std::erase_if(rooms_, [&](Room outer) { return game_.layout.within(room, outer); });
    rooms_.push_back(room);
}

void Needs::add_origin(Room room, int job, History& history, bool exact) {
    if (game_.layout.any_origin(room, job, [&](Room origin) { return implied(origin); })) return;
    game_.layout.any_origin(room, job, [&](Room origin) {
        if (!history.fits(origin)) return false;
        add(exact ? history.packing_within(origin) : origin);
        return true;
    });
}

}  // namespace stretchproof
