// Which column of a table holds the job sizes, by the names in its header. docs/formats/job-lists.md lists the names.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "formats/jobs/job_lines.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

/// 4 for a name that means a size and nothing else, down to 1 for one that may; 0 for any other.
int size_rank(std::string_view name, bool plural_too);
bool is_named(std::string_view cell, std::string_view wanted);
/// The index that `wanted` gives, if it is a number.
std::optional<std::size_t> column_number(const std::string& wanted);

/// The column that the options ask for, or else the one that holds sizes by its name and by `row`, the first row.
/// Throws InputError if there is not exactly one, and gives notice where another one might have been meant.
std::size_t size_column(const Cells& names, const Cells& row, const JobListOptions& options);

}  // namespace stretchproof
