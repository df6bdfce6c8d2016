#include "formats/jobs/json_jobs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "formats/jobs/size_column.hpp"
#include "formats/jobs/time_text.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {
namespace {

bool is_json_space(char c) { return c == ' ' || c == '\n' || c == '\t'; }
bool opens_container(std::string_view value) { return value.starts_with('[') || value.starts_with('{'); }
bool is_json_word(std::string_view value) { return value == "null" || value == "true" || value == "false"; }

std::string_view after_json_space(std::string_view text) {
    return text.substr(std::ranges::find_if_not(text, is_json_space) - text.begin());
}

/// The length of the number, or other bare word, with which the text begins.
std::size_t bare_length(std::string_view text) {
    return std::ranges::find_if(text, [](char c) { return c == ',' || c == ']' || c == '}' || is_json_space(c); }) -
           text.begin();
}

bool is_json_number(std::string_view value) {
    std::size_t at = value.starts_with('-') ? 1 : 0;
    const auto skip = [&](char one, char other) {
        return at < value.size() && (value[at] == one || value[at] == other) && ++at > 0;
    };
    const auto skip_digits = [&] {
        const std::size_t start = at;
        while (at < value.size() && is_ascii_digit(value[at])) ++at;
        return at > start;
    };
    if ((!skip('0', '0') && !skip_digits()) || (skip('.', '.') && !skip_digits())) return false;
    if (skip('e', 'E')) {
        skip('+', '-');
        if (!skip_digits()) return false;
    }
    return at == value.size();
}

[[noreturn]] void refuse_json(std::string_view expected, std::string_view rest) {
    throw InputError(
        fmt::format("not valid JSON: expected {}, found {}", expected, rest.empty() ? "the end" : excerpt(rest)));
}

/// The length of the string, array or object with which the text begins.
std::size_t closed_length(std::string_view text) {
    std::size_t depth = 0;
    bool quoted = false, escaped = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (at % JobLines::piece_bytes == JobLines::piece_bytes - 1) Budget::check_current();
        const char c = text[at];
        if (quoted) {
            quoted = escaped || c != '"';
            escaped = !escaped && c == '\\';
        } else {
            quoted = c == '"';
            depth += c == '[' || c == '{' ? 1 : 0;
            depth -= c == ']' || c == '}' ? 1 : 0;
        }
        if (!quoted && depth == 0) return at + 1;
    }
    refuse_json(quoted ? "a closing quote" : "a closing bracket", "");
}

/// No size and no name of a column is so long that its escapes would matter.
std::string_view json_string(std::string_view value, std::list<std::string>& decoded) {
    if (value.size() > JobLines::piece_bytes || value.find('\\') == value.npos)
        return value.substr(1, value.size() - 2);
    return decoded.emplace_back(Json::parse(value).string());
}

void add_json_cell(std::string_view value, JsonRow& row) {
    require_few_cells(row.cells);
    const bool is_string = value[0] == '"', is_other = opens_container(value) || is_json_word(value);
    row.cells.push_back(is_string ? trim(json_string(value, row.decoded)) : is_other ? "" : value);
    row.is_number.push_back(!is_string && !is_other);
}

bool is_one_object_a_line(std::string_view text) {
    const std::size_t end = text.find('\n');
    return text.starts_with('{') && end != text.npos && trim(text.substr(0, end)).ends_with('}') &&
           after_json_space(text.substr(end)).starts_with('{');
}

}  // namespace

bool is_json_number_list(std::string_view text) {
    text = after_json_space(text);
    if (!text.starts_with('[')) return false;
    for (std::size_t count = 1; count == 1 || text.starts_with(','); ++count) {
        if (count % JobLines::steps_between_checks == 0) Budget::check_current();
        text = after_json_space(text.substr(1));
        const std::string_view value = text.substr(0, bare_length(text));
        if (!is_json_number(value) && !is_json_word(value)) return false;
        text = after_json_space(text.substr(value.size()));
    }
    return text.starts_with(']') && after_json_space(text.substr(1)).empty();
}

void JsonJobs::Cursor::expect(char mark) {
    if (!rest_.starts_with(mark)) refuse_json(fmt::format("'{}'", mark), rest_);
    rest_ = after_json_space(rest_.substr(1));
}

std::string_view JsonJobs::Cursor::take_value() {
    const bool closed = rest_.starts_with('"') || opens_container(rest_);
    const std::string_view value = rest_.substr(0, closed ? closed_length(rest_) : bare_length(rest_));
    if (!closed && !is_json_number(value) && !is_json_word(value)) refuse_json("a value", rest_);
    rest_ = after_json_space(rest_.substr(value.size()));
    return value;
}

