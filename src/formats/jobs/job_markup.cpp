#include "formats/jobs/job_markup.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "formats/jobs/job_layout.hpp"
#include "formats/jobs/size_column.hpp"
#include "formats/jobs/size_text.hpp"

namespace stretchproof {
namespace {

/// "|---|:-:|" or "+----+----+".
bool is_table_rule(std::string_view line) {
    return line.find_first_not_of("|+-=: \t") == line.npos && line.find_first_of("-=") != line.npos &&
           line.find_first_of("|+") != line.npos;
}

/// Leaves only `part` of the line, without a copy.
void keep_only(std::string& line, std::string_view part) {
    const std::size_t start = part.data() - line.data();
    line.resize(start + part.size());
    line.erase(0, start);
}

void remove_table_marks(std::string& line) {
    if (is_table_rule(line)) return line.clear();
    std::size_t kept = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
        if (line[at] == '*' && line[at + 1] == '*') {
            ++at;
        } else if (line[at] != '`' && line[at] != '$') {
            line[kept++] = line[at];
        }
    }
    line.resize(kept);
    const std::string_view inside = trim(line);
    if (inside.size() > 2 && inside.starts_with('|') && inside.ends_with('|'))
        keep_only(line, inside.substr(1, inside.size() - 2));
}

/// Columns of fixed width, as a rule such as "------ ----" shows them. A cell may be blank or hold spaces.
class RuledColumns {
  public:
    explicit RuledColumns(std::string_view rule) {
        for (const std::string_view dashes : split_cells(rule, ' '))
            spans_.emplace_back(dashes.data() - rule.data(), dashes.data() - rule.data() + dashes.size());
    }
    std::size_t count() const { return spans_.size(); }

    /// Nothing if the line neither stands in the columns nor has a word for each.
    std::optional<std::vector<std::string>> cells(std::string_view line, bool is_header) const {
        const Cells words = split_cells(line, ' ');
        const bool one_each = words.size() == count();
        const bool padded = line.find("  ") != line.npos && line.find('\t') == line.npos;
        if (!one_each || (padded && !is_header))
            if (std::optional<std::vector<std::string>> placed = by_place(line, words)) return placed;
        return one_each ? std::optional(std::vector<std::string>(words.begin(), words.end())) : std::nullopt;
    }

  private:
    /// Each word must touch exactly one column. The last column is open to the right.
    std::optional<std::vector<std::string>> by_place(std::string_view line, const Cells& words) const {
        std::vector<std::string> cells(count());
        std::size_t column = 0, width = 0;
        const char* counted = line.data();
        const auto width_up_to = [&](const char* end) {
            for (; counted < end; ++counted) width += (*counted & 0xC0) != 0x80 ? 1 : 0;
            return width;
        };
        for (const std::string_view word : words) {
            const std::size_t start = width_up_to(word.data()), end = width_up_to(word.data() + word.size());
            while (column + 1 < count() && start >= spans_[column].second) ++column;
            if (end <= spans_[column].first || (column + 1 < count() && end > spans_[column + 1].first))
                return std::nullopt;
            cells[column].append(cells[column].empty() ? "" : " ").append(word);
        }
        return cells;
    }

