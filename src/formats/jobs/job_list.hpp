// Reads a job list as people save it, one job at a time. docs/formats/job-lists.md has the rules.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "formats/jobs/benchmark_files.hpp"
#include "formats/jobs/hidden_layout.hpp"
#include "formats/jobs/job_layout.hpp"
#include "formats/jobs/job_lines.hpp"
#include "stretchproof/jobs.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

class JobReader {
  public:
    /// How many sizes a caller may hold in memory at once.
    static constexpr std::size_t most_held = 1'000'000;

    JobReader(const std::string& path, const JobListOptions& options);
    JobReader(std::string name, JobLines lines, JobListOptions options);
    JobReader(const JobReader&) = delete;
    JobReader& operator=(const JobReader&) = delete;

    /// For a list that waits for each job's answer: a first line with one size is then taken without a look at the
    /// next.
    void answer_each_line() { looks_ahead_ = false; }
    /// The number of machines, if the file states it.
    std::optional<int> machines();
    /// Passes the sentence on to JobListOptions::on_notice, with the file's name, and only once.
    void notice(const std::string& sentence);

    /// Nothing at the end. Throws InputError or TooLarge with the file's name and the line; a list without jobs is an
    /// error.
    std::optional<Number> next();
    /// The file and the line of the last job.
    std::string place() const;

  private:
    void start();
    void start_json();
    std::optional<Number> next_in_lines();
    std::optional<Number> next_in_json();
    void take_line();
    void take_row(std::string_view text);
    void take_list(std::string_view text);
    bool commas_separate();
    void refuse_numbered_rows();
    void settle_mark(std::string_view cell);
    DecimalMark mark_further_on();

    std::string name_;
    JobLines lines_;
    JobListOptions options_;
    std::function<void(const std::string&)> on_notice_;  // the caller's; that in options_ calls notice()
    std::set<std::string> noticed_;
    bool started_ = false, looks_ahead_ = true;
    std::size_t jobs_ = 0, line_ = 0;

    std::optional<Json> json_;
    std::optional<BenchmarkFile> benchmark_;
    std::optional<HiddenLayout> hidden_;
    JobLayout layout_;
    Cells cells_;  // the sizes in the current line
    std::size_t next_cell_ = 0, rows_ = 0, labelled_rows_ = 0;
    DecimalMark mark_ = DecimalMark::detect;
    bool semicolons_ = false, commas_separate_ = false;
};

}  // namespace stretchproof
