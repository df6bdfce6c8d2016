// For each function of the Python module: read its request, call the library, and reply with the result.
#include <filesystem>
#include <memory>
#include <stdexcept>

#include "call.hpp"
#include "reply.hpp"
#include "stretchproof/bound_folder.hpp"
#include "stretchproof/ceilings.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/export.hpp"
#include "stretchproof/files.hpp"
#include "stretchproof/job_stream.hpp"
#include "stretchproof/maps.hpp"
#include "stretchproof/polish.hpp"
#include "stretchproof/text.hpp"
#include "stretchproof/version.hpp"

namespace stretchproof::python {
namespace {

struct Context {
    Call& call;
    const Request& in;
    Reply& reply;

    int grid() const { return in.integer("grid", 0, 1, ceiling::grid); }
    Certificate certificate() const { return Certificate::from_text(in.text("certificate")); }
    std::vector<Number> jobs() const {
        if (!in.has("jobs")) throw InputError("jobs is required");
        return in.numbers("jobs");
    }
    /// For a search, which takes fewer machines than a schedule does.
    Problem problem() const {
        const Problem given = in.problem();
        return {Machines(given.machines.speeds()), given.model};
    }
    void notice(const std::string& sentence) const { call.tell(Reply().send(sentence, "notice")); }
    void progress(const Value& value) const { call.tell(Reply().send(value, "progress")); }
};

Value call_bound(const Context& c) {
    const Problem problem = c.problem();
    const bool exact = c.in.has("exact");
    if (exact) require_exact_problem(problem);
    BracketOptions options{.grid = c.grid(), .polish = c.in.has("polish")};
    options.eps = c.in.rational("eps", options.eps);
    std::optional<BoundFolder> folder;
    if (c.in.has("out")) folder.emplace(c.in.text("out"), problem, c.in.limits());
    if (folder && options.grid == 0) options.start = folder->earlier();
    options.on_progress = [&](const Bracket& so_far) {
        if (folder) folder->save_progress(so_far);
        if (Reply reply; c.in.has("progress"))
            c.call.tell(reply.send(reply.bracket(problem, so_far, "", ""), "progress"));
    };
    options.limits = c.in.limits();
    const Bracket result = exact ? exact_bracket(problem, {options.limits, options.on_progress, options.start})
                                 : bracket(problem, options);
    if (!folder) return c.reply.bracket(problem, result, "", "");
    folder->save(result);
    if (const std::string notes = folder->lower().notes + folder->upper().notes; !notes.empty()) c.notice(notes);
    return c.reply.bracket(problem, result, folder->lower().path, folder->upper().path);
}

CloseUps chosen_close_ups(const Request& in) {
    CloseUps panels;
    if (!in.has("close_up")) return panels;
    for (const SpeedRange& range : with_context("close_up", [&] { return parse_speed_ranges(in.text("close_up")); }))
        panels.emplace_back(range.from.to_double(), range.to.to_double());
    return panels;
}

Value call_exact_range(const Context& c) {
    require_exact_problem({Machines::equal(2), c.in.model().value_or(Model::known_opt)});
    RangeOptions options{c.in.limits(), chosen_close_ups(c.in)};
    if (c.in.has("progress")) options.on_progress = [&](const RangeResult& so_far) { c.progress(so_far); };
    return exact_range(c.in.speed_interval(), c.in.text("out"), options);
}

Value call_prove(const Context& c) {
    const Problem problem = c.problem();
    const std::optional<Number> ratio = c.in.ratio(problem.machines);
    if (!ratio) throw InputError("ratio is required");
    const bool lower = c.in.has("lower");
    ProofOptions options{c.in.limits(), c.in.text("checkpoint", "")};
    options.checkpoint_seconds = c.in.rational("checkpoint_every", 60).to_double();
    options.small_tree = c.in.has("small");
    options.opening = c.in.numbers("opening");
    const ProofResult result = (lower ? prove_lower : prove_upper)(problem, *ratio, c.grid(), options);
    return record(
        "Proof",
        {{"verdict", verdict_name(result.verdict)},
         {"problem", problem},
         {"ratio", *ratio},
         {"grid", c.grid()},
         {"side", lower ? "lower" : "upper"},
         {"opening", options.opening},
         {"certificate", c.reply.certificate(result.certificate)},
         {"theorem", result.certificate ? (lower ? lower_bound_claim : upper_bound_claim)(problem, *ratio) : ""},
         {"stopped", result.stopped},
         {"positions", result.positions},
         {"search_seconds", result.search_seconds},
         {"check_seconds", result.check_seconds},
         {"resumed", result.resumed},
         {"saved", result.saved}});
}

Value call_verify(const Context& c) {
    const Verification found = c.in.has("path") ? verify_file(c.in.text("path"), c.in.limits())
                                                : verify(c.in.text("certificate"), c.in.limits());
    return record("Verification",
                  {{"valid", found.valid},
                   {"format", found.format},
                   {"bound", found.bound},
                   {"ratio", found.valid ? ratio_on(Formula(found.ratio), {Number(1), std::nullopt}) : Value()},
                   {"message", found.message}});
}

std::string number_line(const Number& number) {
    return (number.is_rational() ? number.str() : Value(number).json.dump()) + '\n';
}

/// `fallback` serves unless the request names the machines.
std::unique_ptr<Algorithm> chosen_algorithm(const Context& c, const std::optional<Machines>& fallback = std::nullopt) {
    const std::optional<Machines> machines = c.in.machines() ? c.in.machines() : fallback;
    if (!c.in.has("function"))
        return load_algorithm(c.in.text("algorithm"), {machines, c.in.model(), c.in.text("ratio", ""), c.in.limits()});
    const Problem problem = machines ? Problem{*machines, c.in.model().value_or(Model::known_opt)} : c.in.problem();
    const auto place = [&call = c.call](std::span<const Number> loads, const Number& size) {
        // The same few numbers come again and again, so each is a line that the caller reads once and remembers.
        Message question{"place", ""};
        for (const Number& load : loads) question.text += number_line(load);
        question.text += number_line(size);
        return call.ask(std::move(question));
    };
    return make_algorithm(problem, place, c.in.text("function"));
}

Value call_schedule(const Context& c) {
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(c);
    const std::vector<Number> jobs = c.jobs();
    return schedule_value(algorithm->problem(), jobs,
                          schedule(*algorithm, jobs, {c.in.number("opt"), c.in.has("trace"), c.in.limits()}));
}

Value call_schedule_file(const Context& c) {
    const std::string mark = c.in.text("decimal", "");
    if (!mark.empty() && mark != "point" && mark != "comma")
        throw InputError("decimal must be point or comma, not " + excerpt(mark));
    JobStream stream(c.in.text("path"),
                     {c.in.text("column", ""),
                      mark.empty()      ? DecimalMark::detect
                      : mark == "point" ? DecimalMark::point
                                        : DecimalMark::comma,
                      c.in.has("format") ? parse_job_format(c.in.text("format")) : JobFormat::detect,
                      c.in.text("instance", ""), [&](const std::string& sentence) { c.notice(sentence); }},
                     c.in.limits());
    const std::optional<int> stated = stream.machines();
    const std::unique_ptr<Algorithm> algorithm =
        chosen_algorithm(c, stated ? std::optional(Machines::many(std::vector<Number>(*stated, 1))) : std::nullopt);
    StreamOptions options{.optimum = c.in.number("opt"), .total = c.in.number("total"), .rules = c.in.has("trace")};
    std::vector<Number> jobs;
    Schedule placed;
    options.placed = [&](const Number& size, int machine, std::string_view rule) {
        jobs.push_back(size);
        placed.machines.push_back(machine);
        if (options.rules) placed.rules.emplace_back(rule);
    };
    StreamResult result = stream.schedule(*algorithm, options);
    result.machines = std::move(placed.machines);
    result.rules = std::move(placed.rules);
    return schedule_value(algorithm->problem(), jobs, result);
}

Value call_attack(const Context& c) {
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(c);
    const Problem& problem = algorithm->problem();
    AttackOptions options{.grid = c.grid()};
    if (c.in.has("eps")) {
        GeometricFamily& powers = options.powers.emplace(GeometricFamily{c.in.rational("eps", 1)});
        powers.sizes = c.in.integer("sizes", powers.sizes);
        powers.jobs = c.in.integer("jobs", powers.jobs);
        powers.jobs_per_size = c.in.integer("jobs_per_size", powers.jobs_per_size);
    }
    const std::optional<Number> claim = c.in.has("ratio") ? c.in.ratio(problem.machines) : algorithm->ratio();
    options.limits = c.in.limits();
    const AttackResult result = attack(*algorithm, options);
    return record("Attack", {{"algorithm", algorithm->name()},
                             {"problem", problem},
                             {"ratio", result.ratio()},
                             {"claimed_ratio", claim},
                             {"worst", witness_value(problem, result.worst)},
                             {"unplaced", witness_value(problem, result.unplaced)},
                             {"states", result.states},
                             {"stopped", result.stopped}});
}

/// The machines of a certify() call at one of its speeds.
Machines machines_at(const CertifyOptions& options, int count, const Number& speed) {
    if (options.machines) return *options.machines;
    if (!options.speed) return Machines::equal(count);
    std::vector<Number> speeds;
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
        end = options.speeds.find(',', start);
        speeds.push_back(Formula(options.speeds.substr(start, end - start)).at(speed));
    }
    return Machines(speeds);
}

Value call_certify(const Context& c) {
    CertifyOptions options{.model = c.in.model(),
                           .claim = c.in.text("claim", ""),
                           .best = c.in.has("best"),
                           .ratio = c.in.text("ratio", ""),
                           .parts_folder = c.in.text_if_given("out_parts"),
                           .limits = c.in.limits()};
    if (c.in.has("speed") && !c.in.has("machines")) {
        options.speed = c.in.speed_interval();
        options.speeds = c.in.text("speed_terms", "1,s");
    } else {
        options.machines = c.in.machines();
    }
    const CertifyResult result = certify(c.in.text("algorithm"), options);
    const std::optional<Formula> claim = result.claim ? std::optional(Formula(*result.claim)) : std::nullopt;
    std::vector<Value> parts;
    for (const CertifyResult::Part& part : result.parts) {
        Value example;
        if (const auto& found = part.example)
            example =
                witness_value({machines_at(options, result.machines, found->speed), result.model}, found->witness);
        parts.push_back(
            record("Part", {{"speeds", part.speeds},
                            {"verdict", verdict_name(part.verdict)},
                            {"lower", ratio_on(part.lower, part.speeds)},
                            {"upper", ratio_on(part.upper, part.speeds)},
                            {"attained", part.attained == Attained::unknown ? Value() : part.attained == Attained::yes},
                            {"certificate", c.reply.certificate(part.certificate, part.path)},
                            {"example", example}}));
    }
    return record("Certification",
                  {{"algorithm", result.algorithm},
                   {"setting", result.setting},
                   {"verdict", verdict_name(result.verdict())},
                   {"claim", ratio_on(claim, {result.parts.front().speeds.from, result.parts.back().speeds.to})},
                   {"parts", parts},
                   {"thresholds_moved", result.thresholds_moved},
                   {"stopped", result.stopped}});
}

Value call_polish(const Context& c) {
    const int variations = c.in.integer("variations", PolishOptions().variations, 0, PolishOptions::most_variations);
    const PolishOptions options{c.in.has("formula"), variations, c.in.limits()};
    const PolishResult result =
        c.in.has("path") ? polish_file(c.in.text("path"), options) : polish(c.certificate(), options);
    return record("Polished", {{"certificate", c.reply.certificate(result.certificate)},
                               {"speed", result.speed},
                               {"ratio", result.ratio},
                               {"given_ratio", result.given_ratio},
                               {"nodes", result.nodes},
                               {"given_nodes", result.given_nodes},
                               {"trees", result.trees},
                               {"message", result.message},
                               {"stopped", result.stopped}});
}

Value call_sweep(const Context& c) {
    SweepOptions options{.model = c.in.model().value_or(Model::known_opt),
                         .grid = c.grid(),
                         .formulas = c.in.has("formulas"),
                         .close_ups = chosen_close_ups(c.in),
                         .limits = c.in.limits()};
    options.eps = c.in.rational("eps", options.eps);
    options.seconds_per_speed = c.in.rational("time_per_speed", 60).to_double();
    if (c.in.has("progress")) options.on_progress = [&](const SweptSpeed& done) { c.progress(done); };
    const std::vector<SpeedRange> ranges =
        with_context("speed", [&] { return parse_speed_ranges(c.in.text("speed")); });
    const SweepResult result =
        sweep(speeds_in(ranges, c.in.rational("step", Rational(1, 20))), c.in.text("out"), options);
    return record("Sweep", {{"speeds", result.speeds},
                            {"finished", result.finished},
                            {"reused", result.reused},
                            {"segments", result.segments},
                            {"kept", result.kept},
                            {"stopped", result.stopped},
                            {"plot", result.svg}});
}

Value call_maps(const Context& c) {
    MapsOptions options{
        .eps = c.in.rational("eps", 1), .method = parse_maps_method(c.in.text("method")), .limits = c.in.limits()};
    if (c.in.has("window")) options.window = c.in.integer("window", 0, 0, 1'000'000);
    if (c.in.has("jobs_per_size")) options.jobs_per_size = c.in.integer("jobs_per_size", 0);
    const MapsResult result = maps(c.problem(), options);
    return record("ClassMap", {{"certificate", c.reply.certificate(result.certificate)},
                               {"value", result.value},
                               {"ratio", result.ratio},
                               {"ratio_any_spread", result.ratio_any_spread},
                               {"family", result.family},
                               {"message", result.message},
                               {"class_speeds", result.class_speeds},
                               {"speed_loss", result.speed_loss},
                               {"window", result.window},
                               {"jobs_per_size", result.jobs_per_size},
                               {"paper_window", result.paper_window},
                               {"paper_jobs_per_size", result.paper_jobs_per_size},
                               {"classes", result.classes},
                               {"configurations", result.configurations},
                               {"reached_classes", result.reached_classes},
                               {"evaluated_maps", result.evaluated_maps},
                               {"maps", result.maps},
                               {"paper_classes", result.paper_classes}});
}

Value call_experiment(const Context& c) {
    ExperimentOptions plan{
        .ratio = c.in.text("ratio", ""), .folder = c.in.text_if_given("out"), .limits = c.in.limits()};
    if (c.in.has("speed")) plan.speed = c.in.speed_interval();
    plan.points = c.in.integer("points", plan.points);
    plan.instances = c.in.integer("instances", plan.instances);
    plan.least_jobs = c.in.integer("min_jobs", plan.least_jobs, 1, ExperimentOptions::longest_list);
    plan.most_jobs = c.in.integer("max_jobs", plan.most_jobs, 1, ExperimentOptions::longest_list);
    plan.largest = c.in.integer("largest", plan.largest);
    plan.seed = c.in.integer("seed", 1, 0);
    const ExperimentResult result = experiment(c.in.text("algorithm"), plan);
    return record("Experiment", {{"algorithm", result.algorithm},
                                 {"instances", result.trials},
                                 {"worst_ratio", result.worst_ratio},
                                 {"above_claim", result.above_claim},
                                 {"unplaced", result.unplaced},
                                 {"speeds", result.speeds},
                                 {"rules", result.rules},
                                 {"steps", result.steps},
                                 {"csv", result.csv()},
                                 {"plot", result.svg()}});
}

Value call_export(const Context& c) {
    const ExportOptions options{!c.in.has("format") && c.in.has("out")
                                    ? export_format_of(c.in.text("out"))
                                    : parse_export_format(c.in.text("format", "svg")),
                                c.in.number("speed"), c.in.text("ratio", ""), c.in.limits()};
    if (c.in.has("out")) require_writable(c.in.text("out"));
    if (std::error_code ignored; c.in.has("out") && c.in.has("path") &&
                                 std::filesystem::equivalent(c.in.text("out"), c.in.text("path"), ignored))
        throw InputError("out= is the certificate itself, which would be lost");
    const std::string text = c.in.has("algorithm") ? export_algorithm(c.in.text("algorithm"), options)
                             : c.in.has("path")    ? export_file(c.in.text("path"), options)
                                                   : export_certificate(c.certificate(), options);
    if (c.in.has("out")) write_file(c.in.text("out"), text);
    return text;
}

Value call_bench(const Context& c) {
    BenchOptions options{.program = c.in.text("program"),
                         .other = c.in.text("against", ""),
                         .suite = c.in.text_if_given("suite"),
                         .full = c.in.has("full"),
                         .only = c.in.text("only", ""),
                         .repeats = c.in.integer("repeat", 1, 1, BenchOptions::most_repeats),
                         .limits = c.in.limits()};
    options.seconds_per_run = c.in.rational("run_limit", 600).to_double();
    if (c.in.has("progress")) options.on_progress = [&](const BenchResult& so_far) { c.progress(so_far); };
    return bench(options);
}

Value call_nodes(const Context& c) {
    const Certificate proof = c.certificate();
    return proof.adversary() != nullptr ? Value(proof.adversary_nodes()) : Value(proof.formula_nodes());
}

Value call_save(const Context& c) {
    c.certificate().save(c.in.text("path"));
    return {};
}

}  // namespace

