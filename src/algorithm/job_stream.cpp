#include "stretchproof/job_stream.hpp"

#include <fmt/core.h>

#include <numeric>

#include "algorithm/schedule.hpp"
#include "base/text.hpp"
#include "formats/jobs/job_list.hpp"
#include "offline/optimum.hpp"
#include "problem/model.hpp"

namespace stretchproof {
namespace {

void require_announced_total(const Schedule& result, const std::optional<Number>& announced) {
    if (!announced || !result.complete) return;
    if (const Number total = std::accumulate(result.loads.begin(), result.loads.end(), Number()); total != *announced)
        throw InputError(fmt::format("the jobs add up to {}, not to the total size {}", total.str(), announced->str()));
}

/// Places the jobs in `held`, then the rest of the list as it is read. If no optimum is given, `held` grows with the
/// list for as long as it may, so that the optimum can be computed at the end.
Schedule place_as_read(const Algorithm& algorithm, std::vector<Number> held, JobReader& reader,
                       const StreamOptions& options, const Budget& budget) {
    Scheduler scheduler(algorithm, options.optimum, options.total);
    Schedule result;
    Number largest;
    while (const std::optional<Number> size =
               scheduler.placed() < held.size() ? held[scheduler.placed()] : reader.next()) {
        budget.check();
        const std::optional<int> machine =
            with_lazy_context([&] { return reader.place(); }, [&] { return scheduler.place(*size); });
        result.complete = machine.has_value();
        if (!machine) break;
        if (*size > largest) largest = *size;
        if (!options.optimum && held.size() <= JobReader::most_held) hold(held, *size);
        if (options.placed) options.placed(*size, *machine, options.rules ? scheduler.rule() : "");
    }
    scheduler.require_packable(budget.rest());
    result.loads = scheduler.loads();
    result.makespan = scheduler.makespan();
    require_announced_total(result, options.total);
    result.optimum = options.optimum;
    if (!result.complete) return result;
    if (options.optimum) {
        result.ratio = result.makespan / *options.optimum;
    } else if (held.size() <= JobReader::most_held) {
        measure(result, algorithm.problem(), held, budget);
    } else {
        const Machines& machines = algorithm.problem().machines;
        const Number total = std::accumulate(result.loads.begin(), result.loads.end(), Number());
        set_optimum_bounds(result, std::max(total / machines.total_speed(), largest / machines.fastest()),
                           result.makespan);
    }
    return result;
}

Schedule schedule_stream(const Algorithm& algorithm, JobReader& reader, const StreamOptions& options,
                         const Budget& budget) {
    const Told told = needs_of(algorithm);
    if ((options.total && told != Told::optimum) || (options.optimum && told != Told::total))
        return place_as_read(algorithm, {}, reader, options, budget);
    std::vector<Number> sizes;
    for (std::optional<Number> size; sizes.size() <= JobReader::most_held && (size = reader.next()); budget.check())
        hold(sizes, std::move(*size));
    if (sizes.size() > JobReader::most_held) {
        const std::string too_long = fmt::format("the list is past the limit of {} jobs", JobReader::most_held);
        switch (told) {
            case Told::optimum:
                throw OptimumOutOfReach(too_long + " for an exact optimum");
            case Told::total:
                throw TooLarge(too_long + " that are held in memory; give the total size with --total");
            case Told::nothing:
                return place_as_read(algorithm, std::move(sizes), reader, options, budget);
        }
    }
    Schedule result = schedule(algorithm, sizes, {options.optimum, options.rules, budget.rest()});
    require_announced_total(result, options.total);
    for (std::size_t job = 0; job < result.machines.size() && options.placed; ++job)
        options.placed(sizes[job], result.machines[job], result.rules.empty() ? "" : result.rules[job]);
    return result;
}

std::optional<bool> keeps_claim(const Schedule& result, const ModelRules& model, const StreamOptions& options) {
    if (!result.complete) return false;
    if (!options.claim) return std::nullopt;
    // Where the optimum is only bounded, the ratio is at least `worst` and at most the makespan over the lower bound.
    const std::optional<Number> worst = result.worst_prefix    ? result.worst_prefix->ratio
                                        : result.optimum_upper ? result.makespan / *result.optimum_upper
                                                               : result.ratio;
    if (worst && *worst > *options.claim) return false;
    const bool whole_judged =
        result.ratio || (result.optimum_lower && result.makespan <= *options.claim * *result.optimum_lower);
    const bool all_judged = result.worst_prefix || options.optimum || (!model.scale_free && whole_judged);
    return all_judged ? std::optional(true) : std::nullopt;
}

}  // namespace

struct JobStream::Source {
    Source(const std::string& path, const JobListOptions& options, const Limits& limits)
        : budget(limits), reader(path, options) {}

    Budget budget;
    JobReader reader;
};

JobStream::JobStream(const std::string& path, const JobListOptions& options, const Limits& limits, bool interactive)
    : source_(std::make_unique<Source>(path, options, limits)) {
    if (interactive) source_->reader.answer_each_line();
}

JobStream::~JobStream() = default;

std::optional<int> JobStream::machines() { return source_->reader.machines(); }

void JobStream::notice(const std::string& sentence) { source_->reader.notice(sentence); }

StreamResult JobStream::schedule(const Algorithm& algorithm, const StreamOptions& options) {
    StreamResult result;
    try {
        result = {schedule_stream(algorithm, source_->reader, options, source_->budget)};
    } catch (const OptimumOutOfReach& error) {
        throw TooLarge(fmt::format("{}; give the optimum with --opt", error.what()));
    }
    const ModelRules model = rules_of(algorithm.problem().spec());
    if (!model.optimum_is_one() && result.ratio && *result.ratio < 1)
        throw InputError(
            fmt::format("--opt is not the optimum: the algorithm itself has the makespan {}", result.makespan.str()));
    result.within_claim = keeps_claim(result, model, options);
    return result;
}

}  // namespace stretchproof
