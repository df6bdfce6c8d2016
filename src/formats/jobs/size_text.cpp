#include "formats/jobs/size_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "formats/jobs/job_lines.hpp"
#include "formats/jobs/time_text.hpp"

namespace stretchproof {

bool meant_as_size(std::string_view cell) {
    const std::string lower = lower_case(cell.substr(0, 16));
    for (const std::string_view word : {"nan", "inf", "-inf", "infinity", "null", "none", "na", "n/a", "?"})
        if (lower == word) return true;
    if (lower.starts_with("sqrt(") || (lower.size() > 1 && lower[0] == '#' && is_ascii_letter(lower[1]))) return true;
    const auto digits = std::ranges::count_if(cell, is_ascii_digit);
    if (digits == 0) return false;
    if (cell.find_first_not_of("0123456789.lIoO") == cell.npos) return true;  // a slip such as "l0"
    const bool digit_first = std::ranges::find_if(cell, is_ascii_digit) < std::ranges::find_if(cell, is_ascii_letter);
    return digit_first || (cell.find(' ') == cell.npos && digits > std::ranges::count_if(cell, is_ascii_letter));
}

bool has_groups_of_three(std::string_view cell, char mark) {
    if (cell.starts_with('+') || cell.starts_with('-')) cell.remove_prefix(1);
    const auto digits_at = [&](std::size_t at) {
        return std::min(cell.find_first_not_of("0123456789", at), cell.size()) - at;
    };
    std::size_t at = digits_at(0);
    if (at < 1 || at > 3 || cell[0] == '0' || at == cell.size() || cell[at] != mark) return false;
    while (at < cell.size() && cell[at] == mark && digits_at(at + 1) == 3) at += 4;
    if (at == cell.size()) return true;
    return cell[at] != mark && (cell[at] == '.' || cell[at] == ',') && at + 1 + digits_at(at + 1) == cell.size();
}

std::optional<std::int64_t> whole_number(std::string_view cell) {
    cell = unquoted(cell);
    double value = -1;  // this only guides guesses and reads counts; no size comes from it
    const std::from_chars_result read = std::from_chars(cell.data(), cell.data() + cell.size(), value);
    if (read.ptr != cell.data() + cell.size() || !(value >= 0 && value <= 1e15) || value != std::floor(value))
        return std::nullopt;
    return static_cast<std::int64_t>(value);
}

std::optional<double> rough_value(std::string_view cell) {
    std::string text(unquoted(cell).substr(0, 100));
    if (const std::optional<Duration> time = parse_duration(text)) return time->seconds.to_double();
    std::ranges::replace(text, ',', '.');
    double value = 0;
    const std::from_chars_result read = std::from_chars(text.data(), text.data() + text.size(), value);
    return read.ec == std::errc() && read.ptr == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

MarkClue mark_clue(std::string_view cell) {
    const std::size_t first = cell.find_first_of(".,");
    if (first == cell.npos) return {};
    const std::size_t last = cell.find_last_of(".,");
    const bool grouped = has_groups_of_three(cell, cell[first]);
    const bool only_groups = grouped && first != last && cell[first] == cell[last];
    return {(cell[last] == '.') != only_groups ? DecimalMark::point : DecimalMark::comma, grouped && first == last};
}

void require_short_size(std::string_view cell) {
    if (cell.size() > JobLines::piece_bytes)
        throw TooLarge(fmt::format("{} is past the limit of {} digits", excerpt(cell), ceiling::digits));
}

Number parse_size(std::string_view cell, DecimalMark mark) {
    require_short_size(cell);
    if (cell.empty()) throw InputError("the size is missing");
    if (mark != DecimalMark::comma && std::ranges::all_of(cell, [](char c) { return is_ascii_digit(c) || c == '.'; }))
        return Rational::parse(cell);
    std::string text(cell);
    for (const char grouping : {mark == DecimalMark::comma ? '.' : ',', ' ', '\''})
        if (has_groups_of_three(text, grouping)) std::erase(text, grouping);
    if (mark == DecimalMark::comma) {
        if (text.find('.') != std::string::npos)
            throw InputError(fmt::format("{} is not a number with a decimal comma", excerpt(cell)));
        std::ranges::replace(text, ',', '.');
    }
    Number size;
    if (text.find("sqrt") != std::string::npos) {
        size = Number::parse(text);
    } else if (text.find_first_not_of("0123456789.+-eE/") == std::string::npos) {
        size = Rational::parse(text);
    } else {
        throw InputError(fmt::format("{} is not a number", excerpt(cell)));
    }
    if (size.sign() < 0) throw InputError(fmt::format("the size {} is negative", excerpt(cell)));
    return size;
}

}  // namespace stretchproof
