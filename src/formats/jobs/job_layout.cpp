#include "formats/jobs/job_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "formats/jobs/job_log.hpp"
#include "formats/jobs/size_text.hpp"
#include "formats/jobs/time_text.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t most_heading_lines = 100, header_search_lines = 10;
constexpr std::string_view table_delimiters = "\t;|, ";

std::size_t filled(const Cells& cells) {
    return std::ranges::count_if(cells, [](std::string_view cell) { return !unquoted(cell).empty(); });
}

/// Three numbers or more, which no decimal mark or thousands separator could make into one.
bool is_list_of_sizes(std::string_view line) {
    const char delimiter = delimiter_of(line);
    return filled(split_cells(line, delimiter)) > 2 && !has_groups_of_three(line, delimiter);
}

class LayoutFinder {
  public:
    LayoutFinder(JobLines& lines, const JobListOptions& options, std::size_t most_rows)
        : lines_(lines),
          options_(options),
          wanted_(options.column),
          wanted_end_(start_and_end(wanted_).second),
          most_rows_(most_rows),
          numbered_(numbered_column(wanted_)),
          by_name_(!wanted_.empty() && wanted_ != "all" && !numbered_) {}

    JobLayout find() {
        const std::size_t first_row = count_heading_lines();
        const JobLines::Line* row = lines_.peek(first_row);
        if (wanted_ != "all") {
            for (std::size_t at = first_row; at-- > 0;)
                if (const std::optional<char> delimiter = header_delimiter(lines_.peek(at)->text, row))
                    return table(at, *delimiter);
            if (row == nullptr) return list(first_row);
            if (first_row > 0 && heads_rows(lines_.peek(first_row - 1)->text, first_row))
                return table(first_row - 1, delimiter_of(lines_.peek(first_row - 1)->text));
            const char delimiter = delimiter_of(row->text);
            const Cells names = split_cells(row->comment_above, delimiter);  // as numpy.savetxt writes a header
            if (names.size() > 1 && names.size() == split_cells(row->text, delimiter).size() &&
                names_size(names, false)) {
                JobLayout layout = under(names, first_row, delimiter);
                drop(first_row);
                return layout;
            }
        }
        return list(first_row);
    }

  private:
    bool names_size(const Cells& cells, bool plural_too) const {
        const auto is_wanted = [&](std::string_view cell) {
            return by_name_ ? is_named(cell, wanted_) || is_named(cell, wanted_end_) : size_rank(cell, plural_too) > 0;
        };
        if (cells.size() > JobLines::steps_between_checks) Budget::check_current();
        return std::ranges::any_of(cells, is_wanted) || (!by_name_ && names_start_and_end(cells));
    }

    /// If the line names a size column, what separates its columns. A title may contain such a word too, so words
    /// between spaces count as columns only if the first row has as many.
    std::optional<char> header_delimiter(std::string_view line, const JobLines::Line* row) const {
        for (const char delimiter : table_delimiters) {
            const Cells cells = split_cells(line, delimiter);
            if (cells.size() < 2 || !names_size(cells, delimiter != ' ')) continue;
            const std::size_t in_row =
                row == nullptr ? cells.size() : split_cells(before_comment(row->text), delimiter).size();
            if (delimiter == ' ' ? in_row == cells.size() : in_row > 1) return delimiter;
        }
        const bool one_name = split_cells(line, delimiter_of(line)).size() == 1 || delimiter_of(line) == ' ';
        const bool heads_list = row != nullptr && is_list_of_sizes(trim(before_comment(row->text)));
        return one_name && !heads_list && names_size({trim(line)}, false) ? std::optional<char>('\0') : std::nullopt;
    }

    /// Whether the line has the shape of a header, although it names no size column.
    bool heads_rows(std::string_view line, std::size_t first_row) {
        const char delimiter = delimiter_of(line);
        const Cells names = split_cells(line, delimiter);
        const std::size_t in_row = filled(split_cells(lines_.peek(first_row)->text, delimiter));
        if (unquoted(names[0]).empty() && !unquoted(split_cells(lines_.peek(first_row)->text, delimiter)[0]).empty())
            return names.size() > 1;  // the column without a name holds row numbers
        if (filled(names) < 2 || in_row < 2) return false;
        if (delimiter != ' ') return true;
        const JobLines::Line* second = lines_.peek(first_row + 1);
        if (second == nullptr || split_cells(second->text, ' ').size() != in_row) return false;
        return in_row == names.size() || names_size(names, false);
    }

    static Cells cells_of(const JobLines::Line& line) {
        Cells cells = split_cells(before_comment(line.text), delimiter_of(before_comment(line.text)));
        std::ranges::transform(cells, cells.begin(), unquoted);
        return cells;
    }

    /// pandas heads columns without names with ",0,1".
    static bool numbers_the_columns(const Cells& cells) {
        for (std::size_t at = 1; at < cells.size(); ++at)
            if (cells[at] != std::to_string(at - 1)) return false;
        return cells.size() > 1 && cells[0].empty();
    }

    /// Text with a number among its words is a row only under a header of as many words.
    bool is_row(std::size_t at) {
        const JobLines::Line& line = *lines_.peek(at);
        const Cells cells = cells_of(line);
        if (std::ranges::none_of(cells, meant_as_size) || (at == 0 && numbers_the_columns(cells))) return false;
        if (delimiter_of(line.text) != ' ' || meant_as_size(cells[0])) return true;
        if (cells.size() > 2 && meant_as_size(cells.back()) && meant_as_size(cells.end()[-2]) &&
            cells.back().find(':') == std::string_view::npos)
            return true;  // "sizes: 1 2 3" is no title
        return numbered_ || (at > 0 && header_delimiter(lines_.peek(at - 1)->text, &line) == ' ');
    }

