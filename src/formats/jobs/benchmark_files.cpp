#include "formats/jobs/benchmark_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "formats/jobs/job_list.hpp"
#include "formats/jobs/size_text.hpp"

namespace stretchproof {
namespace {

constexpr std::int64_t most_items = JobReader::most_held;
constexpr std::size_t trace_fields = 18, run_time_field = 3, processors_field = 4, status_field = 10;

Cells words_of(const JobLines::Line* line) {
    return line == nullptr ? Cells() : split_cells(before_comment(line->text), ' ');
}
bool is_trace_comment(const Cells& words) { return words.empty() || words[0].starts_with(';'); }
bool is_dimacs_comment(const Cells& words) { return words.empty() || words[0] == "c"; }

/// Such as "u120_00".
bool is_instance_name(const Cells& words) {
    return words.size() == 1 && is_ascii_letter(words[0][0]) && std::ranges::any_of(words[0], is_ascii_digit) &&
           !words[0].starts_with("sqrt");
}

}  // namespace

JobFormat parse_job_format(std::string_view name) {
    using Name = std::pair<std::string_view, JobFormat>;
    for (const auto& [known, format] :
         {Name{"plain", JobFormat::plain}, Name{"pcmax", JobFormat::pcmax}, Name{"bpplib", JobFormat::bpplib},
          Name{"orlib", JobFormat::orlib}, Name{"swf", JobFormat::swf}})
        if (name == known) return format;
    throw InputError(fmt::format("the format {} is not plain, pcmax, bpplib, orlib or swf", excerpt(name)));
}

JobFormat evident_format(JobLines& lines, bool look_ahead) {
    constexpr std::size_t most_comments = 10'000;
    const auto words = [&](std::size_t at) { return words_of(lines.peek(at)); };
    std::size_t at = 0;
    while (at < most_comments && lines.peek(at) != nullptr &&
           (is_trace_comment(words(at)) || is_dimacs_comment(words(at))))
        ++at;
    const Cells first = words(at);
    if (first.size() >= 2 && first[0] == "p" && first[1] == "p_cmax") return JobFormat::pcmax;
    if (first.size() == trace_fields && ((at > 0 && is_trace_comment(words(0))) || std::ranges::count(first, "-1") > 1))
        return JobFormat::swf;
    if (first.size() != 1) return JobFormat::detect;
    if (whole_number(first[0]) && look_ahead) ++at;
    if (!is_instance_name(words(at))) return JobFormat::detect;
    const Cells counts = words(at + 1);
    return counts.size() == 3 && whole_number(counts[1]) && whole_number(counts[2]) && words(at + 2).size() == 1
               ? JobFormat::orlib
               : JobFormat::detect;
}

BenchmarkFile::BenchmarkFile(JobLines& lines, const JobListOptions& options) : lines_(lines), options_(options) {
    if (!options.column.empty()) throw InputError("--column is for plain lists and tables");
    if (options.format == JobFormat::swf) return;
    read_words();
    if (options.format == JobFormat::pcmax) read_pcmax();
    if (options.format == JobFormat::bpplib) read_bpplib();
    if (options.format == JobFormat::orlib) read_orlib();
}

void BenchmarkFile::read_words() {
    for (; lines_.peek() != nullptr; lines_.drop()) {
        if (is_dimacs_comment(words_of(lines_.peek()))) continue;
        for (std::string_view rest = before_comment(lines_.peek()->whole()); !rest.empty();) {
            const Cells words = split_cells(take_piece(rest, ' '), ' ');
            if (words_.size() + words.size() > 2 * most_items + 5)
                throw TooLarge(fmt::format("the file is past the limit of {} jobs", most_items));
            for (const std::string_view word : words) {
                require_short_size(word);
                words_.push_back({std::string(word), lines_.peek()->number});
            }
        }
    }
}

BenchmarkFile::Word BenchmarkFile::take(std::string_view what) {
    if (words_.empty()) throw InputError(fmt::format("the file ends before {}", what));
    if (words_.size() % JobLines::steps_between_checks == 0) Budget::check_current();
    Word word = std::move(words_.front());
    words_.pop_front();
    line_ = word.line;
    return word;
}

std::int64_t BenchmarkFile::take_count(std::string_view what, std::int64_t most) {
    const Word word = take(what);
    const std::optional<std::int64_t> count = whole_number(word.text);
    if (!count)
        throw InputError(fmt::format("line {}: {} must be a whole number, not {}", line_, what, excerpt(word.text)));
    if (*count > most) throw TooLarge(fmt::format("line {}: {} is past the limit of {}", line_, what, most));
    return *count;
}

Number BenchmarkFile::take_size(const std::optional<Number>& capacity) {
    const Word word = take("all its sizes have come");
    return with_lazy_context(
        [&] { return fmt::format("line {}", line_); },
        [&] {
            if (options_.decimal != DecimalMark::comma && word.text.find(',') != std::string::npos)
                throw InputError(
                    fmt::format("{} has a comma; give --decimal comma if that is a decimal mark", excerpt(word.text)));
            Number size = parse_size(word.text, options_.decimal);
            if (capacity && size > *capacity)
                throw InputError(fmt::format("the size {} is above the capacity {}; is this the right --format?",
                                             size.str(), capacity->str()));
            return size;
        });
}

void BenchmarkFile::require_rest(std::int64_t count) const {
    if (std::ssize(words_) != count)
        throw InputError(
            fmt::format("line {}: {} sizes are announced, but {} numbers follow", line_, count, words_.size()));
}

/// "m n", or "n m" where only that fits, or "p p_cmax n m"; then the sizes, which a 0 may close.
void BenchmarkFile::read_pcmax() {
    const bool dimacs = words_.size() > 1 && words_[0].text == "p" && words_[1].text == "p_cmax";
    if (dimacs) words_.erase(words_.begin(), words_.begin() + 2);
    std::int64_t machines = take_count(dimacs ? "the number of jobs" : "the number of machines", most_items);
    std::int64_t count = take_count(dimacs ? "the number of machines" : "the number of jobs", most_items);
    const bool closed = !words_.empty() && words_.back().text == "0";
    const auto fits = [&](std::int64_t jobs) {
        return jobs == std::ssize(words_) || (closed && jobs + 1 == std::ssize(words_));
    };
    if (dimacs || (!fits(count) && fits(machines))) std::swap(machines, count);
    if (closed && count + 1 == std::ssize(words_)) words_.pop_back();
    require_rest(count);
    if (machines < 1) throw InputError(fmt::format("line {}: there must be at least one machine", line_));
    machines_ = static_cast<int>(machines);
    while (!words_.empty()) jobs_.push_back({take_size(), line_});
}

/// The number of rows and the capacity; then in each row a size, and in the files for cutting stock its demand.
void BenchmarkFile::read_bpplib() {
    const std::int64_t rows = take_count("the number of items", most_items);
    const Number capacity = take_size();
    const bool demands = rows > 0 && std::ssize(words_) == 2 * rows && words_[0].line == words_[1].line;
    if (!demands) require_rest(rows);
    for (std::int64_t count = 0; !words_.empty();) {
        Job job{take_size(capacity), line_};
        if (demands) job.copies = take_count("the demand", most_items);
        if ((count += job.copies) > most_items)
            throw TooLarge(fmt::format("line {}: the demands are past the limit of {} jobs", line_, most_items));
        if (job.copies > 0) jobs_.push_back(std::move(job));
    }
}

/// The number of instances; then for each its name, the capacity, the number of items, the fewest bins known, and the
/// sizes. A single instance that was cut from such a file may lack the first two.
void BenchmarkFile::read_orlib() {
    const auto at_name = [&](std::size_t at) { return at < words_.size() && !is_ascii_digit(words_[at].text[0]); };
    const bool counted = words_.size() > 1 && !at_name(0) && words_[0].line != words_[1].line;
    const std::int64_t instances = counted ? take_count("the number of instances", most_items) : 1;
    const std::string& wanted = options_.instance;
    if (instances > 1 && wanted.empty())
        throw InputError(
            fmt::format("the file holds {} instances, of which the first is {}; choose one with --instance NAME or N",
                        instances, excerpt(words_[0].text)));
    bool found = false;
    for (std::int64_t number = 1; number <= instances; ++number) {
        const std::string name = counted || at_name(0) ? take("all its instances have come").text : "";
        const bool chosen = !found && (wanted.empty() || wanted == name || wanted == std::to_string(number));
        found = found || chosen;
        const Number capacity = take_size();
        const std::int64_t count = take_count("the number of items", most_items);
        take_count("the number of bins", most_items);
        if (number == instances) require_rest(count);
        for (std::int64_t item = 0; item < count; ++item)
            if (Job job{take_size(capacity), line_}; chosen) jobs_.push_back(std::move(job));
    }
    if (!found)
        throw InputError(fmt::format("there is no instance {} among the file's {}", excerpt(wanted), instances));
}

/// A job's size is its run time. The statuses 2 to 4 mark the parts of a job that also has a line for the whole.
std::optional<Number> BenchmarkFile::next_in_trace() {
    for (; lines_.peek() != nullptr; lines_.drop()) {
        const Cells fields = words_of(lines_.peek());
        line_ = lines_.peek()->number;
        if (is_trace_comment(fields)) continue;
        if (fields.size() != trace_fields)
            throw InputError(
                fmt::format("line {}: a job of a trace has {} fields, not {}", line_, trace_fields, fields.size()));
        if (const std::int64_t status = whole_number(fields[status_field]).value_or(1); status >= 2 && status <= 4)
            continue;
        if (fields[run_time_field].starts_with('-') && whole_number(fields[run_time_field].substr(1)) == 1) {
            ++unknown_times_;
            continue;
        }
        if (whole_number(fields[processors_field]) > 1)
            options_.on_notice(
                "some jobs ran on several processors; each is one job here, and its size is its run time");
        words_.push_back({std::string(fields[run_time_field]), line_});
        lines_.drop();
        return take_size();
    }
    if (unknown_times_ > 0) options_.on_notice(fmt::format("jobs without a run time are left out: {}", unknown_times_));
    return std::nullopt;
}

std::optional<Number> BenchmarkFile::next() {
    if (options_.format == JobFormat::swf) return next_in_trace();
    if (jobs_.empty()) return std::nullopt;
    line_ = jobs_.front().line;
    Number size = jobs_.front().size;
    if (--jobs_.front().copies == 0) jobs_.pop_front();
    return size;
}

}  // namespace stretchproof
