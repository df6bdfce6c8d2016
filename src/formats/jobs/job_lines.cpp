#include "formats/jobs/job_lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/budget.hpp"
#include "base/text.hpp"

namespace stretchproof {
namespace {

constexpr std::string_view fence = "```";  // round text that was pasted from Markdown

/// "#N/A" and the like are a spreadsheet's failed cells, not comments.
bool is_comment(std::string_view line) {
    for (const std::string_view failure : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"})
        if (line.starts_with(failure)) return false;
    return line.starts_with('#') || line.starts_with("//") || line.starts_with("\"#") || line.starts_with(fence);
}

/// R prints "[1] " before a vector.
bool is_printed_by_r(std::string_view text) {
    const std::size_t next = text.find_first_not_of(' ', 3);
    return text.starts_with("[1] ") && next != text.npos && text[next] != '\n';
}

/// The end of the quoted cell that opens at `at`, or npos. A doubled quote stands for a quote.
std::size_t closing_quote(std::string_view line, std::size_t at) {
    do {
        at = line.find('"', at + 1);
    } while (at != line.npos && at + 1 < line.size() && line[at + 1] == '"' && ++at > 0);
    return at;
}

bool is_separator(char c) { return c == ',' || c == ';' || c == '\t' || c == '|'; }

bool ends_within_quotes(std::string_view line) {
    for (std::size_t at = line.find('"'), seen = 1; at != line.npos; at = line.find('"', at + 1), ++seen) {
        if (seen % JobLines::steps_between_checks == 0) Budget::check_current();
        const bool opens_cell = at == 0 || is_separator(line[at - 1]);
        if (opens_cell && (at = closing_quote(line, at)) == line.npos) return true;
    }
    return false;
}

/// Call it before `text` grows. Memory that is only reserved does not count, but a copy to a larger block would.
void make_room(std::string& text, std::size_t line) {
    if (text.size() < JobLines::piece_bytes) return;
    if (text.size() > JobLines::most_line_bytes)
        throw TooLarge(fmt::format("line {}: a line or a JSON job list is past the limit of {} MiB", line,
                                   JobLines::most_line_bytes >> 20));
    Budget::check_current();
    if (text.size() > 8 * JobLines::piece_bytes) text.reserve(JobLines::most_line_bytes + 4 * JobLines::piece_bytes);
}

/// How much of a piece plain_symbols() can take without seeing what follows.
std::size_t plain_length(std::string_view piece) {
    const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
    for (std::size_t at = piece.size() - 1; at + 100 > piece.size(); --at)
        if (is_ascii(piece[at - 1]) && is_ascii(piece[at])) return at;
    return piece.size();
}

void set_long_text_apart(JobLines::Line& line) {
    if (line.text.size() <= JobLines::piece_bytes) return;
    line.long_text = std::move(line.text);
    const std::string_view piece = std::string_view(line.long_text).substr(0, JobLines::piece_bytes);
    line.text = piece.substr(0, piece.find_last_of(" \t,;|"));
    if (trim(line.text).empty()) line.text = trim(line.long_text).substr(0, JobLines::piece_bytes);
}

}  // namespace

bool JobLines::read_more() {
    if (!input_) return false;
    buffer_.erase(0, start_);
    start_ = 0;
    make_room(buffer_, number_ + 1);
    return input_->read(buffer_);
}

bool JobLines::is_json() {
    constexpr std::size_t most_comment_bytes = 1 << 20;
    do {
        std::size_t at = buffer_.find_first_not_of(" \t\n");
        while (at != std::string::npos && is_comment(std::string_view(buffer_).substr(at)))
            at = buffer_.find_first_not_of(" \t\n", buffer_.find('\n', at));
        if (at == std::string::npos) continue;
        if ((buffer_[at] != '[' && buffer_[at] != '{') || is_printed_by_r(std::string_view(buffer_).substr(at)))
            return false;
        std::replace_if(
            buffer_.begin(), buffer_.begin() + at, [](char c) { return c != '\n'; }, ' ');
        return true;
    } while (buffer_.size() < most_comment_bytes && read_more());
    return false;
}

std::string_view JobLines::whole_text() {
    while (read_more()) {
    }
    std::string_view text = std::string_view(buffer_).substr(0, buffer_.find_last_not_of(" \t\n") + 1);
    if (text.ends_with(fence)) text.remove_suffix(fence.size());
    return text;
}

bool JobLines::open_brackets() {
    const std::string_view text = whole_text();
    const std::size_t first = text.find_first_of("[{"), last = text.find_last_not_of(" \t\n.");
    const auto is_inside = [&](char mark) { return text.find(mark, first + 1) < last; };
    if (text[last] != (text[first] == '[' ? ']' : '}') || std::ranges::any_of(std::string_view("[]{}\":"), is_inside))
        return false;
    buffer_.resize(last);
    buffer_[first] = ' ';
    return true;
}

void JobLines::rewrite(std::size_t ahead, std::function<void(std::string&)> change) {
    for (; ahead < lines_.size(); ++ahead) {
        Line& line = lines_[ahead];
        if (!line.long_text.empty()) line.text = std::exchange(line.long_text, {});
        change(line.text);
        set_long_text_apart(line);
    }
    std::erase_if(lines_, [](const Line& line) { return line.text.empty(); });
    changes_.push_back(std::move(change));
}

/// False at the end of the input.
bool JobLines::append_raw_line(std::string& text) {
    if (number_ % steps_between_checks == 0) Budget::check_current();
    const std::size_t before = text.size();
    for (std::size_t searched = 0;;) {
        std::string_view piece = std::string_view(buffer_).substr(start_, piece_bytes);
        const std::size_t end = piece.find('\n', searched);
        const bool goes_on = end == piece.npos && piece.size() == piece_bytes;
        if (end == piece.npos && !goes_on) {
            searched = piece.size();
            if (read_more()) continue;
            piece = std::string_view(buffer_).substr(start_);
            if (piece.empty() && text.size() == before) return false;
        }
        piece = piece.substr(0, goes_on ? plain_length(piece) : end);
        if (piece.find('\0') != piece.npos)
            throw InputError(fmt::format("line {}: this is not text; save a spreadsheet as CSV first", number_ + 1));
        if (std::ranges::all_of(piece, [](char c) { return (c >= ' ' && c <= '~') || c == '\t'; })) {
            text += piece;
        } else {
            text += plain_symbols(piece);
        }
        make_room(text, number_ + 1);
        start_ += piece.size() + (end == piece.npos ? 0 : 1);
        searched = 0;
        if (goes_on) continue;
        ++number_;
        return true;
    }
}

bool JobLines::read_line() {
    constexpr std::size_t most_lines_in_a_cell = 100;
    std::string comment;
    for (std::string text; append_raw_line(text); text.clear()) {
        if (is_comment(trim(text))) {
            comment = trim(text).substr(1, piece_bytes);
            continue;
        }
        if (std::ranges::all_of(text, [](char c) { return is_separator(c) || c == ' ' || c == '"'; })) continue;
        const std::size_t first = number_;
        while (ends_within_quotes(text))
            if (!append_raw_line(text += ' ') || number_ - first > most_lines_in_a_cell)
                throw InputError(fmt::format("line {}: a quote is not closed", first));
        for (const auto& change : changes_) change(text);
        if (text.empty()) continue;
        lines_.push_back({std::move(text), first, std::move(comment)});
        set_long_text_apart(lines_.back());
        return true;
    }
    return false;
}

const JobLines::Line* JobLines::peek(std::size_t ahead) {
    while (lines_.size() <= ahead)
        if (!read_line()) return nullptr;
    return &lines_[ahead];
}

void require_few_cells(const Cells& cells) {
    constexpr std::size_t most_cells = 250'000;
    if (cells.size() >= most_cells) throw TooLarge(fmt::format("a row is past the limit of {} cells", most_cells));
}

Cells split_cells(std::string_view line, char delimiter) {
    if (line.size() > JobLines::piece_bytes / 64) Budget::check_current();
    Cells cells;
    bool blank = true;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= line.size(); ++at) {
        if (at == line.size() || line[at] == delimiter || (delimiter == ' ' && line[at] == '\t')) {
            if (at > JobLines::piece_bytes) require_few_cells(cells);
            if (delimiter != ' ' || !blank) cells.push_back(trim(line.substr(start, at - start)));
            start = at + 1;
            blank = true;
        } else if (line[at] != ' ') {
            if (line[at] == '"' && (blank || line[at - 1] == ','))
                at = std::min(closing_quote(line, at), line.size() - 1);
            blank = false;
        }
    }
    return cells;
}

std::string_view take_piece(std::string_view& text, char delimiter) {
    std::size_t end = text.size();
    if (end > JobLines::piece_bytes) {
        bool quoted = false;
        for (end = 0; end < text.size(); ++end) {
            quoted = quoted != (text[end] == '"');
            const bool separates = text[end] == delimiter || (delimiter == ' ' && text[end] == '\t');
            if (separates && !quoted && end >= JobLines::piece_bytes / 2) break;
        }
    }
    const std::string_view piece = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    return piece;
}

bool is_rule(std::string_view line) {
    return line.size() <= JobLines::piece_bytes && line.find_first_not_of("-= \t,;") == line.npos &&
           (line.find("--") != line.npos || line.find("==") != line.npos);
}

std::string_view unquoted(std::string_view cell) {
    const bool quoted = cell.size() >= 2 && (cell[0] == '"' || cell[0] == '\'') && cell.back() == cell[0];
    return quoted ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

std::string_view before_comment(std::string_view text) {
    const std::size_t mark = text.find('#', 1);
    const bool comment =
        mark != text.npos && (text[mark - 1] == ' ' || text[mark - 1] == '\t' || is_ascii_digit(text[mark - 1]));
    return comment ? text.substr(0, mark) : text;
}

}  // namespace stretchproof
