// A new key is added here, and a field of that name to the Python class. Released keys keep their meaning, and so does
// the absence of one.
#include "stretchproof/result_json.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"
#include "stretchproof/version.hpp"

namespace stretchproof {
namespace {

/// Anything that stands after a key. The conversions are implicit, so that a form reads as the list of its keys.
struct KeyValue {
    KeyValue(Json plain = {}) : json(std::move(plain)) {}
    template <class Plain>
    requires std::constructible_from<Json, Plain> KeyValue(const Plain& plain) : json(plain) {}
    KeyValue(const Number& number) : json(number.str()) {}
    KeyValue(const Rational& number) : json(number.str()) {}
    KeyValue(const Formula& formula) : json(formula.str()) {}
    template <class Item>
    KeyValue(const std::optional<Item>& item) : json(item ? KeyValue(*item).json : Json()) {}
    template <class Item>
    KeyValue(const std::vector<Item>& items) : json(Json::Array()) {
        for (const Item& item : items) json.array().push_back(KeyValue(item).json);
    }

    mutable Json json;  // it is moved out of the list
};

struct Key {
    std::string name;
    KeyValue value;
    bool present = true;
};

Json with_keys(Json object, std::initializer_list<Key> keys) {
    for (const Key& key : keys)
        if (key.present) object[key.name] = std::move(key.value.json);
    return object;
}

Json object_of(std::initializer_list<Key> keys) { return with_keys(Json::object(), keys); }

Json merged(Json object, const Json& more) {
    for (const auto& [name, value] : more.members()) object[name] = value;
    return object;
}

template <class Item, class Form>
Json each_as(const std::vector<Item>& items, const Form& form) {
    Json::Array forms;
    for (const Item& item : items) forms.push_back(KeyValue(form(item)).json);
    return forms;
}

Key stopped_key(const std::string& why) { return {"stopped", why, !why.empty()}; }
Key verdict_key(const std::string& stopped) { return {"verdict", stopped.empty() ? "proved" : "unknown"}; }
Json numbered_from_one(const std::vector<int>& machines) {
    return each_as(machines, [](int machine) { return machine + 1; });
}

/// A number if the formula has one value on these speeds; otherwise the formula.
Json value_on(const std::optional<Formula>& formula, const SpeedInterval& speeds) {
    if (!formula) return {};
    const std::optional<Number> only = speeds.is_point() ? speeds.from.number() : std::nullopt;
    try {
        if (const std::optional<Number> value = only ? formula->at(*only) : formula->number()) return value->str();
    } catch (const InputError&) {
        // A claim about rules may name the speeds s1, s2 and so on, and then stays as it is written.
    }
    return formula->str();
}

/// The machines of a certify() call at one of its speeds.
Machines certified_machines(const CertifyOptions& options, int count, const Number& speed) {
    if (options.machines) return *options.machines;
    if (!options.speed) return Machines::equal(count);
    std::vector<Number> speeds;
    for (const std::string_view term : split(options.speeds, ','))
        speeds.push_back(Formula(std::string(term)).at(speed));
    return Machines(speeds);
}

Json measurement_json(const Measurement& run) {
    return object_of({{"verdict", run.verdict}, {"seconds", run.seconds}, {"peak_bytes", run.peak_bytes}});
}

}  // namespace

Json ResultJson::attach(const std::optional<Certificate>& certificate) {
    if (!full_ || !certificate) return {};
    certificates.push_back(certificate->text());
    return certificates.size() - 1;
}

Json ResultJson::of(const Problem& problem) const {
    return object_of({{"model", model_name(problem.model)},
                      {"speeds", problem.machines.speeds()},
                      {"setting", full_ ? problem.str() : "", full_}});
}

Json ResultJson::of(const SpeedInterval& speeds) const {
    Json object = speeds.to_json();
    if (full_ && !speeds.from.number()) object["from"]["decimal"] = speeds.from.decimal(18);
    if (full_ && speeds.to && !speeds.to->number()) object["to"]["decimal"] = speeds.to->decimal(18);
    return object;
}

Json ResultJson::of(const ProofResult& result, bool lower, const Problem& problem, const Number& ratio, int grid,
                    const ProofOptions& options) {
    const int ranks = options.ranks != nullptr ? options.ranks->count() : 1;
    return with_keys(
        merged(object_of({{"verdict", verdict_name(result.verdict)}}), of(problem)),
        {{"ratio", ratio},
         {"grid", grid},
         {"positions", result.positions},
         {"search_seconds", result.search_seconds},
         {"check_seconds", result.check_seconds},
         {"ranks", ranks},
         {"times_forgotten", result.times_forgotten},
         {"opening", options.opening, !options.opening.empty()},
         {"resumed", result.resumed, !options.checkpoint.empty()},
         stopped_key(result.stopped),
         {"messages", result.traffic.messages, ranks > 1},
         {"message_bytes", result.traffic.bytes, ranks > 1},
         {"side", lower ? "lower" : "upper", full_},
         {"saved", result.saved, full_},
         {"theorem", (lower ? lower_bound_claim : upper_bound_claim)(problem, ratio), full_ && result.certificate},
         {"certificate_index", attach(result.certificate), full_}});
}

Json ResultJson::of(const Bracket& result, const Problem& problem, const BoundFolder* folder) {
    Json object = merged(object_of({verdict_key(result.stopped)}), of(problem));
    std::string message;
    for (const bool lower : {true, false}) {
        const std::string side = lower ? "lower" : "upper";
        const std::optional<Bound>& bound = lower ? result.lower : result.upper;
        object[side] = Json();
        message += lower ? "" : "\n";
        message += bound ? (lower ? lower_bound_claim : upper_bound_claim)(problem, bound->ratio)
                         : "No " + side + " bound was proved.";
        if (!bound) continue;
        const BoundFolder::File file = folder == nullptr ? BoundFolder::File()
                                       : lower           ? folder->lower()
                                                         : folder->upper();
        object = with_keys(std::move(object), {{side, bound->ratio},
                                               {side + "_grid", bound->grid},
                                               {side + "_certificate", file.path, folder != nullptr},
                                               {side + "_start", file.start_path, file.start.has_value()},
                                               {side + "_kept", file.kept, !file.kept.empty()},
                                               {side + "_certificate_index", attach(bound->certificate), full_}});
    }
    return with_keys(
        std::move(object),
        {{"published", of(published_bounds(problem))}, stopped_key(result.stopped), {"message", message, full_}});
}

Json ResultJson::of(const RangeResult& result) const {
    const auto piece_json = [&](const RangeResult::Piece& piece) {
        const Json ends = of(piece.speeds);
        return with_keys(full_ ? ends : object_of({{"from", ends.at("from")}, {"to", ends.at("to")}}),
                         {{"from_decimal", piece.speeds.from.decimal(9)},
                          {"to_decimal", piece.speeds.to ? piece.speeds.to->decimal(9) : "inf"},
                          {"lower", piece.lower},
                          {"upper", piece.upper},
                          {"exact", piece.exact()},
                          {"lower_certificate", piece.lower_certificate},
                          {"upper_certificate", piece.upper_certificate}});
    };
    return object_of({verdict_key(result.stopped),
                      {"model", model_name(Model::known_opt)},
                      {"exact", result.stopped.empty()},
                      {"reused", result.reused},
                      {"notes", result.notes},
                      {"pieces", each_as(result.pieces, piece_json)},
                      stopped_key(result.stopped),
                      {"summary", result.summary, full_},
                      {"table", result.table, full_},
                      {"plot", result.svg, full_}});
}

Json ResultJson::of(const SweptSpeed& result) const {
    const auto &lower = result.lower, &upper = result.upper;
    return object_of({{"speed", result.speed()},
                      {"lower", lower ? lower->ratio : KeyValue()},
                      {"upper", upper ? upper->ratio : KeyValue()},
                      {"published", of(published_bounds(result.problem))},
                      {"lower_certificate", lower ? lower->certificate : KeyValue(), full_},
                      {"upper_certificate", upper ? upper->certificate : KeyValue(), full_},
                      {"stopped", result.stopped, full_}});
}

Json ResultJson::of(const SweepResult& result, std::size_t speeds) const {
    const auto segment_json = [&](const SweepResult::Segment& segment) {
        return with_keys(of(segment.speeds), {{"ratio", segment.ratio}, {"certificate", segment.certificate}});
    };
    return object_of({verdict_key(result.stopped),
                      {"speeds", speeds},
                      {"finished", result.finished},
                      {"reused", result.reused},
                      {"formulas", result.formulas},
                      {"results", each_as(result.speeds, [&](const SweptSpeed& speed) { return of(speed); })},
                      {"kept", result.kept, !result.kept.empty()},
                      stopped_key(result.stopped),
                      {"segments", full_ ? each_as(result.segments, segment_json) : Json(), full_},
                      {"plot", result.svg, full_}});
}

Json ResultJson::of(const Verification& result) const {
    return object_of(
        {{"verdict", result.valid ? "valid" : "invalid"},
         {"format", result.format},
         {"bound", result.bound},
         {result.valid ? "claim" : "reason", result.message},
         {"ratio", result.ratio, result.valid},
         {"ratio_value", full_ && result.valid ? value_on(Formula(result.ratio), {Number(1)}) : Json(), full_}});
}

Json ResultJson::of(const Schedule& result, const Problem& problem, const std::vector<Number>& jobs) const {
    const Prefix prefix = result.worst_prefix.value_or(Prefix());
    const Json prefix_json = object_of(
        {{"jobs", prefix.jobs}, {"makespan", prefix.makespan}, {"optimum", prefix.optimum}, {"ratio", prefix.ratio}});
    return with_keys(of(problem), {{"loads", result.loads},
                                   {"makespan", result.makespan},
                                   {"optimum", result.optimum},
                                   {"optimum_lower", result.optimum_lower, result.optimum_lower.has_value()},
                                   {"optimum_upper", result.optimum_upper, result.optimum_upper.has_value()},
                                   {"ratio", result.ratio},
                                   {"worst_prefix", prefix_json, result.worst_prefix.has_value()},
                                   {"complete", result.complete, full_},
                                   {"jobs", jobs, full_},
                                   {"machines", numbered_from_one(result.machines), full_},
                                   {"rules", result.rules, full_}});
}

Json ResultJson::of(const Packing& packing) {
    return object_of({{"optimum", packing.makespan}, {"packing", numbered_from_one(packing.machines)}});
}

Json ResultJson::of(const Witness& witness, const Problem& problem) const {
    return merged(object_of({{"jobs", witness.jobs},
                             {"makespan", witness.online.makespan},
                             {"machines", numbered_from_one(witness.online.machines)},
                             {"rules", witness.online.rules},
                             {"online", of(witness.online, problem, witness.jobs), full_}}),
                  of(witness.offline));
}

Json ResultJson::of(const AttackResult& result, const Algorithm& algorithm, const std::optional<Number>& claim) const {
    const auto with_ratio = [&](const Witness& witness) {
        return with_keys(of(witness, algorithm.problem()), {{"ratio", witness.online.ratio}});
    };
    const std::optional<Number> ratio = result.ratio();
    const bool fails = result.unplaced || (ratio && claim && *ratio > *claim);
    const Json worst =
        result.worst && ratio ? with_ratio(*result.worst) : object_of({{"jobs", Json(Json::Array())}, {"ratio", {}}});
    return with_keys(merged(merged(object_of({{"algorithm", algorithm.name()}}), of(algorithm.problem())), worst),
                     {{"claimed_ratio", claim},
                      {"within_claim", fails || (claim && result.stopped.empty()) ? Json(!fails) : Json()},
                      {"unplaced", result.unplaced ? with_ratio(*result.unplaced) : Json()},
                      {"states", result.states},
                      {"verdict", "unknown", !result.stopped.empty()},
                      stopped_key(result.stopped)});
}

Json ResultJson::findings(const CertifyResult::Part& part, const CertifyResult& result,
                          const CertifyOptions& options) const {
    const bool has_bounds = full_ || !result.claim || part.verdict == CertifyVerdict::unknown;
    Json object = object_of(
        {{"verdict", verdict_name(part.verdict)},
         {"lower", part.lower, has_bounds},
         {"upper", part.upper, has_bounds},
         {"exact", part.lower && part.lower == part.upper, has_bounds},
         {"attained", part.attained == Attained::unknown ? Json() : Json(part.attained == Attained::yes), has_bounds}});
    if (!part.example) return object;
    const Problem problem{certified_machines(options, result.machines, part.example->speed), result.model};
    return with_keys(merged(std::move(object), of(part.example->witness, problem)),
                     {{"speed", part.example->speed},
                      {"reason", part.example->finds_no_rule() ? "no-rule" : "ratio-exceeded",
                       part.verdict == CertifyVerdict::refuted}});
}

Json ResultJson::of(const CertifyResult& result, const CertifyOptions& options) {
    const auto part_json = [&](const CertifyResult::Part& part) {
        Json object = merged(of(part.speeds), findings(part, result, options));
        if (!full_) return object;
        return with_keys(std::move(object), {{"lower_value", value_on(part.lower, part.speeds)},
                                             {"upper_value", value_on(part.upper, part.speeds)},
                                             {"certificate", part.path},
                                             {"certificate_index", attach(part.certificate)}});
    };
    Json object = findings(result.worst(), result, options);
    for (const char* key : {"lower", "upper", "attained"})
        if (object.find(key) != nullptr && result.parts.size() > 1) object[key] = Json();
    if (result.stored) object = merged(std::move(object), of(result.stored->problem));
    const SpeedInterval all{result.parts.front().speeds.from, result.parts.back().speeds.to};
    return with_keys(std::move(object),
                     {{"algorithm", result.algorithm},
                      {"ratio", result.claim},
                      {"model", model_name(result.model)},
                      {"thresholds_moved", result.thresholds_moved},
                      {"ranges", each_as(result.parts, part_json)},
                      {"earlier_parts", result.earlier_parts, result.earlier_parts.has_value()},
                      stopped_key(result.stopped),
                      {"setting", result.setting, full_},
                      {"ratio_value", full_ && result.claim ? value_on(Formula(*result.claim), all) : Json(), full_}});
}

Json ResultJson::of(const PolishResult& result, const PolishOptions& options) {
    Json object = object_of({verdict_key(result.stopped),
                             {"ratio", result.ratio},
                             {"given_ratio", result.given_ratio},
                             {"nodes", result.nodes},
                             {"trees", result.trees},
                             stopped_key(result.stopped),
                             {"speed", result.speed, full_},
                             {"given_nodes", result.given_nodes, full_},
                             {"message", result.message, full_},
                             {"certificate_index", attach(result.certificate), full_}});
    if (!options.formula) return object;
    const CertificateClaim claim = result.certificate.claim();
    return with_keys(std::move(object), {{"formula", claim.ratio},
                                         {"from", claim.range.from.str()},
                                         {"to", claim.range.to ? Json(claim.range.to->str()) : Json()}});
}

Json ResultJson::of(const MapsResult& result, const Problem& problem, const MapsOptions& options) {
    return object_of({{"value", result.value},
                      {"ratio", result.ratio},
                      {"family", result.family},
                      {"ratio_any_spread", result.ratio_any_spread},
                      {"claim", result.message},
                      {"speeds", problem.machines.speeds()},
                      {"class_speeds", result.class_speeds},
                      {"eps", options.eps},
                      {"window", result.window},
                      {"jobs_per_size", result.jobs_per_size},
                      {"paper_window", result.paper_window},
                      {"paper_jobs_per_size", result.paper_jobs_per_size},
                      {"classes", result.classes},
                      {"configurations", result.configurations},
                      {"maps", result.maps},
                      {"evaluated_maps", result.evaluated_maps},
                      {"reached_classes", result.reached_classes},
                      {"speed_loss", result.speed_loss, full_},
                      {"paper_classes", result.paper_classes, full_},
                      {"certificate_index", attach(result.certificate), full_}});
}

Json ResultJson::of(const ExperimentResult& result, const ExperimentOptions& options) const {
    const auto rule_json = [](const ExperimentResult::RuleUse& use) {
        return object_of({{"rule", use.label}, {"instances", use.instances}, {"jobs", use.jobs}});
    };
    const auto step_json = [](const ExperimentResult::StepCount& count) {
        return object_of({{"step", count.step}, {"count", count.ours}, {"paper", count.paper}});
    };
    const auto trial_json = [](const ExperimentResult::Trial& trial) {
        return object_of({{"jobs", trial.sizes}, {"optimum", trial.optimum}, {"ratio", trial.ratio}});
    };
    const auto speed_json = [&](const ExperimentResult::AtSpeed& at) {
        return object_of(
            {{"speed", at.speed}, {"claimed_ratio", at.claimed_ratio}, {"trials", each_as(at.trials, trial_json)}});
    };
    Json object = object_of({{"algorithm", result.algorithm},
                             {"seed", options.seed},
                             {"from", result.speeds.front().speed},
                             {"to", result.speeds.back().speed},
                             {"points", result.speeds.size()},
                             {"instances", result.trials},
                             {"worst_ratio", result.worst_ratio},
                             {"above_claim", result.above_claim},
                             {"unplaced", result.unplaced},
                             {"rules", each_as(result.rules, rule_json)},
                             {"steps", each_as(result.steps, step_json), !result.steps.empty()}});
    if (!full_) return object;
    return with_keys(std::move(object),
                     {{"speeds", each_as(result.speeds, speed_json)}, {"csv", result.csv()}, {"plot", result.svg()}});
}

Json ResultJson::of(const BenchResult& result) const {
    const auto row_json = [&](const BenchRow& row) {
        std::size_t column = 0;
        const auto run_json = [&](const Measurement& run) {
            return with_keys(measurement_json(run),
                             {{"threads", result.threads[column++]},
                              {"positions", row.instance.command == "bound" ? Json() : Json(run.positions)}});
        };
        const auto other_json = [&](const std::optional<Measurement>& run) {
            return run ? with_keys(measurement_json(*run), {{"positions", run->positions, full_}}) : Json();
        };
        return object_of({{"name", row.instance.name},
                          {"expected", row.instance.verdict},
                          {"correct", row.correct()},
                          {"runs", each_as(row.runs, run_json)},
                          {"scaling", row.runs.front().seconds / row.runs.back().seconds},
                          {"verify", other_json(row.verify), row.verify.has_value()},
                          {"certificate_bytes", row.certificate_bytes, row.verify.has_value()},
                          {"other", other_json(row.other), row.other.has_value()},
                          {"ratio", row.ratio(), row.ratio().has_value()}});
    };
    const bool complete = result.stopped.empty(), correct = std::ranges::all_of(result.rows, &BenchRow::correct);
    return object_of({{"format", "stretchproof-bench"},
                      {"version", 1},
                      {"program", version()},
                      {"vector", result.vector_instructions},
                      {"instances", each_as(result.rows, row_json)},
                      {"verdict", !complete ? "unknown"
                                  : correct ? "correct"
                                            : "incorrect"},
                      {"mean_ratio", result.mean_ratio(), complete && result.mean_ratio()},
                      stopped_key(result.stopped),
                      {"threads", result.threads, full_}});
}

Json ResultJson::of(const PublishedBounds& bounds) const {
    return with_keys(bounds.to_json(), {{"text", full_ ? bounds.text() : "", full_}});
}

Json ResultJson::of(const CertificateClaim& claim) const {
    return object_of(
        {{"format", claim.format},
         {"bound", claim.bound},
         {"model", model_name(claim.model)},
         {"speeds", each_as(claim.speeds, [&](const Formula& speed) { return value_on(speed, claim.range); })},
         {"range", of(claim.range)},
         {"ratio", value_on(claim.ratio, claim.range)},
         {"grid", claim.grid, claim.grid > 0}});
}

Json ResultJson::of(const std::vector<AdversaryNode>& nodes) {
    return each_as(nodes, [](const auto& node) { return object_of({{"job", node.job}, {"replies", node.replies}}); });
}

Json ResultJson::of(const std::vector<FormulaNode>& nodes) {
    return each_as(nodes, [](const FormulaNode& node) {
        return object_of({{"formula", node.job},
                          {"replies", node.replies},
                          {"packing", numbered_from_one(node.packing)},
                          {"sand", node.sand},
                          {"job_at_full", node.job_at_full}});
    });
}

Json ResultJson::of(const std::vector<MapPair>& pairs) {
    return each_as(pairs, [](const auto& pair) { return object_of({{"levels", pair.levels}, {"rooms", pair.rooms}}); });
}

}  // namespace stretchproof
