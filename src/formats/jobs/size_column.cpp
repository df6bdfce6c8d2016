#include "formats/jobs/size_column.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "base/text.hpp"
#include "formats/jobs/size_text.hpp"

namespace stretchproof {
namespace {

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, name) != names.end();
}

/// Lower-case letters and digits, without a unit: "Processing time (s)" and "processing_time_ms" give "processingtime".
std::string bare_name(std::string_view cell) {
    std::string name = lower_case(trim(unquoted(cell).substr(0, unquoted(cell).find_first_of("(["))));
    if (const std::size_t last = name.find_last_of("_ ");
        last != name.npos && last > 0 &&
        is_one_of(name.substr(last + 1), {"ns", "us", "ms", "s", "sec", "secs", "seconds", "minutes", "h", "hours"}))
        name.resize(last);
    std::erase_if(name, [](char c) { return !is_ascii_letter(c) && !is_ascii_digit(c); });
    return name;
}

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

}  // namespace

int size_rank(std::string_view name, bool plural_too) {
    std::string bare = bare_name(name);
    if (plural_too && bare.ends_with('s')) bare.pop_back();
    if (is_one_of(bare, {"size", "jobsize"})) return 4;
    if (is_one_of(bare, {"processingtime", "duration", "length", "joblength", "runtime", "p", "pj"})) return 3;
    if (is_one_of(bare, {"time", "weight", "work", "load"})) return 1;
    return is_one_of(bare, {"processing",   "processtime",   "proctime", "proc",        "ptime",       "pt",
                            "pi",           "executiontime", "exectime", "runningtime", "servicetime", "bursttime",
                            "burst",        "cputime",       "walltime", "elapsed",     "jobtime",     "jobduration",
                            "taskduration", "tasksize",      "itemsize"})
               ? 2
               : 0;
}

bool is_named(std::string_view cell, std::string_view wanted) {
    return lower_case(unquoted(cell)) == lower_case(trim(wanted));
}

std::optional<std::size_t> column_number(const std::string& wanted) {
    if (wanted.empty() || wanted.size() > 6 || !std::ranges::all_of(wanted, is_ascii_digit)) return std::nullopt;
    if (std::stoi(wanted) == 0) throw InputError("columns are numbered from 1");
    return std::stoi(wanted) - 1;
}

std::size_t size_column(const Cells& names, const Cells& row, const JobListOptions& options) {
    if (!options.column.empty()) return wanted_column(names, options.column);
    // A column without a usual name has rank 0 if it could still hold sizes.
    std::vector<int> ranks;
    const bool one_beside_index = names.size() > 1 && unquoted(names[0]).empty() &&
                                  std::ranges::all_of(names.begin() + 2, names.end(), &std::string_view::empty);
    for (std::size_t at = 0; at < names.size(); ++at) {
        const int rank = size_rank(names[at], true);
        const bool possible =
            ((one_beside_index && at == 1) || (at < row.size() && meant_as_size(unquoted(row[at])))) &&
            !holds_no_size(names[at], at);
        ranks.push_back(rank > 0 || possible ? rank : -1);
    }
    const auto best = std::ranges::max_element(ranks);
    const int rank = best == ranks.end() ? -1 : std::exchange(*best, -1);
    const auto second = std::ranges::max_element(ranks);
    // In scheduling, a weight is how much a job matters. It is a size only where nothing else can be.
    if (rank < 0 || rank == *second || (*second >= 0 && bare_name(names[best - ranks.begin()]).starts_with("weight")))
        throw InputError(fmt::format("cannot tell which of the columns {} holds the sizes; choose it with --column",
                                     listed_names(names)));
    const std::string chosen = excerpt(unquoted(names[best - ranks.begin()]));
    const bool beside_index = one_beside_index && !row.empty() && whole_number(row[0]).value_or(0) <= 1;
    const bool over_weight = bare_name(names[second - ranks.begin()]).starts_with("weight");
    if (*second >= std::clamp(rank - 1, 0, 2) && rank > 0 && !over_weight) {
        options.on_notice(fmt::format("the sizes are taken from the column {}, not from {}; --column chooses", chosen,
                                      excerpt(unquoted(names[second - ranks.begin()]))));
    } else if (rank == 0 && names.size() > 1 && !beside_index) {
        options.on_notice(fmt::format(
            "the sizes are taken from the column {}, since no other seems to hold any; --column chooses", chosen));
    }
    return best - ranks.begin();
}

}  // namespace stretchproof
