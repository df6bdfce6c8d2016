// The keys that all JSON formats share.
#pragma once

#include <functional>
#include <string_view>

#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

/// {"format", "version"}.
Json format_header(std::string_view format, int version);
/// {"format", "version", "model", "speeds"}.
Json format_header(std::string_view format, int version, const Problem& problem);

using TextSink = std::function<void(std::string_view)>;
/// Writes `file` as Json::dump_lines() would with one more member, a list of `count` rows, without holding them all.
/// `add_row` appends the JSON of one row to a text.
void write_with_rows(const Json& file, std::string_view key, std::size_t count,
                     const std::function<void(std::size_t row, std::string& text)>& add_row, const TextSink& sink);

/// The value of "format"; InputError if the JSON is not one of our files.
const std::string& format_of(const Json& file);
/// Throws InputError unless the file has this format, in a version from 1 to `newest`. Returns the version.
int require_format(const Json& file, std::string_view format, int newest);

/// An exact number, written as a string or as a JSON number.
Number read_number(const Json& value);
/// The "speeds" as written: positive and ascending, but the slowest need not be 1.
std::vector<Number> read_speeds(const Json& file);
/// "model" and "speeds", where the slowest speed must be 1.
Problem read_problem(const Json& file);

}  // namespace stretchproof
