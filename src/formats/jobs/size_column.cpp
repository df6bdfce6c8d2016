#include "formats/jobs/size_column.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "formats/jobs/size_text.hpp"
#include "formats/jobs/time_text.hpp"

namespace stretchproof {
namespace {

/// Row numbers, and what scheduling instances list beside the sizes.
bool holds_no_size(std::string_view cell, std::size_t column) {
    const std::string name = bare_name(cell);
    if (name.empty()) return column == 0;
    for (const std::string_view start : {"unnamed0", "release", "arrival", "submit", "due", "deadline", "priority"})
        if (name.starts_with(start)) return true;
    return is_one_of(name,
                     {"id",    "index", "idx",       "row",  "no",     "nr",   "number", "n",    "i",       "j",  "job",
                      "jobid", "jobno", "jobnumber", "task", "taskid", "item", "itemid", "name", "jobname", "pid"});
}

std::string listed_names(const Cells& names) {
    std::vector<std::string> shown;
    for (const std::string_view name : names)
        if (shown.size() < 20) shown.push_back(excerpt(unquoted(name)));
    return join(shown, ", ");
}

std::size_t wanted_column(const Cells& names, const std::string& wanted) {
    const auto matches = [&](std::string_view name) { return is_named(name, wanted); };
    if (std::ranges::count_if(names, matches) == 1) return std::ranges::find_if(names, matches) - names.begin();
    if (const std::optional<std::size_t> number = column_number(wanted); number && *number < names.size())
        return *number;
    throw InputError(fmt::format("there is not exactly one column {} among {}", excerpt(wanted), listed_names(names)));
}

SizeColumn wanted_columns(const Cells& names, const std::string& wanted) {
    const auto [start, end] = start_and_end(wanted);
    if (start.empty() || std::ranges::any_of(names, [&](std::string_view name) { return is_named(name, wanted); }))
        return {wanted_column(names, wanted)};
    return {wanted_column(names, end), wanted_column(names, start)};
}

/// Whether the name is one of the events, perhaps with words round it: "job_start_time", "finished_at", "t_end".
bool names_event(std::string_view cell, std::initializer_list<std::string_view> events) {
    const std::string name = bare_name(cell);
    return std::ranges::any_of(events, [&](std::string_view event) {
        const std::size_t at = name.find(event);
        return at != name.npos && is_one_of(name.substr(0, at), {"", "t", "time", "date", "job", "task", "run"}) &&
               is_one_of(name.substr(at + event.size()),
                         {"", "time", "at", "on", "ts", "date", "datetime", "timestamp", "utc", "timeutc", "epoch"});
    });
}
bool names_start(std::string_view name) { return names_event(name, {"start", "started", "begin"}); }
bool names_end(std::string_view name) {
    return names_event(name, {"end", "ended", "finish", "finished", "stop", "stopped", "completed", "completion"});
}

/// Whether a column with a name that does not say "size" tells when things happened. In a trace the time comes first
/// and never falls; so might sorted sizes, but then there would hardly be other numbers to choose from.
bool holds_time_stamps(const Cells& names, const Cells& row, std::size_t at, bool has_rival,
                       const RowsAhead& rows_ahead) {
    if (names_time_stamp(names[at])) return true;
    const std::string_view first = at < row.size() ? unquoted(row[at]) : "";
    const std::optional<TimeStamp> stamp = parse_time_stamp(first);
    if (stamp && stamp->form != TimeStamp::Form::time_of_day) return true;
    if (bare_name(names[at]) != "time") return false;
    const double start = rough_value(first).value_or(0);
    const bool leads = at == 0 && names.size() > 1 && (has_rival || stamp);
    if (!leads && !may_be_unix_times(start, start)) return false;
    std::vector<double> values;
    for (const Cells& later : rows_ahead())
        if (const std::optional<double> value = at < later.size() ? rough_value(later[at]) : std::nullopt)
            values.push_back(*value);
    if (values.size() < 2) return false;
    const auto [least, most] = std::ranges::minmax(values);
    const bool rises = values.size() > 2 && std::ranges::is_sorted(values) && least < most;
    return (leads && rises) || (may_be_unix_times(least, most) && (rises || is_named(names[at], "time")));
}

/// By column, its size_rank(); 0 if it has no usual name but could still hold sizes, and -1 if it could not.
std::vector<int> column_ranks(const Cells& names, const Cells& row, bool one_beside_index) {
    const auto has = [&](std::string_view bare) {
        return std::ranges::any_of(names, [&](std::string_view name) { return bare_name(name) == bare; });
    };
    const bool raw = has("elapsedraw"), elapsed = raw || has("elapsed");
    std::vector<int> ranks;
    for (std::size_t at = 0; at < names.size(); ++at) {
        int rank = size_rank(names[at], true);
        // Slurm gives the elapsed time in two forms, and as CPU time the same again for each core.
        if (raw && bare_name(names[at]) == "elapsed") rank = 0;
        if (elapsed && bare_name(names[at]) == "cputime") rank = 2;
        const bool possible =
            ((one_beside_index && at == 1) || (at < row.size() && meant_as_size(unquoted(row[at])))) &&
            !holds_no_size(names[at], at);
        ranks.push_back(rank > 0 || possible ? rank : -1);
    }
    return ranks;
}

SizeColumn from_start_to_end(const Cells& names, const JobListOptions& options) {
    if (std::ranges::count_if(names, names_start) > 1 || std::ranges::count_if(names, names_end) > 1)
        throw InputError(
            fmt::format("cannot tell which of the columns {} are the start and the end; give --column START..END",
                        listed_names(names)));
    const std::size_t start = std::ranges::find_if(names, names_start) - names.begin();
    const std::size_t end = std::ranges::find_if(names, names_end) - names.begin();
    options.on_notice(fmt::format("each size is the time from {} to {}; --column chooses",
                                  excerpt(unquoted(names[start])), excerpt(unquoted(names[end]))));
    return {end, start};
}

}  // namespace

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, name) != names.end();
}

