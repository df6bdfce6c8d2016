#include "formats/jobs/time_text.hpp"

#include <algorithm>
#include <chrono>
#include <initializer_list>
#include <string>
#include <utility>

#include "base/text.hpp"

namespace stretchproof {
namespace {

constexpr std::int64_t minute_seconds = 60, hour_seconds = 3'600, day_seconds = 86'400;

/// Each call takes something from the front of the text, or else takes nothing.
class TimeScanner {
  public:
    explicit TimeScanner(std::string_view text) : rest_(text) {}

    bool at_end() const { return rest_.empty(); }
    bool skip(std::string_view word) {
        const bool found = rest_.starts_with(word);
        if (found) rest_.remove_prefix(word.size());
        return found;
    }
    bool skip_any(std::initializer_list<std::string_view> words) {
        return std::ranges::any_of(words, [&](std::string_view word) { return skip(word); });
    }
    /// From `least` to `most` digits, or -1.
    std::int64_t digits(std::size_t least, std::size_t most) {
        const std::size_t count = std::min(digits_at(0), most);
        if (count < least) return -1;
        std::int64_t value = 0;
        for (const char digit : rest_.substr(0, count)) value = 10 * value + (digit - '0');
        rest_.remove_prefix(count);
        return value;
    }
    /// A colon and two digits below 60, or -1.
    std::int64_t sixtieths() {
        if (!rest_.starts_with(':') || digits_at(1) != 2 || rest_[1] > '5') return -1;
        rest_.remove_prefix(1);
        return digits(2, 2);
    }
    /// One of the marks and the digits after it.
    std::optional<Rational> decimals(std::string_view marks) {
        if (rest_.empty() || marks.find(rest_[0]) == marks.npos || digits_at(1) == 0) return std::nullopt;
        const std::string_view places = rest_.substr(1, digits_at(1));
        rest_.remove_prefix(1 + places.size());
        return Rational::parse("0." + std::string(places));
    }

  private:
    std::size_t digits_at(std::size_t at) const {
        return std::find_if_not(rest_.begin() + at, rest_.end(), is_ascii_digit) - (rest_.begin() + at);
    }

