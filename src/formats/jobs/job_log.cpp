#include "formats/jobs/job_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>

#include "base/budget.hpp"
#include "base/text.hpp"
#include "formats/jobs/job_list.hpp"
#include "formats/jobs/size_text.hpp"
#include "formats/jobs/time_text.hpp"

namespace stretchproof {
namespace {

struct SlurmId {
    enum class Kind : std::uint8_t { none, job, cut, named_step, numbered_step } kind = Kind::none;
    std::string_view job{};
};

/// sacct ends a cell that is too long for its column with "+". PBS's "71.server" is none of these.
SlurmId slurm_id(std::string_view cell) {
    using Kind = SlurmId::Kind;
    const auto is_number = [](std::string_view text) {
        return !text.empty() && is_ascii_digit(text[0]) &&
               std::ranges::all_of(text, [](char c) { return is_ascii_digit(c) || c == '_' || c == '+'; });
    };
    const std::string_view job = cell.substr(0, cell.find('.'));
    if (!is_number(job)) return {};
    if (job == cell) return {job.ends_with('+') ? Kind::cut : Kind::job, job};
    const std::string_view step = cell.substr(job.size() + 1);
    for (const std::string_view name : {"batch", "extern", "interactive"})
        if (step == name || (step.ends_with('+') && name.starts_with(step.substr(0, step.size() - 1))))
            return {Kind::named_step, job};
    return {is_number(step) ? Kind::numbered_step : Kind::none, job};
}

std::string_view cell_at(const Cells& row, std::optional<std::size_t> column) {
    return column && *column < row.size() ? unquoted(row[*column]) : "";
}

bool is_no_time(std::string_view cell) {
    return (cell.empty() || !is_ascii_digit(cell[0])) && cell.size() < 8 &&
           is_one_of(lower_case(cell), {"", "-", "--", "unknown", "none", "null", "na", "n/a", "nan", "nat"});
}

bool has_step_name(std::string_view name) { return name == "batch" || name == "extern"; }

/// "0.52s call     test_a.py::one" gives the seconds and the test's name.
std::optional<std::pair<Rational, std::string_view>> pytest_phase(std::string_view line) {
    const Cells words = split_cells(line, ' ');
    if (words.size() < 3 || !words[0].ends_with('s') || !is_one_of(words[1], {"setup", "call", "teardown"}))
        return std::nullopt;
    const std::optional<Duration> time = parse_duration(words[0]);
    if (!time) return std::nullopt;
    return std::pair(time->seconds, trim(line.substr(words[2].data() - line.data())));
}

bool is_pytest_output(JobLines& lines) {
    const std::string_view first = trim(lines.peek()->text);
    if (first.starts_with("===") && first.find("= test session starts =") != first.npos) return true;
    if (first.starts_with('=') && first.find("= slowest ") != first.npos && first.find("durations =") != first.npos)
        return lines.peek(1) != nullptr && pytest_phase(lines.peek(1)->text);
    return pytest_phase(first) || (first.ends_with("%]") && first.find_first_not_of(".sxXFE") == first.find(' '));
}

void add_up_pytest_phases(JobLines& lines, const JobListOptions& options) {
    struct Test {
        Rational seconds;
        std::size_t line;
    };
    std::deque<Test> tests;
    std::map<std::string, std::size_t, std::less<>> by_name;
    bool some_hidden = false;
    for (; lines.peek() != nullptr; lines.drop()) {
        const std::string& text = lines.peek()->text;
        const auto phase = pytest_phase(text);
        if (!phase) {
            const std::size_t title = text.find("= slowest ");
            some_hidden = some_hidden || text.find("s hidden.") != text.npos ||
                          (title != text.npos && text.find("= slowest durations") != title);
            continue;
        }
        const auto [entry, is_new] = by_name.emplace(phase->second, tests.size());
        if (is_new) tests.push_back({0, lines.peek()->number});
        if (tests.size() > JobReader::most_held)
            throw TooLarge(fmt::format("the file is past the limit of {} tests", JobReader::most_held));
        tests[entry->second].seconds += phase->first;
    }
    if (tests.empty()) throw InputError("this output of pytest lists no durations; run it with --durations=0 -vv");
    options.on_notice(fmt::format("each test is one job, with its setup and teardown; pytest lists the longest first{}",
                                  some_hidden ? ", and shows all only with --durations=0 -vv" : ""));
    for (; !tests.empty(); tests.pop_front()) {
        Budget::check_current();
        lines.append(tests.front().seconds.str(), tests.front().line);
    }
}

/// "03/01/2024 09:30:15;E;71.server;user=ann ... resources_used.walltime=00:02:30". E marks the end of a job.
bool is_pbs_record(std::string_view line) {
    return line.size() > 22 && line[2] == '/' && line[5] == '/' && parse_time_stamp(line.substr(11, 8)) &&
           line[19] == ';' && is_ascii_letter(line[20]) && line[21] == ';' && line.find('=') != line.npos;
}

void keep_pbs_wall_time(std::string& line) {
    if (!is_pbs_record(line)) return;
    constexpr std::string_view key = "resources_used.walltime=";
    const std::size_t at = line.find(key);
    const bool whole_array = line.find("[]", 22) < line.find(';', 22);  // its jobs have records of their own
    if (line[20] != 'E' || at == line.npos || whole_array) return line.clear();
    line = line.substr(at + key.size(), line.find(' ', at) - at - key.size());
}

}  // namespace

bool is_slurm_id(std::string_view cell) { return slurm_id(cell).kind != SlurmId::Kind::none; }

bool JobLog::LeftOut::add(std::string_view name) {
    if (rows++ == 0) first = excerpt(name);
    return true;
}

void JobLog::set_columns(const Cells& names, const SizeColumn& size) {
    std::vector<std::string> bare;
    for (const std::string_view name : names) bare.push_back(bare_name(name));
    const auto find = [&](std::initializer_list<std::string_view> wanted) -> std::optional<std::size_t> {
        for (const std::string_view name : wanted)
            if (const auto found = std::ranges::find(bare, name); found != bare.end()) return found - bare.begin();
        return std::nullopt;
    };
    size_ = size;
    headed_ = !names.empty();
    id_ = find({"jobid", "jobidraw"});
    id_is_named_ = id_.has_value();
    name_ = find({"jobname"});
    state_ = find({"state", "jobstate", "status", "st", "s"});
    end_ = find({"end"});
    const std::string sizes = headed_ ? bare[size.at] : "";
    // What a job has used so far is not its size. What it asked for, or will take, may be.
    measured_ = size.start || (sizes == "time" && find({"st"})) ||
                is_one_of(sizes, {"elapsed", "elapsedraw", "elaptime", "timeuse", "cputime", "cputimeraw", "totalcpu"});
    counts_hours_ = sizes == "elaptime" || sizes == "reqdtime";
    ends_in_command_ = sizes == "jobruntime" && bare.back() == "command";
    slurm_ = slurm_ || (measured_ && is_one_of(cell_at(names, id_), {"JobID", "JobIDRaw"}));
    if (!id_ && is_one_of(cell_at(names, size.at), {"Elapsed", "ElapsedRaw"}) &&
        (sizes == "elapsedraw" || cell_at(names, name_) == "JobName" || cell_at(names, state_) == "State"))
        options_.on_notice("without the column JobID, Slurm's job steps count as jobs; add it, or run sacct with -X");
    if (!id_ && size.at != 0 && size.start != 0) id_ = 0;
}

bool JobLog::is_record(const Cells& row) const {
    return (slurm_ || ends_in_command_) && is_slurm_id(cell_at(row, id_));
}

bool JobLog::has_whole_jobs() {
    if (!whole_jobs_)
        whole_jobs_ = std::ranges::any_of(
            rows_ahead_(), [&](const Cells& row) { return slurm_id(cell_at(row, id_)).kind == SlurmId::Kind::job; });
    return *whole_jobs_;
}

/// With --column, the user has seen this refusal or knows the file.
void JobLog::doubt_step(const std::string& sentence) const {
    if (options_.column.empty()) throw InputError(sentence + ", or count such rows as jobs by giving --column");
}

/// In 12 columns, "12345678_10+" may be a step of job 12345678_100, or job 12345678_1000.
bool JobLog::is_cut_step(std::string_view id, const Cells& row) {
    if (has_step_name(cell_at(row, name_)) || id.substr(0, id.size() - 1) == last_job_) return true;
    doubt_step(fmt::format("{} is cut short, so it may be a job or a step; run sacct with -P", excerpt(id)));
    return false;
}

bool JobLog::is_step(const Cells& row) {
    using Kind = SlurmId::Kind;
    if (!id_is_named_ && measured_ && has_step_name(cell_at(row, name_)) && !is_slurm_id(cell_at(row, id_)))
        doubt_step(fmt::format("{} is how Slurm names a step of a job; run sacct with -X or with the column JobID",
                               excerpt(cell_at(row, name_))));
    const std::string_view cell = cell_at(row, id_);
    const SlurmId id = slurm_id(cell);
    switch (id.kind) {
        case Kind::none:
            return false;
        case Kind::job:
            if (slurm_ && cell == last_job_)
                options_.on_notice(fmt::format("the job {} has several rows, and each is a job here", excerpt(cell)));
            last_job_ = cell;
            whole_jobs_ = true;
            return false;
        case Kind::cut:
            return (slurm_ || !headed_) && is_cut_step(cell, row) && steps_.add(cell);
        case Kind::named_step:
            slurm_ = true;
            break;
        case Kind::numbered_step:  // elsewhere "7.1" is a job like any other; Slurm's first step is 0
            slurm_ = slurm_ || ((id_is_named_ || !headed_) && id.job == last_job_ && cell == last_job_ + ".0");
            break;
    }
    if (!slurm_) return false;
    if (has_whole_jobs()) return steps_.add(cell);
    options_.on_notice("the rows seem to be steps of Slurm's jobs, without the jobs; each is a job here");
    return false;
}

bool JobLog::is_unfinished(const Cells& row) {
    const auto leave_out = [&] { return unfinished_.add(cell_at(row, id_ ? id_ : 0)); };
    if (size_.start) {
        const std::string_view start = cell_at(row, size_.start), end = cell_at(row, size_.at);
        const auto is_unset_beside = [](std::string_view unset, std::string_view other) {
            const double time = unset == "0" ? rough_value(other).value_or(0) : 0;
            return may_be_unix_times(time, time);
        };
        if (is_no_time(start) || is_no_time(end) || is_unset_beside(start, end) || is_unset_beside(end, start))
            return leave_out();
    }
    const auto is_active = [](std::string_view state) { return is_one_of(state, {"PENDING", "RUNNING", "SUSPENDED"}); };
    if (!headed_) {
        const bool timed = slurm_ || cell_at(row, size_.at).find(':') != std::string_view::npos;
        return timed && std::ranges::any_of(row, is_active) && leave_out();
    }
    if (!measured_ || !id_is_named_) return false;
    const std::string_view state = cell_at(row, state_);
    const bool pending_array = cell_at(row, id_).find("_[") != std::string_view::npos;
    return (is_active(state) || is_one_of(state, {"PD", "R", "Q", "H", "W", "B"}) || pending_array ||
            cell_at(row, end_) == "Unknown") &&
           leave_out();
}

Number JobLog::time_between(const Cells& row, const std::function<Number(std::size_t)>& number) {
    const std::size_t start_column = size_.start.value_or(size_.at);
    const std::string_view start = cell_at(row, start_column), end = cell_at(row, size_.at);
    const std::optional<TimeStamp> from = parse_time_stamp(start), to = parse_time_stamp(end);
    const char* const remedy = "write times as 2024-03-01T09:30:00, or as seconds";
    for (const auto& [cell, stamp] : {std::pair(start, &from), std::pair(end, &to)}) {
        if (!*stamp && (cell.find(':') != cell.npos || std::ranges::count(cell, '/') > 1) && !parse_duration(cell))
            throw InputError(fmt::format("{} is not a time in a known order and form; {}", excerpt(cell), remedy));
        if (!subtracted_ && may_be_packed_stamp(cell))
            throw InputError(fmt::format("{} may be a number, or a date or time without separators; {}, such as {}.0",
                                         excerpt(cell), remedy, cell));
    }
    subtracted_ = true;
    if (from.has_value() != to.has_value() || (from && to && from->form != to->form))
        throw InputError(
            fmt::format("the start {} and the end {} are written in different ways", excerpt(start), excerpt(end)));
    const Number begin = from ? from->seconds : number(start_column);
    Number size = (to ? to->seconds : number(size_.at)) - begin;
    if (size.sign() < 0)
        throw InputError(fmt::format("the end {} is before the start {}{}", excerpt(end), excerpt(start),
                                     from && from->form == TimeStamp::Form::time_of_day
                                         ? "; if the job ran past midnight, add the dates"
                                         : "; mend or remove the row"));
    return size;
}

void JobLog::report() const {
    if (steps_.rows > 0)
        options_.on_notice(
            fmt::format("steps of Slurm's jobs are left out: {}, the first being {}", steps_.rows, steps_.first));
    if (unfinished_.rows > 0)
        options_.on_notice(fmt::format("jobs that have not run to an end are left out: {}, the first being {}",
                                       unfinished_.rows, unfinished_.first));
}

bool reduce_report(JobLines& lines, const JobListOptions& options) {
    if (lines.peek() == nullptr) return false;
    if (is_pbs_record(lines.peek()->text)) {
        options.on_notice("the jobs are the E records of this PBS log that have a resources_used.walltime");
        lines.rewrite(0, keep_pbs_wall_time);
        return true;
    }
    if (!is_pytest_output(lines)) return false;
    add_up_pytest_phases(lines, options);
    return true;
}

}  // namespace stretchproof