    std::size_t count_heading_lines() {
        std::size_t at = 0;
        bool named = false;
        for (; lines_.peek(at) != nullptr && !is_row(at); ++at) {
            if (at == most_heading_lines)
                throw InputError(fmt::format("line {}: there is no size up to here", lines_.peek(at)->number));
            named = named || header_delimiter(lines_.peek(at)->text, lines_.peek(at + 1));
        }
        if (lines_.peek(at) == nullptr) return at;
        const auto is_plain = [](std::string_view cell) {
            return cell.find_first_not_of("0123456789.,/eE+-") == cell.npos;
        };
        if (named || std::ranges::all_of(cells_of(*lines_.peek(at)), is_plain)) return at;
        // A title may hold a year or a date. It is one if a header follows.
        for (std::size_t later = at; later < at + header_search_lines && lines_.peek(later + 1) != nullptr; ++later)
            if (header_delimiter(lines_.peek(later)->text, lines_.peek(later + 1)) &&
                (later > at ? !is_row(later) : by_name_))
                return later + 1;
        return at;
    }

    void drop(std::size_t count) {
        for (; count > 0; --count) lines_.drop();
    }

    JobLayout under(const Cells& names, std::size_t first_row, char delimiter) {
        const std::vector<Cells> first = rows_from(lines_, first_row, delimiter, 1);
        const RowsAhead rows_ahead = [&] { return rows_from(lines_, first_row, delimiter, most_rows_); };
        return {size_column(names, first.empty() ? Cells() : first[0], rows_ahead, options_),
                delimiter,
                names.size(),
                {names.begin(), names.end()}};
    }

    JobLayout table(std::size_t header, char delimiter) {
        if (lines_.peek(header + 1) != nullptr && is_rule(lines_.peek(header + 1)->text))
            lines_.rewrite(header + 1, [](std::string& line) { line.resize(is_rule(line) ? 0 : line.size()); });
        const JobLines::Line& line = *lines_.peek(header);
        const Cells names = split_cells(line.whole(), delimiter);
        JobLayout layout =
            with_context(fmt::format("line {}", line.number), [&] { return under(names, header + 1, delimiter); });
        if (delimiter == ' ' && !header_delimiter(line.text, lines_.peek(header + 1)) && names_size(names, false) &&
            !numbered_)
            throw InputError(fmt::format(
                "line {}: the header's words do not match the columns; give the size column's number with --column",
                line.number));
        if (delimiter == ' ' && numbered_) layout.columns = 0;
        drop(header + 1);
        return layout;
    }

    JobLayout list(std::size_t first_row) {
        if (by_name_) throw InputError(fmt::format("no header names the column {}", excerpt(wanted_)));
        const JobLines::Line* title = first_row > 0 ? lines_.peek(first_row - 1) : nullptr;
        if (title != nullptr && lines_.peek(first_row) == nullptr)
            throw InputError(fmt::format("line {}: {} is not a number", title->number, excerpt(title->text)));
        if (title != nullptr && wanted_.empty() && names_time_stamp(title->text))
            throw InputError(fmt::format("line {}: {} names time stamps, not sizes; to take them, give --column all",
                                         title->number, excerpt(title->text)));
        drop(first_row);
        if (lines_.peek() == nullptr) return {numbered_, ' ', 0};
        const char delimiter = delimiter_of(lines_.peek()->text);
        return {wanted_.empty() ? clock_column(split_cells(lines_.peek()->text, delimiter)) : numbered_, delimiter, 0};
    }

    /// In a log without a header, the one clock time after the job's id.
    std::optional<SizeColumn> clock_column(const Cells& row) const {
        const auto is_clock = [](std::string_view cell) {
            const std::optional<Duration> time = parse_duration(cell);
            return time && time->form == Duration::Form::clock;
        };
        if (!is_slurm_id(row[0]) || row[0] == "0" || std::ranges::count_if(row, is_clock) != 1) return std::nullopt;
        const std::size_t at = std::ranges::find_if(row, is_clock) - row.begin();
        if (const std::optional<TimeStamp> date = parse_time_stamp(row[at - 1]);
            date && date->form == TimeStamp::Form::local)
            return std::nullopt;
        options_.on_notice(fmt::format(
            "there is no header; the sizes are taken from the clock times in column {}; --column chooses", at + 1));
        return SizeColumn{at};
    }

    JobLines& lines_;
    const JobListOptions& options_;
    const std::string& wanted_;
    std::string wanted_end_;
    std::size_t most_rows_;
    std::optional<SizeColumn> numbered_;
    bool by_name_;
};

}  // namespace

char delimiter_of(std::string_view line) {
    for (const char delimiter : table_delimiters)
        if (split_cells(line, delimiter).size() > 1) return delimiter;
    return ' ';
}

JobLayout find_layout(JobLines& lines, const JobListOptions& options, std::size_t most_rows) {
    return LayoutFinder(lines, options, most_rows).find();
}

std::vector<Cells> rows_from(JobLines& lines, std::size_t ahead, char delimiter, std::size_t most_rows) {
    std::vector<Cells> rows;
    for (std::size_t bytes = 0;
         rows.size() < most_rows && bytes < JobLines::piece_bytes && lines.peek(ahead) != nullptr; ++ahead) {
        const std::string_view text = lines.peek(ahead)->text;
        rows.push_back(split_cells(before_comment(text), delimiter));
        bytes += text.size();
    }
    return rows;
}

}  // namespace stretchproof