    std::string_view rest_;
};

std::optional<Duration> clock_duration(std::string_view cell) {
    TimeScanner text(cell);
    std::int64_t days = 0, first = text.digits(1, 9);
    const bool has_days = first >= 0 && text.skip_any({"-", " days, ", " day, ", " days ", " day "});
    if (has_days) days = std::exchange(first, text.digits(1, 2));
    const std::int64_t second = text.sixtieths(), third = text.sixtieths();
    const std::optional<Rational> part = text.decimals(".,");
    if (first < 0 || second < 0 || !text.at_end() || (has_days && (first > 23 || (part && third < 0))))
        return std::nullopt;
    if (third < 0 && !has_days)
        return Duration{first * minute_seconds + second + part.value_or(0),
                        part ? Duration::Form::clock : Duration::Form::two_fields};
    const std::int64_t whole = days * day_seconds + first * hour_seconds + second * minute_seconds;
    return Duration{whole + std::max<std::int64_t>(third, 0) + part.value_or(0), Duration::Form::clock};
}

std::optional<Rational> seconds_in_unit(TimeScanner& text) {
    if (text.skip("ns")) return Rational(1, 1'000'000'000);
    if (text.skip_any({"us", "\u00B5s", "\u03BCs"})) return Rational(1, 1'000'000);
    if (text.skip("ms")) return Rational(1, 1'000);
    if (text.skip_any({"seconds", "second(s)", "second", "secs", "sec", "s"})) return 1;
    if (text.skip_any({"minutes", "minute", "mins", "min", "m"})) return minute_seconds;
    if (text.skip_any({"hours", "hour", "hrs", "hr", "h"})) return hour_seconds;
    if (text.skip_any({"days", "day", "d"})) return day_seconds;
    return std::nullopt;
}

/// The units must fall. "5m" alone may be millions or metres.
std::optional<Duration> duration_in_units(std::string_view cell, DecimalMark mark) {
    TimeScanner text(cell);
    Rational seconds, last_unit = 2 * day_seconds;
    int parts = 0;
    for (; !text.at_end(); ++parts, text.skip(" ")) {
        const std::int64_t whole = text.digits(1, 18);
        const Rational part = text.decimals(mark == DecimalMark::comma ? "," : ".").value_or(0);
        text.skip(" ");
        const std::optional<Rational> unit = seconds_in_unit(text);
        if (whole < 0 || !unit || *unit >= last_unit) return std::nullopt;
        seconds += (whole + part) * *unit;
        last_unit = *unit;
    }
    if (parts == 1 && cell.ends_with('m')) return std::nullopt;
    return Duration{seconds, Duration::Form::units};
}

std::optional<std::int64_t> days_since_1970(std::int64_t year, std::int64_t month, std::int64_t day) {
    if (year < 0 || month < 0 || day < 0) return std::nullopt;
    const std::chrono::year_month_day date{std::chrono::year(year), std::chrono::month(month), std::chrono::day(day)};
    return date.ok() ? std::optional(std::chrono::sys_days(date).time_since_epoch().count()) : std::nullopt;
}

/// With slashes the year must come first, since 01/02/2024 is two different days.
std::optional<std::int64_t> take_date(TimeScanner& text) {
    if (const std::int64_t year = text.digits(4, 4); year >= 0) {
        const std::int64_t month = text.skip_any({"-", "/"}) ? text.digits(1, 2) : -1;
        return days_since_1970(year, month, text.skip_any({"-", "/"}) ? text.digits(1, 2) : -1);
    }
    const std::int64_t day = text.digits(1, 2), month = text.skip(".") ? text.digits(1, 2) : -1;
    return days_since_1970(text.skip(".") ? text.digits(4, 4) : -1, month, day);
}

std::optional<Rational> take_time_of_day(TimeScanner& text) {
    const std::int64_t hours = text.digits(1, 2), minutes = text.sixtieths(), seconds = text.sixtieths();
    if (hours < 0 || hours > 24 || minutes < 0) return std::nullopt;
    const Rational whole = hours * hour_seconds + minutes * minute_seconds;
    return seconds < 0 ? whole : whole + seconds + text.decimals(".,").value_or(0);
}

/// The seconds by which the zone is ahead of UTC.
std::optional<std::int64_t> take_zone(TimeScanner& text) {
    text.skip(" ");
    if (text.skip_any({"Z", "UTC", "GMT"}) && text.at_end()) return 0;
    const int sign = text.skip("+") ? 1 : text.skip("-") ? -1 : 0;
    const std::int64_t hours = text.digits(2, 2), minutes = text.skip(":") || !text.at_end() ? text.digits(2, 2) : 0;
    if (sign == 0 || hours < 0 || hours > 23 || minutes < 0 || minutes > 59) return std::nullopt;
    return sign * (hours * hour_seconds + minutes * minute_seconds);
}

}  // namespace

std::optional<Duration> parse_duration(std::string_view cell, DecimalMark mark) {
    if (cell.size() < 2 || !is_ascii_digit(cell[0])) return std::nullopt;
    if (!is_ascii_digit(cell.back())) return duration_in_units(cell, mark);
    return cell.find(':') == cell.npos ? std::nullopt : clock_duration(cell);
}

std::optional<TimeStamp> parse_time_stamp(std::string_view cell) {
    using Form = TimeStamp::Form;
    TimeScanner text(cell);
    if (cell.find(':') <= 2) {
        const std::optional<Rational> time = take_time_of_day(text);
        return time && text.at_end() ? std::optional(TimeStamp{*time, Form::time_of_day}) : std::nullopt;
    }
    const std::optional<std::int64_t> days = take_date(text);
    if (!days) return std::nullopt;
    const std::optional<Rational> time = text.skip_any({"T", " "}) ? take_time_of_day(text) : Rational();
    if (!time) return std::nullopt;
    const Rational seconds = *days * day_seconds + *time;
    if (text.at_end()) return TimeStamp{seconds, Form::local};
    const std::optional<std::int64_t> zone = take_zone(text);
    return zone && text.at_end() ? std::optional(TimeStamp{seconds - *zone, Form::zoned}) : std::nullopt;
}

bool may_be_packed_stamp(std::string_view cell) {
    if (!std::ranges::all_of(cell, is_ascii_digit)) return false;
    if (cell.size() == 4 || cell.size() == 6) return cell[0] == '0' && cell[1] != '0' && cell[2] < '6';
    if (cell.size() != 8 && cell.size() != 12 && cell.size() != 14) return false;
    TimeScanner text(cell);
    const std::int64_t year = text.digits(4, 4), month = text.digits(2, 2);
    return year >= 1970 && year < 2100 && days_since_1970(year, month, text.digits(2, 2));
}

bool may_be_unix_times(double least, double most) {
    return std::ranges::any_of(std::initializer_list<double>{1, 1e3, 1e6, 1e9}, [&](double unit) {
        return least > 1e9 * unit && most < 2.5e9 * unit && most - least < 366 * day_seconds * unit;
    });
}

}  // namespace stretchproof
