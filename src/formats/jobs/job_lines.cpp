#include "formats/jobs/job_lines.hpp"

#include <fmt/core.h>

#include <algorithm>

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

bool ends_within_quotes(std::string_view line) {
    for (std::size_t at = line.find('"'); at != line.npos; at = line.find('"', at + 1)) {
        const bool opens_cell = at == 0 || std::string_view(",;\t|").find(line[at - 1]) != line.npos;
        if (opens_cell && (at = closing_quote(line, at)) == line.npos) return true;
    }
    return false;
}

}  // namespace

bool JobLines::read_more() {
    buffer_.erase(0, start_);
    start_ = 0;
    if (input_ && buffer_.size() > most_line_bytes)
        throw TooLarge(fmt::format("line {}: a line or a JSON job list is past the limit of {} MiB", number_ + 1,
                                   most_line_bytes >> 20));
    return input_ && input_->read(buffer_);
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
    if (text[last] != (text[first] == '[' ? ']' : '}') || text.find_first_of("[]{}\":", first + 1) != last)
        return false;
    buffer_.resize(last);
    buffer_[first] = ' ';
    return true;
}

void JobLines::rewrite(std::size_t ahead, std::function<void(std::string&)> change) {
    for (; ahead < lines_.size(); ++ahead) change(lines_[ahead].text);
    std::erase_if(lines_, [](const Line& line) { return line.text.empty(); });
    changes_.push_back(std::move(change));
}

std::optional<std::string_view> JobLines::next_raw_line() {
    std::size_t end = buffer_.find('\n', start_);
    while (end == std::string::npos) {
        const std::size_t searched = buffer_.size() - start_;
        if (!read_more()) break;
        end = buffer_.find('\n', searched);
    }
    if (start_ == buffer_.size()) return std::nullopt;
    const std::string_view line = std::string_view(buffer_).substr(start_, end - start_);
    start_ = std::min(start_ + line.size() + 1, buffer_.size());
    ++number_;
    if (line.find('\0') != line.npos)
        throw InputError(fmt::format("line {}: this is not text; save a spreadsheet as CSV first", number_));
    return line;
}

bool JobLines::read_line() {
    constexpr std::size_t most_lines_in_a_cell = 100;
    std::string comment;
    while (const std::optional<std::string_view> raw = next_raw_line()) {
        std::string text = plain_symbols(*raw);
        if (is_comment(trim(text))) {
            comment = trim(text).substr(1);
            continue;
        }
        if (text.find_first_not_of(" \t,;|\"") == std::string::npos) continue;
        const std::size_t first = number_;
        while (ends_within_quotes(text)) {
            const std::optional<std::string_view> more = next_raw_line();
            if (!more || number_ - first > most_lines_in_a_cell)
                throw InputError(fmt::format("line {}: a quote is not closed", first));
            text += ' ' + plain_symbols(*more);
        }
        for (const auto& change : changes_) change(text);
        if (text.empty()) continue;
        lines_.push_back({std::move(text), first, std::move(comment)});
        return true;
    }
    return false;
}

const JobLines::Line* JobLines::peek(std::size_t ahead) {
    while (lines_.size() <= ahead)
        if (!read_line()) return nullptr;
    return &lines_[ahead];
}

Cells split_cells(std::string_view line, char delimiter) {
    Cells cells;
    bool blank = true;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= line.size(); ++at) {
        if (at == line.size() || line[at] == delimiter || (delimiter == ' ' && line[at] == '\t')) {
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
