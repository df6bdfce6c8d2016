// One job size as people write it: "1.5", "1,5", "3/2", "1.5e3", "1,234.5", "1 234,5", "sqrt(3)-1".
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "stretchproof/jobs.hpp"

namespace stretchproof {

/// Whether the cell was meant as a size, even a faulty one. Such a cell is never skipped as a heading.
bool meant_as_size(std::string_view cell);
/// Whether this is digits, a mark and digits in groups of three, perhaps with decimals: "1,234", "12.345.678,9".
bool has_groups_of_three(std::string_view cell, char mark);

/// The value of a cell such as 7, "7", 7.0 or 7.000e+00, if it is a whole number from 0 to 10^15.
std::optional<std::int64_t> whole_number(std::string_view cell);

/// Roughly the value of a plain number or a duration, to guide guesses.
std::optional<double> rough_value(std::string_view cell);

/// What a cell shows of the decimal mark.
struct MarkClue {
    DecimalMark mark = DecimalMark::detect;  // detect: nothing
    bool doubtful = false;                   // its one mark might also group thousands, as in "1,234"
};
MarkClue mark_clue(std::string_view cell);

/// Throws TooLarge at once for text that is far too long to be a size.
void require_short_size(std::string_view cell);
/// Throws InputError unless the cell is a size that is not negative; TooLarge past the limits on numbers.
Number parse_size(std::string_view cell, DecimalMark mark);

}  // namespace stretchproof
