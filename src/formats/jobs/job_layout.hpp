// Where the sizes are in a job list: the title, the header and the size column. docs/formats/job-lists.md has the
// rules.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "formats/jobs/job_lines.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

struct JobLayout {
    std::optional<std::size_t> column;  // missing: every cell is a job
    char delimiter = '\0';              // of a table; '\0' if each line is one cell
    std::size_t columns = 0;            // in the header; 0 if there is none
};

/// Drops the title and the header from `lines`. Throws InputError.
JobLayout find_layout(JobLines& lines, const JobListOptions& options);

/// What separates the cells of this line, if it is a row of a table.
char delimiter_of(std::string_view line);

}  // namespace stretchproof
