// What a table needs if it is the log of a batch system: rows that are steps of a job, or jobs that have not ended, are
// left out and counted, and a size may be the time from a start to an end. Other tables pass through unchanged.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "formats/jobs/size_column.hpp"

namespace stretchproof {

/// Whether this is how Slurm names a job or a step: "71", "71_4", "71+1", "71.batch", "71_4.0".
bool is_slurm_id(std::string_view cell);

class JobLog {
  public:
    JobLog(const JobListOptions& options, RowsAhead rows_ahead)
        : options_(options), rows_ahead_(std::move(rows_ahead)) {}

    /// Before the first row, and whenever the columns change. A table without a header has no names.
    void set_columns(const Cells& names, const SizeColumn& size);
    /// Throws InputError where a job cannot be told from a step.
    bool is_step(const Cells& row);
    /// Whether the job has not started or not ended, so that the row does not have its size.
    bool is_unfinished(const Cells& row);
    /// The end less the start. `number` reads the cell in that column, if it is no time stamp.
    Number time_between(const Cells& row, const std::function<Number(std::size_t)>& number);

    /// Whether the row is known to be a record of the system, and so is no total, whatever the job's name.
    bool is_record(const Cells& row) const;
    /// GNU parallel does not quote the command in its last column.
    bool ends_in_command() const { return ends_in_command_; }
    /// PBS writes "02:30" for two and a half hours.
    bool counts_hours() const { return counts_hours_; }
    /// At the end: gives notice of what was left out.
    void report() const;

  private:
    struct LeftOut {
        std::size_t rows = 0;
        std::string first;
        bool add(std::string_view name);
    };

    bool has_whole_jobs();
    bool is_cut_step(std::string_view id, const Cells& row);
    void doubt_step(const std::string& sentence) const;

    const JobListOptions& options_;
    RowsAhead rows_ahead_;
    SizeColumn size_;
    std::optional<std::size_t> id_, name_, state_, end_;
    bool headed_ = false, id_is_named_ = false, measured_ = false, slurm_ = false;
    bool ends_in_command_ = false, counts_hours_ = false, subtracted_ = false;
    std::optional<bool> whole_jobs_;
    std::string last_job_;
    LeftOut steps_, unfinished_;
};

/// If the lines are pytest's list of durations or the accounting log of PBS, leaves one line with a size for each job,
/// and returns true.
bool reduce_report(JobLines& lines, const JobListOptions& options);

}  // namespace stretchproof
