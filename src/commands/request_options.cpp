// The options of each command. A new one is read here, and named in its file of src/cli/ and in its Python function.
#include <fmt/core.h>
#include <strings.h>

#include <climits>

#include "stretchproof/error.hpp"
#include "stretchproof/request.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

/// So that none of these options is silently ignored.
void refuse_options(const Request& request, std::initializer_list<const char*> names, std::string_view reason) {
    for (const char* name : names)
        if (request.has(name)) throw InputError(fmt::format("{} {}", name, reason));
}

std::vector<SpeedRange> requested_ranges(const Request& request, std::string_view name) {
    const std::string& written = request.text(name);
    return with_context(name, [&] { return parse_speed_ranges(written); });
}

SpeedInterval requested_interval(const Request& request) {
    return with_context("--speed", [&] { return SpeedInterval::parse(request.text("--speed")); });
}

CloseUps requested_close_ups(const Request& request) {
    CloseUps ranges;
    if (!request.has("--close-up")) return ranges;
    for (const SpeedRange& range : requested_ranges(request, "--close-up")) {
        if (range.from == range.to || range.step || range.to > 1'000'000 || ranges.size() == 8)
            throw InputError("--close-up takes up to 8 ranges A..B, with A below B and B at most 1000000");
        ranges.emplace_back(range.from.to_double(), range.to.to_double());
    }
    return ranges;
}

}  // namespace

ProofOptions proof_options(const Request& request) {
    if (!request.has("--checkpoint")) refuse_options(request, {"--checkpoint-every"}, "needs --checkpoint");
    ProofOptions options{request.limits(), request.text("--checkpoint", "")};
    options.checkpoint_seconds = request.seconds("--checkpoint-every", options.checkpoint_seconds);
    options.small_tree = request.has("--small");
    if (request.has("--opening")) options.opening = request.numbers("--opening");
    return options;
}

bool asks_for_range(const Request& request) { return request.text("--speed", "").find("..") != std::string::npos; }

std::uint64_t exact_seed(const Request& request) { return request.integer("--seed", 0, INT_MAX, 0); }

BracketOptions bracket_options(const Request& request) {
    if (request.has("--exact")) {
        refuse_options(request, {"--eps", "--grid", "--no-polish"}, "is for grids, and --exact has none");
    } else if (asks_for_range(request)) {
        throw InputError("a range of speeds needs --exact; sweep brackets single speeds of a range");
    }
    if (!request.has("--exact")) refuse_options(request, {"--seed"}, "is for --exact");
    if (!asks_for_range(request)) refuse_options(request, {"--close-up"}, "is for --exact on a range of speeds");
    if (request.has("--eps") && request.has("--grid")) throw InputError("give --eps or --grid, not both");
    BracketOptions options{.polish = !request.has("--no-polish")};
    if (request.has("--eps")) options.eps = request.positive_rational("--eps");
    if (request.has("--grid")) options.grid = request.grid();
    options.limits = request.limits(options.limits.seconds);
    return options;
}

SpeedInterval range_speeds(const Request& request) {
    if (request.has("--speeds") || request.has("--machines"))
        throw InputError("give only one of --speed, --speeds and --machines");
    require_exact_problem({Machines::equal(2), request.model().value_or(Model::known_opt)});
    const std::string& text = request.text("--speed");
    return with_context("--speed", [&] {
        const std::size_t dots = text.find("..");
        SpeedInterval speeds{Number::parse(text.substr(0, dots))};
        const std::string end = dots == text.npos ? text : text.substr(dots + 2);
        std::string word = end;
        std::erase_if(word, [](char c) { return c == ' ' || c == '\t'; });
        if (strcasecmp(word.c_str(), "inf") != 0 && strcasecmp(word.c_str(), "infinity") != 0)
            speeds.to = Number::parse(end);
        require_exact_range(speeds);
        return speeds;
    });
}

RangeOptions range_options(const Request& request) {
    return {.limits = bracket_options(request).limits,
            .close_ups = requested_close_ups(request),
            .seed = exact_seed(request)};
}

std::vector<Number> sweep_speeds(const Request& request) {
    const std::vector<SpeedRange> ranges = requested_ranges(request, "--speed");
    return request.has("--step") ? speeds_in(ranges, request.positive_rational("--step")) : speeds_in(ranges);
}

SweepOptions sweep_options(const Request& request) {
    if (request.has("--eps") && request.has("--grid")) throw InputError("give only one of --eps and --grid");
    SweepOptions options{.model = request.model().value_or(Model::known_opt),
                         .formulas = request.has("--formulas"),
                         .close_ups = requested_close_ups(request),
                         .limits = request.limits()};
    if (request.has("--eps")) options.eps = request.positive_rational("--eps");
    if (request.has("--grid")) options.grid = request.grid();
    options.seconds_per_speed = request.seconds("--time-per-speed", options.seconds_per_speed);
    return options;
}

AlgorithmOptions algorithm_options(const Request& request) {
    return {request.machines(), request.model(), request.text("--ratio", ""), request.limits()};
}