std::optional<JsonJobs::Item> JsonJobs::Cursor::next() {
    rest_ = after_json_space(rest_);
    if (closer_ == '\0' ? rest_.empty() : rest_.starts_with(closer_)) return std::nullopt;
    if (taken_ > 0 && closer_ != '\0') expect(',');
    if (++taken_ % JobLines::steps_between_checks == 0) Budget::check_current();
    Item item;
    if (closer_ == '}') {
        if (!rest_.starts_with('"')) refuse_json("a key", rest_);
        item.key = take_value();
        expect(':');
    }
    item.value = take_value();
    return item;
}

JsonJobs::JsonJobs(std::string_view text, const JobListOptions& options) : entries_(text, '\0') {
    if (is_one_object_a_line(after_json_space(text))) return;
    // The parser names the line of a mistake. In a long text, the entry is named once it is reached.
    if (text.size() <= JobLines::piece_bytes && !is_json_number_list(text)) Json::parse(text);
    const std::string_view whole = entries_.next().value_or(Item{"", "[]"}).value;
    const std::string_view after = after_json_space(text.substr(whole.data() + whole.size() - text.data()));
    if (!after.empty()) refuse_json("the end", after);
    entries_ = Cursor::into(whole[0] == '{' ? list_in_object(whole, options) : whole);
}

/// A member that holds the list, as in {"jobs": [...]} or the columns that pandas writes; or else the object itself,
/// if its keys can be the names of jobs.
std::string_view JsonJobs::list_in_object(std::string_view object, const JobListOptions& options) {
    constexpr int named = 10, jobs = 11, sizes = 12;  // above any size_rank()
    std::string_view best, setting;
    int best_rank = 0;
    bool tied = false, has_array = false;
    for (Cursor members = Cursor::into(object); const std::optional<Item> member = members.next();) {
        const std::string_view key = member->key.substr(1, std::min<std::size_t>(member->key.size() - 2, 100));
        if (!opens_container(member->value)) {
            if (setting.empty() && key.size() < 20 && names_no_job(key)) setting = key;
            continue;
        }
        has_array = has_array || member->value[0] == '[';
        const int rank = key == "sizes"                  ? sizes
                         : key == "jobs"                 ? jobs
                         : options.column.empty()        ? size_rank(key, true)
                         : is_named(key, options.column) ? named
                                                         : 0;
        const bool likely = rank > 1 && (rank != sizes || member->value[0] == '[');
        if (!likely || rank < best_rank) continue;
        tied = rank == best_rank;
        best_rank = rank;
        best = member->value;
    }
    if (tied || (best.empty() && has_array))
        throw InputError(R"(a JSON job list is an array, an object from names to sizes, or an object with one array )"
                         R"("jobs" or "sizes"; choose another member with --column)");
    if (!best.empty()) return best;
    if (!setting.empty() && options.column != "all")
        throw InputError(
            fmt::format("the key {} does not look like the name of a job; if every member of the object "
                        "is a job, give --column all",
                        excerpt(setting)));
    return object;
}

bool JsonJobs::next(JsonRow& row) {
    using Shape = JsonRow::Shape;
    const std::optional<Item> entry = entries_.next();
    if (!entry) return false;
    row.names.clear();
    row.cells.clear();
    row.is_number.clear();
    row.decoded.clear();
    if (!opens_container(entry->value)) {
        if (is_json_word(entry->value)) throw InputError(fmt::format("'{}' is not a number", entry->value));
        row.shape = entry->key.empty() ? Shape::value : Shape::named_value;
        if (!entry->key.empty()) add_json_cell(entry->key, row);
        add_json_cell(entry->value, row);
        return true;
    }
    row.shape = entry->value[0] == '[' ? Shape::array : Shape::object;
    for (Cursor parts = Cursor::into(entry->value); const std::optional<Item> part = parts.next();) {
        if (row.shape == Shape::object) row.names.push_back(json_string(part->key, row.decoded));
        add_json_cell(part->value, row);
    }
    return true;
}

SizeColumn size_in_array(const JsonRow& row, const JobListOptions& options) {
    if (const std::optional<SizeColumn> wanted = numbered_column(options.column)) return *wanted;
    std::vector<std::size_t> sizes;
    for (std::size_t at = 0; at < row.cells.size() && sizes.size() < 2; ++at) {
        const std::string_view cell = row.cells[at].substr(0, 100);
        if (row.is_number[at] != 0 || parse_duration(cell) ||
            (!cell.empty() && cell.find_first_not_of("0123456789.,/") == cell.npos))
            sizes.push_back(at);
    }
    // With a name and no size, the one number would be something else.
    if (sizes.size() != 1 || std::ranges::any_of(row.cells, &std::string_view::empty))
        throw InputError("cannot tell which value of this array is the size; choose it with --column N");
    return {sizes[0]};
}

}  // namespace stretchproof
