// A list in which every cell was read as a job may have been something else: a benchmark file with counts on top, or a
// table with row numbers. Sizes may have been time stamps. That often shows only at the end, so this watches the rows
// go by and then says what it suspects. It changes nothing that was read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/jobs/job_lines.hpp"
#include "stretchproof/number.hpp"

namespace stretchproof {

class HiddenLayout {
  public:
    explicit HiddenLayout(bool may_have_counts) : may_have_counts_(may_have_counts) {}

    void add_row(const Cells& cells);
    /// A sentence that names the option which settles the doubt, or "" if there is none.
    std::string doubt() const;

  private:
    struct Column {
        std::optional<std::int64_t> last;
        bool rises = true, counts = true;
    };

    bool may_have_counts_, shows_step_ = false;
    std::string last_first_cell_;
    std::int64_t rows_ = 0, cells_ = 0, first_row_cells_ = 0, alike_rows_ = 0, spaced_rows_ = 0;
    std::vector<std::optional<std::int64_t>> top_;  // the first two cells
    std::vector<Column> columns_;                   // of the latest rows that have equally many cells
};

class HiddenStamps {
  public:
    /// `is_time` says that the value is a clock time, or stands under the name "time".
    void add(const Number& size, bool is_time);
    /// A sentence, or "" if there is no doubt.
    std::string doubt() const;

  private:
    std::int64_t count_ = 0;
    double least_ = 0, most_ = 0;
    bool rising_times_ = true, unix_times_ = true;
};

}  // namespace stretchproof
