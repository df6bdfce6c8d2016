// Takes away what documents and statistics programs put round a job list: the rules and outer bars of a Markdown table,
// the padding of columns under a rule of dashes, parentheses, bullets, and row numbers that are marked as such. What is
// left is a plain list or table.
#pragma once

#include "formats/jobs/job_lines.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

/// It looks past the first row only if that row has such a mark. Returns whether the list stood in parentheses.
bool remove_markup(JobLines& lines, const JobListOptions& options);

}  // namespace stretchproof
