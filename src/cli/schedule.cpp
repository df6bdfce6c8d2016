#include <fmt/core.h>

#include <cstdio>

#include "algorithm_options.hpp"
#include "stretchproof/job_stream.hpp"

namespace stretchproof::cli {
namespace {

/// Where the jobs went. A list may have many millions, so this keeps the finished JSON text and no values.
class Placements {
  public:
    explicit Placements(const Arguments& arguments) : json_(arguments.json()), trace_(arguments.has("--trace")) {}
    bool wants_rules() const { return trace_; }
    std::size_t count() const { return count_; }

    void add(const Number& size, int machine, std::string_view rule) {
        const char* separator = count_++ == 0 ? "" : json_ ? "," : ", ";
        if (json_ || count_ <= most_shown) machines_.append(separator).append(std::to_string(machine + 1));
        if (trace_ && json_) rules_.append(separator).append(Json(rule).dump());
        if (trace_ && !json_)
            lines_ += fmt::format("job {}: {} on machine {} ({})\n", count_, size.str(), machine + 1, rule);
        if (lines_.size() > 1 << 14) flush();
    }
    void flush() {
        if (!lines_.empty()) write_file("-", std::exchange(lines_, {}));
    }

    /// Prints `object` with the members "machines" and "rules", or else `text`.
    void print(const Json& object, const std::string& text) const {
        const auto put = [](std::string_view bytes) { write_file("-", bytes); };
        if (!json_) return put(text + '\n');
        put(R"({"machines":[)");
        put(machines_);
        if (trace_) put(R"(],"rules":[)");
        put(rules_);
        put("]," + object.dump().substr(1) + '\n');
    }
    std::string shown() const { return count_ > most_shown ? machines_ + ", ... (--trace shows all)" : machines_; }

  private:
    static constexpr std::size_t most_shown = 40;
    bool json_, trace_;
    std::size_t count_ = 0;
    std::string machines_, rules_, lines_;
};

StreamResult place_jobs(const Arguments& arguments, const Algorithm& algorithm, const std::optional<Number>& claim,
                        JobStream& reader, Placements& placements) {
    const bool flush = arguments.text("FILE") == "-" && placements.wants_rules();
    StreamOptions options = stream_options(arguments);
    options.claim = claim;
    options.placed = [&](const Number& size, int machine, std::string_view rule) {
        placements.add(size, machine, rule);
        if (flush) placements.flush();
    };
    try {
        StreamResult result = reader.schedule(algorithm, options);
        placements.flush();
        return result;
    } catch (...) {
        placements.flush();  // the jobs before a mistake were placed
        throw;
    }
}

std::string schedule_text(const Schedule& result, const Placements& placements, const std::optional<Number>& claim) {
    const auto shown = [](const Number& value) { return with_decimal(value, Rounding::nearest); };
    const auto judged = [&](const Number& ratio) {
        return shown(ratio) + (claim ? ", " + against_claim(ratio, *claim) : "");
    };
    const auto between = [](const Number& low, const Number& high) {
        return fmt::format("from {} to {}", with_decimal(low, Rounding::down), with_decimal(high, Rounding::up));
    };
    const std::optional<Number>&lower = result.optimum_lower, &upper = result.optimum_upper;
    std::string text = fmt::format("machines: {}\nloads:    {}\nmakespan: {}\noptimum:  {}", placements.shown(),
                                   listed(result.loads), shown(result.makespan),
                                   result.optimum   ? shown(*result.optimum)
                                   : lower && upper ? between(*lower, *upper) + "; the exact value is out of reach"
                                                    : "not computed; give it with --opt");
    if (lower && upper) text += "\nratio:    " + between(result.makespan / *upper, result.makespan / *lower);
    if (result.ratio) text += "\nratio:    " + judged(*result.ratio);
    if (result.worst_prefix)
        text += fmt::format("\nworst prefix: after job {}, ratio {}", result.worst_prefix->jobs,
                            judged(result.worst_prefix->ratio));
    if (!result.complete) text += fmt::format("\nNo rule applies to job {}.", placements.count() + 1);
    return text;
}

/// The machines of a P||Cmax file serve unless the options name others.
Request with_machines_of(JobStream& reader, const Arguments& arguments) {
    Request completed = arguments.with_many_machines(reader.machines());
    if (const std::optional<Machines> used = completed.machines();
        used && reader.machines() && !(used->all_equal() && used->count() == reader.machines()))
        reader.notice(
            fmt::format("the file is for {} equal machines, but the options name {}", *reader.machines(), used->str()));
    return completed;
}

Exit run_schedule(const Arguments& arguments) {
    if (arguments.text("FILE") == "-" && arguments.text("--algorithm") == "-")
        throw InputError("the algorithm and the jobs cannot both come from standard input");
    const Deadline deadline(arguments.limits());
    Json::Array notices;
    JobListOptions list = job_list_options(arguments);
    list.on_notice = [&notices](const std::string& notice) {
        std::fputs(fmt::format("stretchproof: notice: {}\n", notice).c_str(), stderr);
        notices.emplace_back(notice);
    };
    const bool interactive = arguments.text("FILE") == "-" && arguments.has("--trace") &&
                             (arguments.has("--opt") || arguments.has("--total"));
    JobStream reader(arguments.text("FILE"), list, deadline.rest(), interactive);
    const Request completed = with_machines_of(reader, arguments);
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(completed, deadline.rest());
    const std::optional<Number> claim = arguments.claimed_ratio(*algorithm);
    Placements placements(arguments);
    const StreamResult result = place_jobs(arguments, *algorithm, claim, reader, placements);

    Json object = ResultJson().of(result, algorithm->problem());
    object["algorithm"] = algorithm->name();
    if (!notices.empty()) object["notices"] = notices;
    object["claimed_ratio"] = claim ? Json(claim->str()) : Json();
    object["within_claim"] = result.within_claim ? Json(*result.within_claim) : Json();
    object["unplaced_job"] = result.complete ? Json() : Json(placements.count() + 1);
    placements.print(object, fmt::format("{} on {}: {} job{} placed.\n{}", algorithm->name(),
                                         algorithm->problem().str(), placements.count(),
                                         placements.count() == 1 ? "" : "s", schedule_text(result, placements, claim)));
    if (!result.complete) return Exit::fails;
    if (!arguments.has("--ratio")) return Exit::holds;
    return !result.within_claim ? Exit::stopped : *result.within_claim ? Exit::holds : Exit::fails;
}

const Command schedule_command(
    {"schedule", "Run an algorithm on a list of job sizes, exactly",
     "--algorithm safe-set --speed 1.72 --trace examples/jobs.csv",
     Options{{"FILE", "", "The job list: text, CSV, TSV, JSON or a benchmark file; - is standard input", true}} +
         algorithm_flags() +
         Options{{"--opt", "X", "The offline optimum; without it, it is computed"},
                 {"--total", "X", "The sum of all sizes, for --model known-sum; without it, it is computed"},
                 {"--trace", "", "Show each job's machine and the rule that placed it"},
                 {"--format", "FORMAT", "plain, pcmax, bpplib, orlib or swf, where the file does not show it"},
                 {"--instance", "NAME|N", "Which instance of an OR-Library file to take"},
                 {"--column", "NAME|N", "The size column; START..END for two; 'all' if every cell is a job"},
                 {"--decimal", "MARK", "point or comma, where the file does not show it"}} +
         limit_options(),
     run_schedule});

}  // namespace
}  // namespace stretchproof::cli
