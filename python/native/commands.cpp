// For each function of the Python module: read its request, call the library, and reply with the result.
#include <filesystem>
#include <memory>
#include <stdexcept>

#include "call.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/files.hpp"
#include "stretchproof/formula_algebra.hpp"
#include "stretchproof/result_json.hpp"
#include "stretchproof/version.hpp"

namespace stretchproof::python {
namespace {

struct Context {
    Call& call;
    const Request& in = call.request();
    /// The Python functions state their own default time limits, so each call takes its limits from here.
    Deadline deadline{in.limits()};
    ResultJson json{ResultJson::Detail::full};

    Certificate certificate() const { return Certificate::from_text(in.text("--certificate")); }
    Formula formula() const { return Formula(in.text("--formula-text")); }
    template <class Options>
    Options limited(Options options) const {
        options.limits = deadline.rest();
        return options;
    }
    void notice(const std::string& sentence) const { call.tell({"notice", sentence}); }
    template <class... Parts>
    void progress(const Parts&... parts) const {
        if (!in.has("--progress")) return;
        ResultJson news(ResultJson::Detail::full);
        call.tell({"progress", news.of(parts...).dump(), std::move(news.certificates)});
    }
};

Json call_bound(Context& c) {
    BracketOptions options = bracket_options(c.in);
    const Problem problem = c.in.problem();
    const bool exact = c.in.has("--exact");
    if (exact) require_exact_problem(problem);
    const std::uint64_t seed = exact_seed(c.in);
    std::optional<BoundFolder> folder;
    if (c.in.has("--out")) folder.emplace(c.in.text("--out"), problem, c.deadline.rest());
    if (folder && options.grid == 0) options.start = folder->earlier();
    options.on_progress = [&](const Bracket& so_far) {
        if (folder) folder->save_progress(so_far);
        c.progress(so_far, problem, nullptr);
    };
    const Bracket result = exact ? exact_bracket(problem, {c.deadline.rest(), options.on_progress, options.start, seed})
                                 : bracket(problem, c.limited(options));
    if (!folder) return c.json.of(result, problem, nullptr);
    folder->save(result);
    if (const std::string notes = folder->lower().notes + folder->upper().notes; !notes.empty()) c.notice(notes);
    return c.json.of(result, problem, &*folder);
}

Json call_exact_range(Context& c) {
    RangeOptions options = c.limited(range_options(c.in));
    if (c.in.has("--progress")) options.on_progress = [&](const RangeResult& so_far) { c.progress(so_far); };
    return c.json.of(exact_range(range_speeds(c.in), c.in.text("--out"), options));
}

Json call_prove(Context& c) {
    const Problem problem = c.in.problem();
    const Number ratio = c.in.ratio(problem.machines);
    const bool lower = c.in.has("--lower");
    const int grid = c.in.grid();
    const ProofOptions options = proof_options(c.in);
    return c.json.of((lower ? prove_lower : prove_upper)(problem, ratio, grid, options), lower, problem, ratio, grid,
                     options);
}

Json call_verify(Context& c) {
    return c.json.of(c.in.has("--path") ? verify_file(c.in.text("--path"), c.in.limits())
                                        : verify(c.in.text("--certificate"), c.in.limits()));
}

/// `machines` equal ones serve unless the request names others.
std::unique_ptr<Algorithm> chosen_algorithm(const Context& c, std::optional<int> machines = std::nullopt) {
    const Request in = c.in.with_many_machines(machines);
    if (!in.has("--function")) return load_algorithm(in.text("--algorithm"), c.limited(algorithm_options(in)));
    const auto place = [&call = c.call](std::span<const Number> loads, const Number& size) {
        Message question{"place", ""};
        for (const Number& load : loads) question.text += load.str() + '\n';
        question.text += size.str();
        return call.ask(std::move(question));
    };
    return make_algorithm(in.problem(), place, in.text("--function"));
}

Json call_schedule(Context& c) {
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(c);
    const std::vector<Number> jobs = c.in.numbers("--jobs");
    const ScheduleOptions options{c.in.number_if_given("--opt"), c.in.has("--trace"), c.deadline.rest()};
    return c.json.of(schedule(*algorithm, jobs, options), algorithm->problem(), jobs);
}

Json call_schedule_file(Context& c) {
    JobListOptions list = job_list_options(c.in);
    list.on_notice = [&](const std::string& sentence) { c.notice(sentence); };
    JobStream stream(c.in.text("--path"), list, c.deadline.rest());
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(c, stream.machines());
    StreamOptions options = stream_options(c.in);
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
    return c.json.of(result, algorithm->problem(), jobs);
}

Json call_optimum(Context& c) {
    const Machines machines = c.in.with_many_machines().problem().machines;
    const std::vector<Number> jobs = c.in.numbers("--jobs");
    return ResultJson::of(offline_optimum(machines, jobs, c.deadline.rest()));
}

Json call_attack(Context& c) {
    const AttackOptions options = attack_options(c.in);
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(c);
    const std::optional<Number> claim = c.in.claimed_ratio(*algorithm);
    return c.json.of(attack(*algorithm, c.limited(options)), *algorithm, claim);
}

Json call_certify(Context& c) {
    const CertifyOptions options = c.limited(certify_options(c.in));
    return c.json.of(certify(c.in.text("--algorithm"), options), options);
}

Json call_polish(Context& c) {
    const PolishOptions options = polish_options(c.in);
    return c.json.of(c.in.has("--path") ? polish_file(c.in.text("--path"), options) : polish(c.certificate(), options),
                     options);
}

Json call_sweep(Context& c) {
    SweepOptions options = sweep_options(c.in);
    options.on_progress = [&](const SweptSpeed& done) { c.progress(done); };
    const std::vector<Number> speeds = sweep_speeds(c.in);
    return c.json.of(sweep(speeds, c.in.text("--out"), options), speeds.size());
}

Json call_maps(Context& c) {
    const MapsOptions options = maps_options(c.in);
    return c.json.of(maps(c.in.problem(), options), c.in.problem(), options);
}

Json call_experiment(Context& c) {
    const ExperimentOptions options = experiment_options(c.in);
    return c.json.of(experiment(c.in.text("--algorithm"), options), options);
}

Json call_export(Context& c) {
    const ExportOptions options = export_options(c.in);
    const std::optional<std::string> out = c.in.text_if_given("--out"), path = c.in.text_if_given("--path");
    if (out) require_writable(*out);
    if (std::error_code ignored; out && path)
        for (const std::string& input : export_inputs(*path))
            if (std::filesystem::equivalent(*out, input, ignored))
                throw InputError("out= is the certificate itself, or another input, which would be lost");
    const std::string text = c.in.has("--algorithm") ? export_algorithm(c.in.text("--algorithm"), options)
                             : path                  ? export_file(*path, options)
                                                     : export_certificate(c.certificate(), options);
    if (out) write_file(*out, text);
    return text;
}

Json call_bench(Context& c) {
    BenchOptions options = bench_options(c.in);
    options.program = c.in.text("--program");
    options.on_progress = [&](const BenchResult& so_far) { c.progress(so_far); };
    return c.json.of(bench(options));
}

Json call_nodes(Context& c) {
    const Certificate proof = c.certificate();
    return proof.adversary() != nullptr ? ResultJson::of(proof.adversary_nodes())
                                        : ResultJson::of(proof.formula_nodes());
}

Json call_coefficients(Context& c) {
    const Coefficients found = coefficients(c.formula());
    return Json::Array{Json::array_of(found.numerator), Json::array_of(found.denominator)};
}

Json call_load(Context& c) {
    c.json.certificates.push_back(Certificate::load(c.in.text("--path"), c.in.limits()).text());
    return Json::object({{"certificate", c.in.text("--path")}, {"certificate_index", 0}});
}

Json call_save(Context& c) {
    c.certificate().save(c.in.text("--path"));
    return {};
}

}  // namespace

Message run_command(const std::string& command, Call& call) {
    using C = Context&;
    const std::initializer_list<std::pair<const char*, Json (*)(C)>> commands{
        {"bound", call_bound},
        {"exact_range", call_exact_range},
        {"prove", call_prove},
        {"verify", call_verify},
        {"schedule", call_schedule},
        {"schedule_file", call_schedule_file},
        {"optimum", call_optimum},
        {"attack", call_attack},
        {"certify", call_certify},
        {"polish", call_polish},
        {"sweep", call_sweep},
        {"maps", call_maps},
        {"experiment", call_experiment},
        {"export", call_export},
        {"bench", call_bench},
        {"nodes", call_nodes},
        {"load", call_load},
        {"save", call_save},
        {"published", [](C c) { return c.json.of(published_bounds(c.in.problem())); }},
        {"claim", [](C c) { return c.json.of(c.certificate().claim(c.in.limits())); }},
        {"pairs", [](C c) { return ResultJson::of(c.certificate().map_pairs()); }},
        {"structure", [](C c) -> Json { return c.certificate().structure().dump(); }},
        {"svg", [](C c) -> Json { return c.certificate().svg(c.in.limits()); }},
        {"number", [](C c) -> Json { return Number::parse(c.in.text("--value")).str(); }},
        {"formula", [](C c) -> Json { return c.formula().at(Number::parse(c.in.text("--speed"))).str(); }},
        {"simplified", [](C c) -> Json { return simplified(c.formula()).str(); }},
        {"coefficients", call_coefficients},
        {"latex", [](C c) -> Json { return latex(c.formula()); }},
        {"version", [](C) -> Json { return version(); }}};
    Context context{call};
    for (const auto& [name, run] : commands)
        if (command == name) return {"result", run(context).dump(), std::move(context.json.certificates)};
    throw std::invalid_argument("there is no call " + command);
}

}  // namespace stretchproof::python
