// The lines and cells of a job list.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text_input.hpp"

namespace stretchproof {

/// The lines that are neither empty nor comments. It reads no further than it is asked to, and throws Stopped once the
/// caller's budget is spent (Budget::check_current).
class JobLines {
  public:
    static constexpr std::size_t most_line_bytes = std::size_t{64} << 20;
    /// Longer text is handled in pieces, so that no step outlasts a time limit or outgrows a memory limit by much.
    static constexpr std::size_t piece_bytes = std::size_t{1} << 18;
    /// How many small steps of reading may pass between two looks at the budget.
    static constexpr std::size_t steps_between_checks = 256;

    struct Line {
        std::string text;  // goes on past a line end that lies within quotes; of a long line, the first piece
        std::size_t number = 0;
        std::string comment_above;
        std::string long_text{};  // all of a long line

        std::string_view whole() const { return long_text.empty() ? text : long_text; }
    };

    explicit JobLines(TextInput input) : input_(std::move(input)) {}
    explicit JobLines(std::string text) : buffer_(std::move(text)) {}

    /// The line that many places ahead, or null past the end. It stays valid until it is dropped.
    const Line* peek(std::size_t ahead = 0);
    void drop() { lines_.pop_front(); }
    /// Puts a short line after the last one. The input must have ended.
    void append(std::string text, std::size_t number) { lines_.push_back({std::move(text), number, ""}); }
    /// Applies `change` to the line that many places ahead and to all later ones, and drops those that it empties. No
    /// line stays valid.
    void rewrite(std::size_t ahead, std::function<void(std::string&)> change);
    /// Whether the text, after any comments, begins as a JSON array or object does. Ask before any line.
    bool is_json();
    /// All of that JSON text. Throws TooLarge past most_line_bytes.
    std::string_view whole_text();
    /// If that text is one list in brackets, such as [1/2, 1/4], takes the brackets away and returns true.
    bool open_brackets();

  private:
    bool read_more();
    bool append_raw_line(std::string& text);
    bool read_line();

    std::optional<TextInput> input_;
    std::string buffer_;
    std::size_t start_ = 0, number_ = 0;
    std::deque<Line> lines_;
    std::vector<std::function<void(std::string&)>> changes_;
};

using Cells = std::vector<std::string_view>;

/// Splits at the delimiter outside double quotes, and trims each cell. A space stands for any run of spaces and tabs.
Cells split_cells(std::string_view line, char delimiter);
/// Throws TooLarge if a row with one more cell would be past the limit.
void require_few_cells(const Cells& cells);
/// Takes about JobLines::piece_bytes from the front of `text`, up to a delimiter outside quotes, or all if there is
/// none.
std::string_view take_piece(std::string_view& text, char delimiter);
/// "------ ----" or "==========", as under a header.
bool is_rule(std::string_view line);
std::string_view unquoted(std::string_view cell);
/// The text before a `#` that follows a number or a space.
std::string_view before_comment(std::string_view text);

}  // namespace stretchproof
