#include "formats/jobs/job_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "formats/jobs/job_markup.hpp"
#include "formats/jobs/size_column.hpp"
#include "formats/jobs/size_text.hpp"
#include "formats/jobs/time_text.hpp"

namespace stretchproof {
namespace {

/// Whether a word with a comma could be one number: "1,5", "1,234.5", "1,234,567". "100,200,300" is taken for a list.
bool may_be_one_number(std::string_view word) {
    const std::size_t comma = word.find(',');
    if (comma == 0 || comma + 1 == word.size() || word.find_first_of("/:\"") != word.npos) return false;
    if (has_groups_of_three(word, ',')) return comma < 3 || comma == word.rfind(',') || word.find(",0") != word.npos;
    return comma == word.rfind(',') && (word.find('.') == word.npos || has_groups_of_three(word, '.'));
}

bool has_bare_comma(std::string_view word) { return word.find(',') != word.npos && split_cells(word, ',').size() > 1; }

bool shows_separating_comma(std::string_view line) {
    return std::ranges::any_of(split_cells(before_comment(line), ' '),
                               [](std::string_view word) { return has_bare_comma(word) && !may_be_one_number(word); });
}

/// What separates the jobs in a line of a list, where a space stands for spaces and perhaps commas.
char list_delimiter(std::string_view line) {
    if (line.find(';') != line.npos) return ';';
    return line.find('\t') != line.npos && line.find(' ') == line.npos &&
                   !shows_separating_comma(line.substr(0, JobLines::piece_bytes))
               ? '\t'
               : ' ';
}

std::vector<Number> all_jobs(JobReader&& reader) {
    std::vector<Number> sizes;
    while (std::optional<Number> size = reader.next()) {
        if (sizes.size() == JobReader::most_held)
            throw TooLarge(
                fmt::format("{}: the list is past the limit of {} jobs", reader.place(), JobReader::most_held));
        sizes.push_back(std::move(*size));
    }
    return sizes;
}

}  // namespace

void hold(std::vector<Number>& sizes, Number size) {
    constexpr std::size_t long_list = 1 << 15;
    if (sizes.size() == long_list) sizes.reserve(JobReader::most_held + 1);
    sizes.push_back(std::move(size));
}

JobReader::JobReader(const std::string& path, const JobListOptions& options)
    : JobReader(path == "-" ? "standard input" : path, JobLines(TextInput(path)), options) {}

JobReader::JobReader(std::string name, JobLines lines, JobListOptions options)
    : name_(std::move(name)), lines_(std::move(lines)), options_(std::move(options)), mark_(options_.decimal) {
    on_notice_ = std::exchange(options_.on_notice, [this](const std::string& sentence) { notice(sentence); });
}

std::string JobReader::place() const {
    return fmt::format("{}: {} {}", name_, json_ ? "entry" : "line", benchmark_ ? benchmark_->line() : line_);
}

void JobReader::notice(const std::string& sentence) {
    constexpr std::size_t most = 20;
    if (on_notice_ && noticed_.size() < most && noticed_.insert(sentence).second) on_notice_(name_ + ": " + sentence);
}

std::optional<int> JobReader::machines() {
    if (!started_) with_context(name_, [&] { start(); });
    return benchmark_ ? benchmark_->machines() : std::nullopt;
}

void JobReader::start() {
    started_ = true;
    const bool detects = options_.format == JobFormat::detect && options_.column.empty();
    const bool may_be_plain = options_.format == JobFormat::detect || options_.format == JobFormat::plain;
    const bool bracketed = may_be_plain && lines_.is_json();
    if (detects && !bracketed) options_.format = evident_format(lines_, looks_ahead_);
    if (options_.format != JobFormat::orlib && !options_.instance.empty())
        throw InputError("--instance is for files of the OR-Library");
    if (bracketed) return start_json();
    if (options_.format != JobFormat::detect && options_.format != JobFormat::plain) {
        benchmark_.emplace(lines_, options_);
        return;
    }
    if (options_.column.empty() && reduce_report(lines_, options_)) return take_layout({SizeColumn{}});
    if (remove_markup(lines_, options_)) commas_separate_ = mark_ != DecimalMark::comma;
    take_layout(find_layout(lines_, options_, looks_ahead_ ? clue_rows : 1));
    if (options_.column.empty() && (!layout_.column || layout_.delimiter == '\0'))
        hidden_.emplace(detects && !layout_.column);
}

void JobReader::start_json() {
    if (is_json_number_list(lines_.whole_text()) || !lines_.open_brackets()) {
        json_.emplace(lines_.whole_text(), options_);
        return;
    }
    commas_separate_ = true;
    options_.column = "all";
}

void JobReader::take_layout(JobLayout layout) {
    layout_ = std::move(layout);
    semicolons_ = layout_.delimiter == ';';
    if (!layout_.column) return;
    log_.set_columns({layout_.names.begin(), layout_.names.end()}, *layout_.column);
    under_time_ = !layout_.names.empty() && bare_name(layout_.names[layout_.column->at]) == "time";
}

std::optional<Number> JobReader::next() {
    if (!started_) with_context(name_, [&] { start(); });
    std::optional<Number> size = benchmark_ ? with_context(name_, [&] { return benchmark_->next(); })
                                 : json_    ? with_lazy_context([&] { return place(); }, [&] { return next_in_json(); })
                                 : layout_.column ? next_in_table()
                                                  : next_in_list();
    if (size) {
        ++jobs_;
        return size;
    }
    log_.report();
    if (const std::string doubt = hidden_ ? hidden_->doubt() : ""; !doubt.empty()) notice(doubt);
    if (const std::string doubt = stamps_.doubt(); !doubt.empty() && options_.column.empty()) notice(doubt);
    if (jobs_ == 0) throw InputError(fmt::format("{} holds no jobs", name_));
    return size;
}

/// Drops the line that was read last. False if no other follows.
bool JobReader::next_line() {
    if (std::exchange(holds_line_, false)) lines_.drop();
    const JobLines::Line* line = with_context(name_, [&] { return lines_.peek(); });
    if (line != nullptr) line_ = line->number;
    return holds_line_ = line != nullptr;
}

std::vector<Cells> JobReader::rows_ahead() {
    if (!json_) return rows_from(lines_, 0, layout_.delimiter, looks_ahead_ ? clue_rows : 1);
    std::vector<Cells> rows{entry_.cells};
    entries_ahead_.clear();
    JsonJobs later = *json_;
    for (std::size_t cells = 0; rows.size() < clue_rows && cells < JobLines::piece_bytes; cells += rows.back().size()) {
        JsonRow& row = entries_ahead_.emplace_back();
        if (!later.next(row) || row.names != entry_.names) break;
        rows.push_back(row.cells);
    }
    return rows;
}

std::optional<Number> JobReader::next_in_json() {
    for (++line_; json_->next(entry_); ++line_) {
        if (entry_.shape == JsonRow::Shape::value) {
            Number size = size_of(entry_.cells[0], entry_.is_number[0] != 0);
            stamps_.add(size, has_durations_);
            return size;
        }
        const SizeColumn column = json_column();
        if (!log_.is_step(entry_.cells) && !log_.is_unfinished(entry_.cells)) return size_in(entry_.cells, column);
    }
    --line_;
    return std::nullopt;
}

/// Entries may differ in their keys, so the column is chosen anew whenever they do.
SizeColumn JobReader::json_column() {
    const Cells& names = entry_.names;
    if (entry_.shape != JsonRow::Shape::object) {
        const SizeColumn column =
            entry_.shape == JsonRow::Shape::array ? size_in_array(entry_, options_) : SizeColumn{1};
        if (!layout_.column || layout_.column->at != column.at || !layout_.names.empty()) take_layout({column});
        return column;
    }
    if (layout_.column && !names.empty() && std::ranges::equal(names, layout_.names)) return *layout_.column;
    const SizeColumn column = size_column(
        names, entry_.cells, [&] { return rows_ahead(); }, options_);
    if (column.start) options_.column = fmt::format("{}..{}", names[*column.start], names[column.at]);
    take_layout({column, '\0', 0, {names.begin(), names.end()}});
    return column;
}

std::optional<Number> JobReader::next_in_table() {
    while (next_line())
        if (std::optional<Number> size =
                with_lazy_context([&] { return place(); }, [&] { return size_in_line(*layout_.column); }))
            return size;
    return std::nullopt;
}

/// Nothing if the row is no job.
std::optional<Number> JobReader::size_in_line(const SizeColumn& column) {
    const std::string_view text = lines_.peek()->whole();
    Cells row = split_cells(text, layout_.delimiter);
    const std::size_t last = std::max(column.at, column.start.value_or(0));
    if (last < row.size() && text.find('#') != text.npos) {  // before the size, a `#` is part of a name
        const std::size_t start = row[last].data() - text.data();
        row = split_cells(text.substr(0, start + before_comment(text.substr(start)).size()), layout_.delimiter);
    }
    // Logs that were joined repeat their header.
    if ((row.size() > 1 && std::ranges::equal(row, layout_.names)) || log_.is_step(row)) return std::nullopt;
    if (last >= row.size()) throw InputError(fmt::format("the size is missing: there is no column {}", last + 1));
    const bool too_many = layout_.columns > 0 && row.size() > layout_.columns && !log_.ends_in_command() &&
                          !std::all_of(row.begin() + layout_.columns, row.end(), std::mem_fn(&std::string_view::empty));
    if (too_many || (layout_.delimiter == ' ' && row.size() < layout_.columns))
        throw InputError(
            fmt::format("the row has {} cells, but the header has {}; a cell that holds the delimiter needs quotes",
                        row.size(), layout_.columns));
    if (log_.is_unfinished(row)) return std::nullopt;
    ++rows_;
    if (!log_.is_record(row)) refuse_total(row);
    if (layout_.delimiter == '\0') row[0] = row[0].substr(0, row[0].find_last_not_of(",; \t") + 1);
    if (hidden_) hidden_->add_row(row);
    return size_in(row, column);
}

void JobReader::refuse_total(const Cells& row) {
    for (const std::string_view cell : row)
        if (cell.size() < 14 && is_one_of(lower_case(unquoted(cell)), {"total", "total:", "sum", "grand total"}))
            throw InputError("this row looks like a total, not a job; remove it, or put # before it");
    const bool bare = std::ranges::count(row, "") + 1 == std::ssize(row);
    if (bare && labelled_rows_ + 1 == rows_ && rows_ > 2 && lines_.peek(1) == nullptr)
        throw InputError(
            "only this last row has nothing but a size, so it may be a total; remove it, or give it a name");
    labelled_rows_ += bare ? 0 : 1;
}

Number JobReader::size_in(const Cells& row, const SizeColumn& column) {
    const auto number = [&](std::size_t at) {
        if (at >= row.size()) throw InputError(fmt::format("the size is missing: there is no column {}", at + 1));
        return json_ ? size_of(row[at], entry_.is_number[at] != 0) : size_of(unquoted(row[at]));
    };
    if (column.start) return log_.time_between(row, number);
    Number size = number(column.at);
    stamps_.add(size, under_time_ || (has_durations_ && layout_.names.empty()));
    return size;
}

/// A duration counts in seconds. Beside one, nothing says what a bare number counts in.
Number JobReader::size_of(std::string_view cell, bool is_json_number) {
    require_short_size(cell);
    const std::optional<Duration> time = is_json_number ? std::nullopt : parse_duration(cell, mark_);
    if (!time && !is_json_number) settle_mark(cell);
    Number size = time ? time->seconds : parse_size(cell, is_json_number ? DecimalMark::point : mark_);
    (time ? has_durations_ : has_numbers_) |= time || size.sign() != 0;
    if (has_durations_ && has_numbers_)
        throw InputError(fmt::format("{} is {}, unlike the sizes before it; write all in one way", excerpt(cell),
                                     time ? "a time" : "a bare number"));
    if (!time || time->form == Duration::Form::clock) return size;
    if (time->form == Duration::Form::units) {
        if (cells_.size() > 1 && list_delimiter_ == ' ' && !commas_separate_)
            throw InputError(
                fmt::format("{} may be a size or a part of one; put each size on a line of its own, "
                            "without spaces",
                            excerpt(cell)));
    } else if (log_.counts_hours()) {
        size *= 60;
    } else if (!std::exchange(noticed_two_fields_, true)) {
        notice(fmt::format("{} is read as minutes and seconds; for hours and minutes, add ':00'", excerpt(cell)));
    }
    return size;
}

std::optional<Number> JobReader::next_in_list() {
    const auto here = [&] { return place(); };
    while (next_cell_ == cells_.size()) {
        cells_.clear();
        next_cell_ = 0;
        if (!list_rest_.empty()) {
            with_lazy_context(here, [&] { take_list_piece(); });
        } else if (next_line()) {
            with_lazy_context(here, [&] { start_list_line(); });
        } else {
            return std::nullopt;
        }
        if (hidden_ && !cells_.empty()) hidden_->add_row(cells_);
    }
    try {
        Number size = with_lazy_context(here, [&] { return size_of(unquoted(cells_[next_cell_++])); });
        stamps_.add(size, has_durations_);
        return size;
    } catch (const TooLarge&) {
        throw;
    } catch (const InputError& error) {
        const std::string_view text = lines_.peek()->text;
        if (rows_ > 2 || !options_.column.empty() || (cells_.size() == 1 && text.find('|') == text.npos)) throw;
        throw InputError(fmt::format("{}; if this is a table without a header, give --column N", error.what()));
    }
}

void JobReader::start_list_line() {
    const std::string_view text = trim(before_comment(lines_.peek()->whole()));
    list_delimiter_ = list_delimiter(text);
    semicolons_ = list_delimiter_ == ';';
    list_rest_ = text.substr(0, text.find_last_not_of(",; \t") + 1);  // a spreadsheet pads short rows
    take_list_piece();
    if (cells_.empty()) throw InputError("the size is missing");
    if (++rows_ == 1 && options_.column.empty()) refuse_numbered_rows();
}

void JobReader::take_list_piece() {
    const char delimiter = list_delimiter_;
    const bool by_commas =
        list_rest_.size() > JobLines::piece_bytes && delimiter == ' ' && mark_ != DecimalMark::comma &&
        list_rest_.substr(0, JobLines::piece_bytes).find(',', JobLines::piece_bytes / 2) != std::string_view::npos;
    const std::string_view text = take_piece(list_rest_, by_commas ? ',' : delimiter);
    if (text.find(',') == text.npos || delimiter != ' ' || mark_ == DecimalMark::comma) {
        cells_ = split_cells(text, delimiter);
        return;
    }
    for (const std::string_view word : split_cells(text, ' '))
        if (has_bare_comma(word) && may_be_one_number(word) && !commas_separate())
            throw InputError(
                fmt::format("{} may be one number or several; give --decimal comma if commas are decimal "
                            "marks, or --decimal point if they separate jobs",
                            excerpt(word)));
    commas_separate_ = commas_separate_ || shows_separating_comma(text);
    for (const std::string_view part : split_cells(text, ',')) {
        if (part.empty()) throw InputError("the size is missing between two commas");
        for (const std::string_view word : split_cells(part, ' ')) cells_.push_back(word);
    }
}

bool JobReader::commas_separate() {
    commas_separate_ = commas_separate_ || options_.decimal == DecimalMark::point;
    for (std::size_t ahead = 0; !commas_separate_ && ahead < clue_rows && lines_.peek(ahead) != nullptr; ++ahead)
        commas_separate_ = shows_separating_comma(lines_.peek(ahead)->text);
    return commas_separate_;
}

/// Rows that begin with 1, 2, 3 or 0, 1, 2 are more likely a table without a header than a list.
void JobReader::refuse_numbered_rows() {
    const std::optional<std::int64_t> first = cells_.size() < 2 ? std::nullopt : whole_number(cells_[0]);
    if (!first) return;
    for (int ahead = 1; ahead < 3; ++ahead) {
        if (lines_.peek(ahead) == nullptr && ahead > 1 && *first <= 1) break;  // 1, 2 is enough; 7, 8 is not
        if (lines_.peek(ahead) == nullptr) return;
        const std::string_view text = trim(lines_.peek(ahead)->text);
        const std::size_t end = text.find_first_of(",; \t");
        if (end != text.npos && split_cells(before_comment(text), text[end]).size() < cells_.size()) return;
        if (end == text.npos || whole_number(text.substr(0, end)) != *first + ahead) return;
    }
    throw InputError("the rows seem to be numbered; choose the size column with --column N, or give --column all");
}

/// One file has one decimal mark. "1,234" and "1.234" do not show which.
void JobReader::settle_mark(std::string_view cell) {
    if (options_.decimal != DecimalMark::detect) return;
    const MarkClue clue = mark_clue(cell);
    if (clue.mark == DecimalMark::detect || clue.mark == mark_) return;
    if (cell.find_first_not_of("0123456789.,+-eE/' ") != cell.npos) return;  // parse_size() names the fault
    if (mark_ == DecimalMark::detect) {
        const DecimalMark usual = semicolons_ ? DecimalMark::comma : DecimalMark::point;
        mark_ = clue.doubtful && clue.mark != usual ? mark_further_on() : clue.mark;
        if (mark_ == clue.mark) return;
    }
    const char* doubt = clue.doubtful ? "may have a decimal mark or a thousands separator"
                                      : "has another decimal mark than the sizes before it";
    throw InputError(fmt::format("{} {}; give --decimal point or --decimal comma", excerpt(cell), doubt));
}

DecimalMark JobReader::mark_further_on() {
    for (std::size_t ahead = 0; !json_ && ahead < clue_rows && lines_.peek(ahead) != nullptr; ++ahead) {
        const std::string_view text = before_comment(lines_.peek(ahead)->text);
        const Cells cells = split_cells(text, layout_.column ? layout_.delimiter : list_delimiter(text));
        for (std::size_t at = 0; at < cells.size(); ++at) {
            const MarkClue clue = mark_clue(unquoted(cells[at]));
            const bool is_read = !layout_.column || layout_.column->at == at || layout_.column->start == at;
            if (is_read && clue.mark != DecimalMark::detect && !clue.doubtful) return clue.mark;
        }
    }
    return DecimalMark::detect;
}

std::vector<Number> read_jobs(const std::string& path, const JobListOptions& options) {
    return all_jobs(JobReader(path, options));
}

std::vector<Number> parse_jobs(std::string_view bytes, const JobListOptions& options) {
    return all_jobs(JobReader("the job list", JobLines(decode_text(bytes)), options));
}

}  // namespace stretchproof
