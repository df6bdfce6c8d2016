#include "formats/jobs/hidden_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/jobs/size_text.hpp"
#include "formats/jobs/time_text.hpp"

namespace stretchproof {

void HiddenLayout::add_row(const Cells& cells) {
    constexpr std::size_t most_columns = 20;
    if (rows_++ == 0) first_row_cells_ = std::ssize(cells);
    cells_ += std::ssize(cells);
    for (std::size_t at = 0; at < cells.size() && top_.size() < 2; ++at) top_.push_back(whole_number(cells[at]));
    if (const std::size_t space = cells[0].find(' '); space != std::string_view::npos)
        spaced_rows_ += whole_number(cells[0].substr(0, space)) == rows_ ? 1 : 0;

    const std::size_t watched = cells.size() > 1 && cells.size() <= most_columns ? cells.size() : 0;
    if (watched != columns_.size()) {
        columns_.assign(watched, {});
        alike_rows_ = 0;
    }
    for (std::size_t at = 0; at < watched; ++at) {
        Column& column = columns_[at];
        if (!column.rises) continue;
        const std::optional<std::int64_t> value = whole_number(cells[at]);
        column.rises = value && (!column.last || value > column.last);
        column.counts = column.counts && value && (column.last ? value == *column.last + 1 : value <= 1);
        column.last = value;
    }
    ++alike_rows_;
    if (watched == 0 || shows_step_) return;
    shows_step_ = cells[0].ends_with(".0") && cells[0].substr(0, cells[0].size() - 2) == last_first_cell_;
    last_first_cell_ = cells[0];
}

std::string HiddenLayout::doubt() const {
    if (rows_ > 1 && spaced_rows_ == rows_)
        return "the spaces are read as thousands separators, but the rows might be numbered; if so, remove the header "
               "and give --column 2";
    if (shows_step_ && alike_rows_ == rows_)
        return "every cell is read as a job, but column 1 might name Slurm's jobs and steps; choose the size column "
               "with --column N, or give --column all";
    for (std::size_t at = 0; at < columns_.size() && alike_rows_ >= 3 && alike_rows_ + 2 >= rows_; ++at)
        if (columns_[at].counts || (at == 0 && columns_[at].rises))
            return fmt::format(
                "every cell is read as a job, but column {} might number the rows; choose the size "
                "column with --column N, or give --column all",
                at + 1);
    if (!may_have_counts_ || cells_ < 3 || !top_[0]) return "";
    const auto counts = [](std::string_view what, std::string_view format) {
        return fmt::format(
            "every number is read as a job, but the first ones might be {}; if so, give --format {}, "
            "and if not, --format plain",
            what, format);
    };
    if (top_[1] == cells_ - 3 && first_row_cells_ == 3 && rows_ > 1)
        return counts("the capacity, the number of items and of bins", "orlib");
    if (top_[1] == cells_ - 2 && top_[0] > 0) return counts("the numbers of machines and of jobs", "pcmax");
    if (top_[0] == cells_ - 2)
        return counts("the number of jobs and a capacity or the number of machines", "bpplib or --format pcmax");
    if (2 * *top_[0] == cells_ - 2 && columns_.size() == 2)
        return counts("the number of sizes and a capacity", "bpplib");
    if (top_[0] == cells_ - 1 && first_row_cells_ == 1)
        return "every number is read as a job, but the first might count the others; if so, remove it, and if not, "
               "give --format plain";
    return "";
}

void HiddenStamps::add(const Number& size, bool is_time) {
    if (!rising_times_ && !unix_times_) return;
    const double value = size.to_double();
    if (count_++ == 0) least_ = most_ = value;
    rising_times_ = rising_times_ && is_time && value >= most_;
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
    unix_times_ = unix_times_ && may_be_unix_times(least_, most_);
}

std::string HiddenStamps::doubt() const {
    if (least_ == most_ || !(unix_times_ || (rising_times_ && count_ > 3))) return "";
    return fmt::format("the values are read as sizes, but they {}, so they might be time stamps; --column chooses",
                       unix_times_ ? "look like Unix times" : "never fall");
}

}  // namespace stretchproof
