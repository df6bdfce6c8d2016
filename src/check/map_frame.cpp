#include "check/map_frame.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/check.hpp"
#include "check/model_terms.hpp"

namespace stretchproof {

MapFrame::MapFrame(const MapCertificate& map)
    : rescales(!terms_of(map.problem.spec()).fixed_unit), machines(map.problem.machines.count()) {
    if (map.ratio < 1) throw Invalid("the ratio is below 1");
    constexpr int most_units = 1 << 23;  // so no sum of levels overflows
    const Rational total = (map.problem.machines.total_speed() * map.grid).ceil();
    if (total > most_units)
        throw TooLarge(fmt::format("the machines hold more than the limit of {} grid units", most_units));
    const int units = static_cast<int>(total.to_int64());
    least_volume = rescales ? units : 0;
    most_volume = rescales ? 2 * units + machines : units - 1;
    const Number longest = terms_of(map.problem.spec()).longest_packing(map.problem.machines);
    std::vector<std::int64_t> tops;
    for (int i = 0; i < machines; ++i) {
        const Number& speed = map.problem.machines.speed(i);
        const Number held = speed * longest * map.grid;
        capacity[i] = rescales ? most_volume + machines + 1 : static_cast<int>(held.ceil().to_int64()) - 1;
        const Rational allowed = rescales ? most_volume + 2 : std::min<Rational>((held * map.ratio).floor(), units);
        limit[i] = static_cast<int>(allowed.to_int64());
        const Rational in_time = rescales ? 0 : std::min((speed * map.grid * map.ratio).floor(), allowed);
        on_time[i] = static_cast<int>(in_time.to_int64());
        tops.push_back(std::max(capacity[i], limit[i]));
    }
    largest_bucket = capacity[machines - 1];
    const std::optional<Fields> made = Fields::make(map.problem.machines, tops);
    if (!made) throw TooLarge("a load vector on this grid is past the limit of 128 bits");
    fields = *made;
}

}  // namespace stretchproof
