// Times as job logs write them, in exact seconds: how long something took, and when it happened.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "stretchproof/jobs.hpp"

namespace stretchproof {

struct Duration {
    enum class Form : std::uint8_t {
        clock,       // "02:30:00", "1-02:30:00", "1 day, 2:30:00", "02:30.125"
        two_fields,  // "02:30", as minutes and seconds; it might also be hours and minutes
        units        // "0.5s", "250 ms", "1h30m"
    };
    Rational seconds;
    Form form;
};
std::optional<Duration> parse_duration(std::string_view cell, DecimalMark mark = DecimalMark::detect);

/// Two stamps can be subtracted only if they have the same form.
struct TimeStamp {
    enum class Form : std::uint8_t {
        time_of_day,  // "09:30", "09:30:15.5"
        local,        // "2024-03-01T09:30:15", "2024/03/01 09:30", "01.03.2024 09:30", "2024-03-01"
        zoned         // the same with "Z", "UTC" or "+01:00"
    };
    Rational seconds;
    Form form;
};
std::optional<TimeStamp> parse_time_stamp(std::string_view cell);

/// Whether a number reads as a date or a time of day without its separators: "20240301", "20240301093015", "0930".
bool may_be_packed_stamp(std::string_view cell);
/// Whether values from `least` to `most` look like Unix times of one year in this century, in seconds or a thousandth,
/// millionth or billionth of one.
bool may_be_unix_times(double least, double most);

}  // namespace stretchproof