std::string bare_name(std::string_view cell) {
    cell = unquoted(cell).substr(0, 200);
    std::string name = lower_case(trim(cell.substr(0, cell.find_first_of("(["))));
    if (const std::size_t last = name.find_last_of("_ ");
        last != name.npos && last > 0 &&
        is_one_of(name.substr(last + 1), {"ns", "us", "ms", "s", "sec", "secs", "seconds", "minutes", "h", "hours"}))
        name.resize(last);
    std::erase_if(name, [](char c) { return !is_ascii_letter(c) && !is_ascii_digit(c); });
    return name;
}

int size_rank(std::string_view name, bool plural_too) {
    std::string bare = bare_name(name);
    if (plural_too && bare.ends_with('s')) bare.pop_back();
    if (is_one_of(bare, {"size", "jobsize"})) return 5;
    if (is_one_of(bare, {"processingtime", "duration", "length", "joblength", "runtime", "p", "pj"})) return 4;
    if (is_one_of(bare, {"processing",   "processtime",   "proctime", "proc",        "ptime",       "pt",
                         "pi",           "executiontime", "exectime", "runningtime", "servicetime", "bursttime",
                         "burst",        "cputime",       "walltime", "elapsed",     "jobtime",     "jobduration",
                         "taskduration", "tasksize",      "itemsize", "elapsedraw"}))
        return 3;
    if (is_one_of(bare, {"elapsedtime", "elaptime", "jobruntime", "timeuse", "wallclock", "ruwallclock",
                         "resourcesusedwalltime", "cputimeraw", "totalcpu"}))
        return 2;
    return is_one_of(bare, {"time", "weight", "work", "load"}) ? 1 : 0;
}

bool names_time_stamp(std::string_view name) {
    return names_start(name) || names_end(name) ||
           is_one_of(bare_name(name), {"timestamp", "ts", "datetime", "unixtime", "createdat", "updatedat"});
}

bool names_start_and_end(const Cells& names) {
    return std::ranges::any_of(names, names_start) && std::ranges::any_of(names, names_end);
}

