// Reads a job list as people save it, one job at a time. docs/formats/job-lists.md has the rules.
#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "formats/jobs/benchmark_files.hpp"
#include "formats/jobs/hidden_layout.hpp"
#include "formats/jobs/job_layout.hpp"
#include "formats/jobs/job_lines.hpp"
#include "formats/jobs/job_log.hpp"
#include "formats/jobs/json_jobs.hpp"
#include "stretchproof/jobs.hpp"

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
    void take_layout(JobLayout layout);
    std::optional<Number> next_in_list();
    std::optional<Number> next_in_json();
    SizeColumn json_column();
    bool next_line();
    std::vector<Cells> rows_ahead();
    std::optional<Number> next_in_table();
    std::optional<Number> size_in_line(const SizeColumn& column);
    void refuse_total(const Cells& row);
    Number size_in(const Cells& row, const SizeColumn& column);
    Number size_of(std::string_view cell, bool is_json_number = false);
    void start_list_line();
    void take_list_piece();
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

    std::optional<BenchmarkFile> benchmark_;
    std::optional<JsonJobs> json_;
    JsonRow entry_;
    std::deque<JsonRow> entries_ahead_;

    JobLayout layout_;
    JobLog log_{options_, [this] { return rows_ahead(); }};
    std::optional<HiddenLayout> hidden_;
    HiddenStamps stamps_;
    Cells cells_;                 // the sizes in the current line of a list, or in the current piece of it
    std::string_view list_rest_;  // what follows that piece
    char list_delimiter_ = ' ';
    std::size_t next_cell_ = 0, rows_ = 0, labelled_rows_ = 0;
    DecimalMark mark_ = DecimalMark::detect;
    bool holds_line_ = false, semicolons_ = false, commas_separate_ = false, under_time_ = false;
    bool has_durations_ = false, has_numbers_ = false, noticed_two_fields_ = false;
};

/// Appends to a list of up to JobReader::most_held + 1 sizes. A long list is never copied to a larger block, since that
/// would double its memory between two looks at the budget.
void hold(std::vector<Number>& sizes, Number size);

}  // namespace stretchproof
