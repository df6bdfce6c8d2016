#include "check/map_frame.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/check.hpp"

namespace stretchproof {

MapFrame::MapFrame(const MapCertificate& map)
    : online(map.problem.model == Model::online), machines(map.problem.machines.count()) {
    if (map.ratio < 1) throw Invalid("the ratio is below 1");
    constexpr int most_units = 1 << 23;  // so no sum of levels overflows
    const Rational total = (map.problem.machines.total_speed() * map.grid).ceil();
    if (total > most_units)
        throw TooLarge(fmt::format("the machines hold more than the limit of {} grid units", most_units));
    const int units = static_cast<int>(total.to_int64());
    least_volume = online ? units : 0;
    most_volume = online ? 2 * units + machines : units - 1;
    std::vector<std::int64_t> tops;
    for (int i = 0; i < machines; ++i) {
        const Number held = map.problem.machines.speed(i) * map.grid;
        capacity[i] = online ? most_volume + machines + 1 : static_cast<int>(held.ceil().to_int64()) - 1;
        const Rational allowed = online ? most_volume + 2 : std::min<Rational>((held * map.ratio).floor(), units);
        limit[i] = static_cast<int>(allowed.to_int64());
        tops.push_back(std::max(capacity[i], limit[i]));
    }
    largest_class = capacity[machines - 1];
    const std::optional<Fields> made = Fields::make(map.problem.machines, tops);
    if (!made) throw TooLarge("a load vector on this grid is past the limit of 128 bits");
    fields = *made;
}

}  // namespace stretchproof