JobListOptions job_list_options(const Request& request) {
    const std::string mark = request.text("--decimal", "");
    if (request.has("--decimal") && mark != "point" && mark != "comma")
        throw InputError(fmt::format("--decimal must be point or comma, not {}", excerpt(mark)));
    JobListOptions options{.column = request.text("--column", ""), .instance = request.text("--instance", "")};
    if (!mark.empty()) options.decimal = mark == "point" ? DecimalMark::point : DecimalMark::comma;
    if (request.has("--format")) options.format = parse_job_format(request.text("--format"));
    return options;
}

StreamOptions stream_options(const Request& request) {
    return {.optimum = request.number_if_given("--opt"),
            .total = request.number_if_given("--total"),
            .rules = request.has("--trace")};
}

AttackOptions attack_options(const Request& request) {
    if (request.has("--grid") == request.has("--eps"))
        throw InputError("give either --grid G for multiples of 1/G, or --eps E for powers of 1+E");
    if (request.has("--grid")) {
        refuse_options(request, {"--sizes", "--jobs", "--jobs-per-size"}, "goes with --eps, not with --grid");
        return {.grid = request.grid(), .limits = request.limits()};
    }
    GeometricFamily powers{request.positive_rational("--eps")};
    powers.sizes = request.integer("--sizes", 1, GeometricFamily::most_sizes, powers.sizes);
    powers.jobs = request.integer("--jobs", 1, GeometricFamily::most_jobs, powers.jobs);
    powers.jobs_per_size = request.integer("--jobs-per-size", 1, GeometricFamily::most_jobs, powers.jobs);
    return {.powers = powers, .limits = request.limits()};
}

CertifyOptions certify_options(const Request& request) {
    CertifyOptions options{.model = request.model(),
                           .claim = request.text("--claim", ""),
                           .best = request.has("--best"),
                           .ratio = request.text("--ratio", ""),
                           .parts_folder = request.text_if_given("--out-parts"),
                           .limits = request.limits(CertifyOptions().limits.seconds)};
    for (const char* name : {"--ratio", "--claim"})
        if (request.has(name)) with_context(name, [&] { return Formula(request.text(name)); });
    if (request.has("--speed") && !request.has("--machines")) {
        options.speed = requested_interval(request);
        options.speeds = request.text("--speeds", options.speeds);
    } else {
        options.machines = request.machines();
    }
    return options;
}

PolishOptions polish_options(const Request& request) {
    return {request.has("--formula"),
            request.integer("--variations", 0, PolishOptions::most_variations, PolishOptions().variations),
            request.limits()};
}

MapsOptions maps_options(const Request& request) {
    MapsOptions options{.method = parse_maps_method(request.text("--method", "pruned")), .limits = request.limits()};
    if (request.has("--eps")) options.eps = request.positive_rational("--eps");
    if (request.has("--window")) options.window = request.integer("--window", 0, 1'000'000);
    if (request.has("--jobs-per-size")) options.jobs_per_size = request.integer("--jobs-per-size", 1, INT_MAX);
    return options;
}

ExperimentOptions experiment_options(const Request& request) {
    ExperimentOptions plan{
        .ratio = request.text("--ratio", ""), .folder = request.text_if_given("--out"), .limits = request.limits()};
    if (request.has("--speed")) plan.speed = requested_interval(request);
    plan.points = request.integer("--points", 1, ExperimentOptions::most_instances, plan.points);
    plan.instances = request.integer("--instances", 1, ExperimentOptions::most_instances, plan.instances);
    plan.least_jobs = request.integer("--min-jobs", 1, ExperimentOptions::longest_list, plan.least_jobs);
    plan.most_jobs = request.integer("--max-jobs", 1, ExperimentOptions::longest_list, plan.most_jobs);
    plan.largest = request.integer("--largest", 1, ExperimentOptions::largest_size, plan.largest);
    plan.seed = request.integer("--seed", 0, INT_MAX, 1);
    return plan;
}

ExportOptions export_options(const Request& request) {
    const std::string out = request.text("--out", "-");
    return {out != "-" && !request.has("--format") ? export_format_of(out)
                                                   : parse_export_format(request.text("--format", "svg")),
            request.number_if_given("--speed"), request.text("--ratio", ""), request.limits()};
}

BenchOptions bench_options(const Request& request) {
    const std::string set = request.text("--set", request.has("--only") ? "full" : "quick");
    if (set != "quick" && set != "full" && set != "frontier")
        throw InputError(fmt::format("--set is {}, not quick, full or frontier", excerpt(set)));
    return {.other = request.text("--against", ""),
            .suite = request.text_if_given("--suite"),
            .full = set == "full",
            .only = request.text("--only", ""),
            .repeats = request.integer("--repeat", 1, BenchOptions::most_repeats, 1),
            .seconds_per_run = request.seconds("--run-limit", BenchOptions().seconds_per_run),
            .limits = request.limits(),
            .frontier = set == "frontier",
            .release = request.text("--beside", "")};
}

}  // namespace stretchproof