    std::vector<std::pair<std::size_t, std::size_t>> spans_;
};

/// If the line at `at` is a rule that shows the columns of a header above it, separates all cells by tabs.
bool cut_at_rule(JobLines& lines, std::size_t at) {
    const std::string_view rule = lines.peek(at)->text;
    if (at == 0 || !is_rule(rule) || rule.find_first_of(",;") != rule.npos) return false;
    const RuledColumns columns(rule);
    std::optional<std::vector<std::string>> names = columns.cells(lines.peek(at - 1)->text, true);
    if (columns.count() < 2 || !names || std::ranges::count(*names, "") > 1) return false;
    // qstat -a tells its two columns "Time" apart in a line above.
    if (at > 1 && std::set(names->begin(), names->end()).size() < names->size())
        if (const auto above = columns.cells(lines.peek(at - 2)->text, true))
            for (std::size_t column = 0; column < columns.count(); ++column)
                (*names)[column] = trim((*above)[column] + " " + (*names)[column]);
    lines.rewrite(at - 1, [columns, header = join(*names, "\t")](std::string& line) mutable {
        if (!header.empty()) {
            line = std::exchange(header, "");
        } else if (is_rule(line)) {
            line.clear();
        } else if (line.size() <= JobLines::piece_bytes) {
            if (const auto cells = columns.cells(line, false)) line = join(*cells, "\t");
        }
    });
    return true;
}

/// "(1/2, 1/4)", but not "(1+sqrt(5))/2".
bool is_in_parentheses(std::string_view line) {
    int depth = 0;
    for (const char c : line.substr(0, line.size() - 1))
        if ((depth += c == '(' ? 1 : c == ')' ? -1 : 0) <= 0) return false;
    return line.ends_with(')') && line.find_first_of(",;") != line.npos;
}

/// What stands before the rest of a row.
struct RowMark {
    enum class Kind : std::uint8_t { none, bullet, bracketed, quoted, dotted, bare } kind = Kind::none;
    std::int64_t number = 0;
    std::string_view rest{};
};

RowMark row_mark(std::string_view line) {
    using Kind = RowMark::Kind;
    line = trim(line);
    const std::size_t end = line.find_first_of(line.starts_with('"') ? " \t,;" : " \t");
    if (end == line.npos) return {};
    const std::string_view word = line.substr(0, end), rest = trim(line.substr(end + 1));
    if (word == "-" || word == "*" || word == "\u2022") return {Kind::bullet, 0, rest};
    const std::size_t first = std::min(word.find_first_of("0123456789"), word.size());
    const std::size_t last = std::min(word.find_first_not_of("0123456789", first), word.size());
    const std::optional<std::int64_t> number = whole_number(word.substr(first, last - first));
    const std::string marks = std::string(word.substr(0, first)) + "N" + std::string(word.substr(last));
    if (!number || rest.empty()) return {};
    if (marks == "N)" || marks == "N:" || marks == "N.)" || marks == "(N)" || marks == "[N]")
        return {Kind::bracketed, *number, rest};
    if (marks == "\"N\"") return {Kind::quoted, *number, rest};
    return {marks == "N." ? Kind::dotted : marks == "N" ? Kind::bare : Kind::none, *number, rest};
}

/// Whether the row at `at` and the later ones begin with a mark that is no size and has no column in the header.
bool rows_are_marked(JobLines& lines, std::size_t at) {
    using Kind = RowMark::Kind;
    const std::string_view row = lines.peek(at)->text;
    const RowMark mark = row_mark(row);
    if (mark.kind == Kind::none || (mark.kind == Kind::bare && at == 0)) return false;
    const char delimiter = mark.kind == Kind::bare || delimiter_of(row) == '\t' ? ' ' : delimiter_of(row);
    const std::string_view header = at == 0 ? std::string_view() : lines.peek(at - 1)->text;
    const Cells names = split_cells(header, delimiter_of(row) == '\t' && mark.kind != Kind::bare ? '\t' : delimiter);
    const std::size_t cells = split_cells(before_comment(row), delimiter).size();
    const bool names_size =
        std::ranges::any_of(names, [](std::string_view name) { return size_rank(name, false) > 0; });
    if (names.size() == cells && (names_size || mark.kind == Kind::quoted)) return false;
    const auto next_is = [&](std::int64_t step) {
        const RowMark next = lines.peek(at + 1) == nullptr ? RowMark() : row_mark(lines.peek(at + 1)->text);
        return next.kind == mark.kind && next.number == mark.number + step;
    };
    switch (mark.kind) {
        case Kind::bullet:  // a single one might be a minus sign
            return next_is(0);
        case Kind::bracketed:
            return true;
        case Kind::quoted:  // as R writes row names; but some programs quote every cell
            return !mark.rest.starts_with('"') || (at > 0 && names.size() + 1 == cells);
        case Kind::dotted:  // NumPy prints whole numbers as "1. 2. 3."
            return !mark.rest.ends_with('.') && (cells == 2 || names_size) &&
                   (next_is(1) || (mark.number == 1 && (next_is(0) || lines.peek(at + 1) == nullptr)));
        case Kind::bare:  // as R and pandas print a table: the header is one cell short
            return names.size() + 1 == cells && header.find('\t') == header.npos &&
                   (names_size || header.starts_with(' ')) && mark.number <= 1 &&
                   !has_groups_of_three(trim(row), ' ') && next_is(1);
        case Kind::none:
            break;
    }
    return false;
}

}  // namespace

bool remove_markup(JobLines& lines, const JobListOptions& options) {
    constexpr std::size_t most_lines = 100;
    if (lines.peek() != nullptr && is_in_parentheses(trim(lines.peek()->whole()))) {
        lines.rewrite(0, [](std::string& line) {
            if (const std::string_view text = trim(line); is_in_parentheses(text))
                keep_only(line, text.substr(1, text.size() - 2));
        });
        return true;
    }
    const bool counts_columns = options.column == "all" || numbered_column(options.column);
    for (std::size_t at = 0; at < most_lines && lines.peek(at) != nullptr; ++at) {
        if (is_table_rule(lines.peek(at)->text)) {
            lines.rewrite(0, remove_table_marks);
            break;
        }
        if (cut_at_rule(lines, at)) break;
        if (!counts_columns && rows_are_marked(lines, at)) {
            lines.rewrite(at, [kind = row_mark(lines.peek(at)->text).kind](std::string& line) {
                if (const RowMark mark = row_mark(line); mark.kind == kind) keep_only(line, mark.rest);
            });
            break;
        }
        const std::string_view text = lines.peek(at)->text;
        const Cells cells = split_cells(text, delimiter_of(text));
        if (meant_as_size(unquoted(cells.front())) ||
            (delimiter_of(text) != ' ' && meant_as_size(unquoted(cells.back()))))
            break;
    }
    return false;
}

}  // namespace stretchproof