Message run_command(const std::string& command, Call& call) {
    using C = const Context&;
    const std::initializer_list<std::pair<const char*, Value (*)(C)>> commands{
        {"bound", call_bound},
        {"exact_range", call_exact_range},
        {"prove", call_prove},
        {"verify", call_verify},
        {"schedule", call_schedule},
        {"schedule_file", call_schedule_file},
        {"attack", call_attack},
        {"certify", call_certify},
        {"polish", call_polish},
        {"sweep", call_sweep},
        {"maps", call_maps},
        {"experiment", call_experiment},
        {"export", call_export},
        {"bench", call_bench},
        {"nodes", call_nodes},
        {"save", call_save},
        {"optimum", [](C c) -> Value { return offline_optimum(c.in.problem().machines, c.jobs(), c.in.limits()); }},
        {"published", [](C c) { return published_value(c.problem()); }},
        {"load",
         [](C c) {
             return c.reply.certificate(Certificate::load(c.in.text("path"), c.in.limits()), c.in.text("path"));
         }},
        {"claim", [](C c) -> Value { return c.certificate().claim(c.in.limits()); }},
        {"pairs", [](C c) -> Value { return c.certificate().map_pairs(); }},
        {"structure", [](C c) -> Value { return c.certificate().structure().dump(); }},
        {"svg", [](C c) -> Value { return c.certificate().svg(c.in.limits()); }},
        {"number", [](C c) -> Value { return Number::parse(c.in.text("value")); }},
        {"formula",
         [](C c) -> Value { return Formula(c.in.text("formula_text")).at(Number::parse(c.in.text("speed"))); }},
        {"version", [](C) -> Value { return version(); }}};
    Reply reply;
    for (const auto& [name, run] : commands)
        if (command == name) return reply.send(run({call, call.request(), reply}));
    throw std::invalid_argument("there is no call " + command);
}

}  // namespace stretchproof::python
