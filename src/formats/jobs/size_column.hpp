// Which column of a table holds the job sizes, by the names in its header. docs/formats/job-lists.md lists the names.
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/jobs/job_lines.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

struct SizeColumn {
    std::size_t at = 0;
    std::optional<std::size_t> start{};  // if the size is the time from this column to the other
};

/// Gives the current row and some of those that follow. It may have to wait for them, so ask only in doubt.
using RowsAhead = std::function<std::vector<Cells>()>;
/// How many lines or rows ahead a doubt may be settled.
inline constexpr std::size_t clue_rows = 1'000;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names);
/// Lower-case letters and digits, without a unit: "Processing time (s)" and "processing_time_ms" give "processingtime".
std::string bare_name(std::string_view cell);
/// 5 for a name that means a size and nothing else, down to 1 for one that may; 0 for any other.
int size_rank(std::string_view name, bool plural_too);
/// Such as "timestamp", "start_time" or "finished_at".
bool names_time_stamp(std::string_view name);
bool names_start_and_end(const Cells& names);
/// Whether a JSON key is more likely a setting or the field of one job than a job's name.
bool names_no_job(std::string_view key);

bool is_named(std::string_view cell, std::string_view wanted);
/// The index that `wanted` gives, if it is a number.
std::optional<std::size_t> column_number(const std::string& wanted);
/// The two sides of "START..END"; otherwise nothing, and all of it.
std::pair<std::string, std::string> start_and_end(const std::string& wanted);
/// The columns that "N" or "M..N" gives.
std::optional<SizeColumn> numbered_column(const std::string& wanted);

/// The column that the options ask for, or else the one that holds sizes by its name and by `row`, the first row.
/// Throws InputError if there is not exactly one, and gives notice where another one might have been meant.
SizeColumn size_column(const Cells& names, const Cells& row, const RowsAhead& rows_ahead,
                       const JobListOptions& options);

}  // namespace stretchproof
