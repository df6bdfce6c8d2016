#include "formats/jobs/job_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "formats/jobs/job_markup.hpp"
#include "formats/jobs/size_column.hpp"
#include "formats/jobs/size_text.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t clue_lines = 1'000;  // how far ahead a doubt may be settled

/// Whether a word with a comma could be one number: "1,5", "1,234.5", "1,234,567". "100,200,300" is taken for a list.
bool may_be_one_number(std::string_view word) {
    const std::size_t comma = word.find(',');
    if (comma == 0 || comma + 1 == word.size() || word.find_first_of("/\"") != word.npos) return false;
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
    return line.find('\t') != line.npos && line.find(' ') == line.npos && !shows_separating_comma(line) ? '\t' : ' ';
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
    if (remove_markup(lines_, options_)) commas_separate_ = mark_ != DecimalMark::comma;
    layout_ = find_layout(lines_, options_);
    semicolons_ = layout_.delimiter == ';';
    if (options_.column.empty() && (!layout_.column || layout_.delimiter == '\0'))
        hidden_.emplace(detects && !layout_.column);
}

void JobReader::start_json() {
    try {
        json_ = Json::parse(lines_.whole_text());
    } catch (const TooLarge&) {
        throw;
    } catch (const InputError&) {
        if (!lines_.open_brackets()) throw;
        commas_separate_ = true;
        options_.column = "all";
        return;
    }
    if (json_->is_object()) {
        const char* key = json_->find("sizes") != nullptr ? "sizes" : "jobs";
        if (json_->find(key) == nullptr || !json_->at(key).is_array())
            throw InputError(R"(a JSON job list is an array, or an object with an array "jobs" or "sizes")");
        json_ = Json(std::move((*json_)[key]));
    }
}

std::optional<Number> JobReader::next() {
    if (!started_) with_context(name_, [&] { start(); });
    std::optional<Number> size = benchmark_ ? with_context(name_, [&] { return benchmark_->next(); })
                                 : json_    ? with_lazy_context([&] { return place(); }, [&] { return next_in_json(); })
                                            : next_in_lines();
    if (!size && jobs_ == 0) throw InputError(fmt::format("{} holds no jobs", name_));
    jobs_ += size ? 1 : 0;
    return size;
}

std::optional<Number> JobReader::next_in_lines() {
    while (next_cell_ == cells_.size()) {
        if (rows_ > 0 && !cells_.empty()) lines_.drop();
        cells_.clear();
        next_cell_ = 0;
        if (with_context(name_, [&] { return lines_.peek(); }) == nullptr) {
            if (const std::string doubt = hidden_ ? hidden_->doubt() : ""; !doubt.empty()) notice(doubt);
            return std::nullopt;
        }
        line_ = lines_.peek()->number;
        with_lazy_context([&] { return place(); }, [&] { take_line(); });
        if (hidden_) hidden_->add_row(cells_);
    }
    return with_lazy_context([&] { return place(); },
                             [&] {
                                 const std::string_view cell = unquoted(cells_[next_cell_++]);
                                 settle_mark(cell);
                                 return parse_size(cell, mark_);
                             });
}

std::optional<Number> JobReader::next_in_json() {
    if (line_ == json_->array().size()) return std::nullopt;
    const Json* entry = &json_->array()[line_++];
    if (entry->is_object()) {
        Cells names, row;
        for (const auto& [name, value] : entry->members()) {
            names.emplace_back(name);
            row.push_back(value.is_string()                          ? std::string_view(value.string())
                          : value.is_integer() || value.is_decimal() ? "1"
                                                                     : "");
        }
        entry = &entry->members()[size_column(names, row, options_)].second;
    }
    if (!entry->is_string()) return parse_size(entry->dump(), DecimalMark::point);
    settle_mark(trim(entry->string()));
    return parse_size(trim(entry->string()), mark_);
}

void JobReader::take_line() {
    const std::string_view text = lines_.peek()->text;
    ++rows_;
    if (layout_.column) return take_row(text);
    take_list(trim(before_comment(text)));
    if (cells_.empty()) throw InputError("the size is missing");
    if (rows_ == 1 && options_.column.empty()) refuse_numbered_rows();
}

void JobReader::take_row(std::string_view text) {
    const std::size_t column = *layout_.column;
    Cells row = split_cells(text, layout_.delimiter);
    if (column < row.size() && text.find('#') != text.npos) {  // before the size, a `#` is part of a name
        const std::size_t start = row[column].data() - text.data();
        row = split_cells(text.substr(0, start + before_comment(text.substr(start)).size()), layout_.delimiter);
    }
    if (column >= row.size()) throw InputError(fmt::format("the size is missing: there is no column {}", column + 1));
    const auto is_filled = [](std::string_view cell) { return !cell.empty(); };
    const bool too_many = layout_.columns > 0 && row.size() > layout_.columns &&
                          std::any_of(row.begin() + layout_.columns, row.end(), is_filled);
    if (too_many || (layout_.delimiter == ' ' && row.size() < layout_.columns))
        throw InputError(
            fmt::format("the row has {} cells, but the header has {}; a cell that holds the delimiter needs quotes",
                        row.size(), layout_.columns));
    for (const std::string_view cell : row) {
        const std::string word = cell.size() < 14 ? lower_case(unquoted(cell)) : "";
        if (word == "total" || word == "total:" || word == "sum" || word == "grand total")
            throw InputError("this row looks like a total, not a job; remove it, or put # before it");
    }
    const bool bare = std::ranges::count_if(row, is_filled) == 1;
    if (bare && labelled_rows_ + 1 == rows_ && rows_ > 2 && lines_.peek(1) == nullptr)
        throw InputError(
            "only this last row has nothing but a size, so it may be a total; remove it, or give it a name");
    labelled_rows_ += bare ? 0 : 1;
    std::string_view cell = row[column];
    if (layout_.delimiter == '\0') cell = cell.substr(0, cell.find_last_not_of(",; \t") + 1);
    cells_.push_back(cell);
}

void JobReader::take_list(std::string_view text) {
    const char delimiter = list_delimiter(text);
    semicolons_ = delimiter == ';';
    text = text.substr(0, text.find_last_not_of(",; \t") + 1);  // a spreadsheet pads short rows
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
    for (std::size_t ahead = 0; !commas_separate_ && ahead < clue_lines && lines_.peek(ahead) != nullptr; ++ahead)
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
    for (std::size_t ahead = 0; !json_ && ahead < clue_lines && lines_.peek(ahead) != nullptr; ++ahead) {
        const std::string_view text = before_comment(lines_.peek(ahead)->text);
        const Cells cells = split_cells(text, layout_.column ? layout_.delimiter : list_delimiter(text));
        for (std::size_t at = 0; at < cells.size(); ++at) {
            const MarkClue clue = mark_clue(unquoted(cells[at]));
            if (layout_.column.value_or(at) == at && clue.mark != DecimalMark::detect && !clue.doubtful)
                return clue.mark;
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