bool names_no_job(std::string_view key) {
    return (key.size() > 2 && size_rank(key, true) > 1) ||
           is_one_of(bare_name(key), {"id", "jobid", "jobs", "time", "timestamp", "start", "starttime", "machines",
                                      "capacity", "count", "total", "sum", "version", "optimum", "makespan"});
}

bool is_named(std::string_view cell, std::string_view wanted) {
    return lower_case(unquoted(cell)) == lower_case(trim(wanted));
}

std::optional<std::size_t> column_number(const std::string& wanted) {
    if (wanted.empty() || wanted.size() > 6 || !std::ranges::all_of(wanted, is_ascii_digit)) return std::nullopt;
    if (std::stoi(wanted) == 0) throw InputError("columns are numbered from 1");
    return std::stoi(wanted) - 1;
}

std::pair<std::string, std::string> start_and_end(const std::string& wanted) {
    const std::size_t dots = wanted.find("..");
    if (dots == wanted.npos || dots == 0 || dots + 2 == wanted.size()) return {"", wanted};
    return {wanted.substr(0, dots), wanted.substr(dots + 2)};
}

std::optional<SizeColumn> numbered_column(const std::string& wanted) {
    const auto [start, end] = start_and_end(wanted);
    const std::optional<std::size_t> first = column_number(start), last = column_number(end);
    return last && (first || start.empty()) ? std::optional(SizeColumn{*last, first}) : std::nullopt;
}

SizeColumn size_column(const Cells& names, const Cells& row, const RowsAhead& rows_ahead,
                       const JobListOptions& options) {
    if (!options.column.empty()) return wanted_columns(names, options.column);
    const bool one_beside_index = names.size() > 1 && unquoted(names[0]).empty() &&
                                  std::ranges::all_of(names.begin() + 2, names.end(), &std::string_view::empty);
    std::vector<int> ranks = column_ranks(names, row, one_beside_index);
    const auto best = std::ranges::max_element(ranks);
    const int rank = best == ranks.end() ? -1 : std::exchange(*best, -1);
    const auto second = std::ranges::max_element(ranks);
    const std::size_t at = best - ranks.begin();
    // In scheduling, a weight is how much a job matters. It is a size only where nothing else can be.
    const bool is_weight = rank >= 0 && *second >= 0 && bare_name(names[at]).starts_with("weight");
    const bool stamps = rank >= 0 && rank <= 1 && holds_time_stamps(names, row, at, *second >= 0, rows_ahead);
    if ((rank <= 0 || stamps || (is_weight && *second == 0)) && names_start_and_end(names))
        return from_start_to_end(names, options);
    if (rank < 0 || rank == *second || is_weight)
        throw InputError(fmt::format("cannot tell which of the columns {} holds the sizes; choose it with --column",
                                     listed_names(names)));
    const std::string chosen = excerpt(unquoted(names[at]));
    if (stamps)
        throw InputError(
            fmt::format("the column {} seems to hold time stamps, from {} on, and not sizes; choose the size column "
                        "among {} with --column, which can also take this one",
                        chosen, excerpt(at < row.size() ? row[at] : ""), listed_names(names)));
    const bool beside_index = one_beside_index && !row.empty() && whole_number(row[0]).value_or(0) <= 1;
    const bool over_weight = bare_name(names[second - ranks.begin()]).starts_with("weight");
    const int least_rival = rank > 3 ? 3 : rank > 1 ? 1 : 0;
    if (*second >= least_rival && rank > 0 && !over_weight) {
        options.on_notice(fmt::format("the sizes are taken from the column {}, not from {}; --column chooses", chosen,
                                      excerpt(unquoted(names[second - ranks.begin()]))));
    } else if (rank == 0 && names.size() > 1 && !beside_index) {
        options.on_notice(fmt::format(
            "the sizes are taken from the column {}, since no other seems to hold any; --column chooses", chosen));
    }
    return {at};
}

}  // namespace stretchproof
