#include "check/map_referee.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "check/check.hpp"
#include "formats/vector_list.hpp"

namespace stretchproof {

MapReferee::MapReferee(const MapCertificate& map, const Budget& budget) : frame_(map) {
    read_pairs(map, budget);
    if (levels_.empty() || levels_[0] != 0 || first_room_[1] != 0)
        throw Invalid("pair 0: it must have all levels 0 and no rooms");
    if (!frame_.rescales) safe_.emplace(map, frame_, budget);
    if (frame_.on_time != frame_.limit) tabulate_lateness(map, budget);
}

void MapReferee::read_pairs(const MapCertificate& map, const Budget& budget) {
    levels_.reserve(map.pairs.size());
    first_room_.push_back(0);
    std::vector<int> numbers;
    for (std::size_t pair = 0; pair < map.pairs.size(); ++pair) {
        budget.check();
        map.pairs.read(pair, numbers);
        const auto packed = [&](const int* values, const LevelVector& most, std::string_view what) {
            for (int i = 0; i < frame_.machines; ++i)
                if (values[i] < 0 || values[i] > most[i] || (frame_.fields.as_previous(i) && values[i] > values[i - 1]))
                    throw Invalid(fmt::format("pair {}: {} of machine {} is too high or out of order",
                                              next_pair_.size(), what, i + 1));
            return frame_.fields.pack(values);
        };
        levels_.push_back(packed(numbers.data(), frame_.limit, "the level"));
        for (std::size_t at = frame_.machines; at < numbers.size(); at += frame_.machines)
            rooms_.push_back(packed(&numbers[at], frame_.capacity, "a room"));
        first_room_.push_back(rooms_.size());

        const std::size_t number = level_numbers_.find_or_add(levels_.back());
        if (number == first_pair_.size()) first_pair_.push_back(no_pair);
        next_pair_.push_back(first_pair_[number]);
        first_pair_[number] = static_cast<int>(next_pair_.size()) - 1;
    }
}

void MapReferee::tabulate_lateness(const MapCertificate& map, const Budget& budget) {
    const Machines& machines = map.problem.machines;
    const auto just_below = [](const Number& amount, int most) {
        return static_cast<int>(std::min<Rational>(amount.ceil() - 1, most).to_int64());
    };
    const Number total_speed = machines.total_speed();
    for (int i = 0; i < frame_.machines; ++i) {
        lateness_.push_back(frame_.fields.as_previous(i) ? lateness_.back() : std::vector<Lateness>(1));
        // Without safe levels, no move leads to a level that no pair has.
        std::int64_t highest = safe_ ? frame_.limit[i] : 0;
        for (const Packed levels : levels_) highest = std::max(highest, frame_.fields.get(levels, i));
        for (int level = static_cast<int>(lateness_[i].size()); level <= highest; ++level) {
            budget.check();
            const Number optimum = level / (machines.speed(i) * map.ratio);  // with a smaller one the ratio may fail
            LevelVector room{};
            for (int k = 0; k < frame_.machines; ++k)
                room[k] = just_below(optimum * machines.speed(k), frame_.capacity[k]);
            lateness_[i].push_back(
                {frame_.fields.pack(room), just_below(optimum * total_speed, frame_.most_volume + 1)});
        }
    }
}

LevelVector MapReferee::levels_of(int pair) const {
    LevelVector levels{};
    for (int i = 0; i < frame_.machines; ++i) levels[i] = static_cast<int>(frame_.fields.get(levels_[pair], i));
    return levels;
}

/// Whether the pair's promise, that the jobs fit none of its rooms, means that they do not fit this one.
bool MapReferee::rules_out(int pair, Packed room) const {
    return pair != no_pair && std::any_of(rooms_.begin() + first_room_[pair], rooms_.begin() + first_room_[pair + 1],
                                          [&](Packed own) { return frame_.fields.at_most(room, own); });
}

/// The same for the jobs so far together with one more: wherever it goes, the others do not fit what is left.
bool MapReferee::rules_out_with_job(int pair, Packed room, int bucket) const {
    const Fields& fields = frame_.fields;
    for (int i = frame_.machines - 1; i >= 0; --i) {
        const std::int64_t space = fields.get(room, i);
        if (space < bucket || (fields.as_previous(i + 1) && fields.get(room, i + 1) == space)) continue;
        if (!rules_out(pair, fields.with(room, i, space - bucket))) return false;
    }
    return true;
}

template <class RuledOut>
std::optional<int> MapReferee::find_pair(Packed levels, const RuledOut& ruled_out) const {
    const int number = level_numbers_.find(levels);
    for (int pair = number == VectorNumbers::none ? no_pair : first_pair_[number]; pair != no_pair;
         pair = next_pair_[pair])
        if (std::all_of(rooms_.begin() + first_room_[pair], rooms_.begin() + first_room_[pair + 1], ruled_out))
            return pair;
    return std::nullopt;
}

std::optional<int> MapReferee::after_landing(const Position& at, int machine, int bucket, int level) const {
    if (level > frame_.on_time[machine]) {
        const int volume = at.volume + level - std::max(at.levels[machine], 1);
        if (!frame_.rescales && volume > frame_.most_volume) return no_pair;
        if (lateness_.empty() || level >= std::ssize(lateness_[machine])) return std::nullopt;
        const Lateness& late = lateness_[machine][level];
        if (volume <= late.volume && !rules_out_with_job(at.pair, late.room, bucket)) return std::nullopt;
    }
    if (level == at.levels[machine]) return at.pair;
    if (at.view != nullptr && at.view->safe(machine, level)) return no_pair;
    if (level > frame_.limit[machine] || at.pair == no_pair) return std::nullopt;
    return find_pair(frame_.fields.with(at.packed, machine, level),
                     [&](Packed room) { return rules_out_with_job(at.pair, room, bucket); });
}

std::optional<MapReferee::Move> MapReferee::move(const Position& at, int bucket) const {
    for (int i = frame_.machines - 1; i >= 0; --i) {
        if (frame_.fields.as_previous(i) && at.levels[i] == at.levels[i - 1]) continue;
        const std::optional<int> high = after_landing(at, i, bucket, at.levels[i] + bucket + 1);
        if (!high) continue;
        const std::optional<int> low = at.levels[i] == 0 ? high : after_landing(at, i, bucket, at.levels[i] + bucket);
        if (low) return Move{i, *low, *high};
    }
    return std::nullopt;
}

std::optional<MapReferee::Move> MapReferee::move(int pair, const LevelVector& levels, int bucket) const {
    Position at{pair, levels, frame_.fields.pack(levels), frame_.volume(levels), nullptr};
    if (bucket > frame_.largest_bucket || at.volume + bucket > frame_.most_volume) return std::nullopt;
    if (!safe_) return move(at, bucket);
    if (const std::optional<int> machine = safe_->machine_for_all(levels)) return Move{*machine};
    const SafeLevels::View view = safe_->view(levels);
    at.view = &view;
    return move(at, bucket);
}

std::optional<int> MapReferee::after_doubling(int pair) const {
    LevelVector half = levels_of(pair);
    for (int& level : half) level = (level + 1) / 2;
    return find_pair(frame_.fields.pack(half), [&](Packed room) {
        LevelVector before{};
        for (int i = 0; i < frame_.machines; ++i) {
            before[i] = 2 * static_cast<int>(frame_.fields.get(room, i)) + 1;
            if (before[i] > frame_.capacity[i]) return false;
        }
        return rules_out(pair, frame_.fields.pack(before));
    });
}

void MapReferee::require_closed(int pair) const {
    const LevelVector levels = levels_of(pair);
    const auto fail = [&](std::string_view why) {
        const std::string shown = format_vectors(std::span(levels).first(frame_.machines), frame_.machines);
        throw Invalid(fmt::format("pair {} (levels {}): {}", pair, shown, why));
    };
    if (safe_ && safe_->machine_for_all(levels)) return;
    if (frame_.rescales && !after_doubling(pair)) fail("no pair holds after a doubling of the unit");
    const SafeLevels::View view = safe_ ? safe_->view(levels) : SafeLevels::View();
    const Position at{pair, levels, levels_[pair], frame_.volume(levels), safe_ ? &view : nullptr};
    const int last = std::min(frame_.largest_bucket, frame_.most_volume - at.volume);
    int moved_bucket = -2, machine = 0;  // the last move
    for (int first = std::max(frame_.least_volume - at.volume, 0); first <= last; first += 64) {
        for (std::uint64_t rest = safe_ ? ~view.answered(first) : ~std::uint64_t{0}; rest != 0; rest &= rest - 1) {
            const int bucket = first + std::countr_zero(rest);
            if (bucket > last) return;
            // On the machine of the bucket just below, the lower landing is that bucket's higher one. It is no harder
            // now: what the pair rules out with a bucket, it rules out with any larger one.
            if (moved_bucket == bucket - 1 && after_landing(at, machine, bucket, levels[machine] + bucket + 1)) {
                moved_bucket = bucket;
                continue;
            }
            if (const std::optional<Move> found = move(at, bucket)) {
                std::tie(moved_bucket, machine) = std::pair(bucket, found->machine);
                continue;
            }
            // A bucket that cannot come needs no move, and neither does a larger one.
            if (!frame_.rescales && rules_out_with_job(pair, frame_.fields.pack(frame_.capacity), bucket)) return;
            fail(fmt::format("no machine can take a job of bucket {}", bucket));
        }
    }
}

}  // namespace stretchproof
