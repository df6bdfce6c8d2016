// The files in which this field publishes instances: P||Cmax, BPPLIB, the OR-Library and the Standard Workload Format.
// Their counts are checked against what follows, so a wrong choice of format is an error and not a wrong list.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string_view>

#include "formats/jobs/job_lines.hpp"
#include "stretchproof/jobs.hpp"

namespace stretchproof {

/// The format that the first lines show beyond doubt, or `detect`. Without `look_ahead`, it reads no line after one
/// that could be a plain size.
JobFormat evident_format(JobLines& lines, bool look_ahead);

/// Every error is an InputError, with the line where there is one. A trace is read as it is asked for; the other
/// formats are read whole.
class BenchmarkFile {
  public:
    BenchmarkFile(JobLines& lines, const JobListOptions& options);

    std::optional<Number> next();
    std::optional<int> machines() const { return machines_; }
    /// Of the last job.
    std::size_t line() const { return line_; }

  private:
    struct Word {
        std::string text;
        std::size_t line;
    };
    struct Job {
        Number size;
        std::size_t line;
        std::int64_t copies = 1;
    };

    void read_words();
    Word take(std::string_view what);
    std::int64_t take_count(std::string_view what, std::int64_t most);
    Number take_size(const std::optional<Number>& capacity = std::nullopt);
    void require_rest(std::int64_t count) const;
    void read_pcmax();
    void read_bpplib();
    void read_orlib();
    std::optional<Number> next_in_trace();

    JobLines& lines_;
    const JobListOptions& options_;
    std::deque<Word> words_;
    std::deque<Job> jobs_;
    std::optional<int> machines_;
    std::size_t line_ = 0, unknown_times_ = 0;
};

}  // namespace stretchproof
