// Where the sizes are in a job list: the title, the header and the size column. docs/formats/job-lists.md has the
// rules.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/jobs/job_lines.hpp"
#include "formats/jobs/size_column.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

struct JobLayout {
    std::optional<SizeColumn> column;  // missing: every cell is a job
    char delimiter = '\0';             // of a table; '\0' if each line is one cell
    std::size_t columns = 0;           // in the header; 0 if there is none
    std::vector<std::string> names{};
};

/// Drops the title and the header from `lines`. A doubt may be settled by up to `most_rows` rows. Throws InputError.
JobLayout find_layout(JobLines& lines, const JobListOptions& options, std::size_t most_rows);

/// Up to `most_rows` rows of a table, from the line that many places ahead; fewer if they are very wide.
std::vector<Cells> rows_from(JobLines& lines, std::size_t ahead, char delimiter, std::size_t most_rows);

/// What separates the cells of this line, if it is a row of a table.
char delimiter_of(std::string_view line);

}  // namespace stretchproof
