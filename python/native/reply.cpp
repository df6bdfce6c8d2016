#include "reply.hpp"

#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof::python {
namespace {

Value saved_certificate(const std::string& path) { return record("SavedCertificate", {{"path", path}}); }

}  // namespace

Value record(const char* type, std::initializer_list<Field> fields) {
    Json::Object members;
    members.reserve(fields.size() + 1);
    members.emplace_back("type", type);
    for (const Field& field : fields) members.emplace_back(field.name, field.value.json);
    return Json(std::move(members));
}

Value::Value(const Number& number)
    : Value(
          number.is_rational()
              ? record("Fraction", {{"text", number.str()}})
              : record("Surd", {{"a", number.rational_part()}, {"b", number.root_part()}, {"d", number.radicand()}})) {}

Value::Value(const Formula& formula) : Value(record("Formula", {{"text", formula.str()}})) {}

Value::Value(const Speed& speed) {
    if (const std::optional<Number> number = speed.number()) {
        json = Value(*number).json;
        return;
    }
    const Json root = speed.to_json();
    const Json::Array& ends = root.at("between").array();
    json = record("Root", {{"polynomial", Formula(root.at("root_of").string())},
                           {"low", Number::parse(ends[0].string())},
                           {"high", Number::parse(ends[1].string())},
                           {"decimal", speed.decimal(18)}})
               .json;
}

Value::Value(const SpeedInterval& speeds)
    : Value(record("Interval", {{"start", speeds.from},
                                {"end", speeds.to},
                                {"start_open", speeds.from_open},
                                {"end_open", speeds.to_open}})) {}

Value::Value(const Problem& problem)
    : Value(record(
          "Problem",
          {{"speeds", problem.machines.speeds()}, {"model", model_name(problem.model)}, {"text", problem.str()}})) {}

Value::Value(const PublishedBound& bound)
    : Value(record("PublishedBound", {{"ratio", bound.ratio},
                                      {"formula", bound.formula.empty() ? Value() : Formula(bound.formula)},
                                      {"source", bound.source}})) {}

Value::Value(const CertificateClaim& claim) {
    std::vector<Value> speeds;
    speeds.reserve(claim.speeds.size());
    for (const Formula& speed : claim.speeds) speeds.push_back(ratio_on(speed, claim.range));
    json = record("Claim", {{"format", claim.format},
                            {"bound", claim.bound},
                            {"model", model_name(claim.model)},
                            {"speeds", speeds},
                            {"range", claim.range},
                            {"ratio", ratio_on(claim.ratio, claim.range)},
                            {"grid", claim.grid > 0 ? claim.grid : Value()}})
               .json;
}

Value::Value(const AdversaryNode& node) : Value(record("Node", {{"job", node.job}, {"replies", node.replies}})) {}

Value::Value(const FormulaNode& node)
    : Value(record("Node", {{"job", node.job},
                            {"replies", node.replies},
                            {"packing", node.packing},
                            {"sand", node.sand},
                            {"job_at_full", node.job_at_full}})) {}

Value::Value(const MapPair& pair) : Value(record("MapPair", {{"levels", pair.levels}, {"rooms", pair.rooms}})) {}

Value::Value(const Packing& packing)
    : Value(record("Packing", {{"makespan", packing.makespan}, {"machines", packing.machines}})) {}

Value::Value(const Prefix& prefix)
    : Value(record("Prefix", {{"jobs", prefix.jobs},
                              {"makespan", prefix.makespan},
                              {"optimum", prefix.optimum},
                              {"ratio", prefix.ratio}})) {}

Value::Value(const SweptSpeed& swept) {
    const auto &lower = swept.lower, &upper = swept.upper;
    json = record("SweptSpeed", {{"speed", swept.speed()},
                                 {"lower", lower ? lower->ratio : Value()},
                                 {"upper", upper ? upper->ratio : Value()},
                                 {"lower_certificate", lower ? saved_certificate(lower->certificate) : Value()},
                                 {"upper_certificate", upper ? saved_certificate(upper->certificate) : Value()},
                                 {"stopped", swept.stopped}})
               .json;
}

Value::Value(const SweepResult::Segment& segment)
    : Value(record("Segment", {{"speeds", segment.speeds},
                               {"ratio", segment.ratio},
                               {"certificate", saved_certificate(segment.certificate)}})) {}

Value::Value(const RangeResult::Piece& piece)
    : Value(record("Piece", {{"speeds", piece.speeds},
                             {"lower", piece.lower},
                             {"upper", piece.upper},
                             {"exact", piece.exact()},
                             {"lower_certificate", saved_certificate(piece.lower_certificate)},
                             {"upper_certificate", saved_certificate(piece.upper_certificate)}})) {}

Value::Value(const RangeResult& range)
    : Value(record("RangeResult", {{"pieces", range.pieces},
                                   {"summary", range.summary},
                                   {"reused", range.reused},
                                   {"notes", range.notes},
                                   {"stopped", range.stopped},
                                   {"table", range.table},
                                   {"plot", range.svg}})) {}

Value::Value(const ExperimentResult::Trial& trial)
    : Value(record("Trial", {{"jobs", trial.sizes}, {"optimum", trial.optimum}, {"ratio", trial.ratio}})) {}

Value::Value(const ExperimentResult::AtSpeed& trials)
    : Value(record("TrialsAtSpeed",
                   {{"speed", trials.speed}, {"claimed_ratio", trials.claimed_ratio}, {"trials", trials.trials}})) {}

Value::Value(const ExperimentResult::RuleUse& use)
    : Value(record("RuleUse", {{"label", use.label}, {"instances", use.instances}, {"jobs", use.jobs}})) {}

Value::Value(const ExperimentResult::StepCount& count)
    : Value(record("StepCount", {{"step", count.step}, {"count", count.ours}, {"paper", count.paper}})) {}

Value::Value(const Measurement& run)
    : Value(record("Measurement", {{"verdict", run.verdict},
                                   {"seconds", run.seconds},
                                   {"positions", run.positions},
                                   {"peak_bytes", run.peak_bytes}})) {}

Value::Value(const BenchRow& row)
    : Value(record("BenchRow", {{"name", row.instance.name},
                                {"correct", row.correct()},
                                {"runs", row.runs},
                                {"verify", row.verify},
                                {"other", row.other},
                                {"certificate_bytes", row.certificate_bytes}})) {}

Value::Value(const BenchResult& result)
    : Value(record("Benchmark", {{"threads", result.threads}, {"rows", result.rows}, {"stopped", result.stopped}})) {}

Value ratio_on(const std::optional<Formula>& formula, const SpeedInterval& speeds) {
    if (!formula) return {};
    const std::optional<Number> only = speeds.is_point() ? speeds.from.number() : std::nullopt;
    try {
        if (const std::optional<Number> value = only ? formula->at(*only) : formula->number()) return *value;
    } catch (const InputError&) {
        // A claim about rules may name the speeds s1, s2 and so on, and then stays as it is written.
    }
    return *formula;
}

Value published_value(const Problem& problem) {
    const PublishedBounds bounds = published_bounds(problem);
    return record("Published", {{"lower", bounds.lower}, {"upper", bounds.upper}, {"text", bounds.text()}});
}

Value schedule_value(const Problem& problem, const std::vector<Number>& jobs, const Schedule& schedule) {
    return record("Schedule", {{"problem", problem},
                               {"jobs", jobs},
                               {"machines", schedule.machines},
                               {"rules", schedule.rules},
                               {"loads", schedule.loads},
                               {"makespan", schedule.makespan},
                               {"optimum", schedule.optimum},
                               {"ratio", schedule.ratio},
                               {"complete", schedule.complete},
                               {"worst_prefix", schedule.worst_prefix},
                               {"optimum_lower", schedule.optimum_lower},
                               {"optimum_upper", schedule.optimum_upper}});
}

Value witness_value(const Problem& problem, const std::optional<Witness>& witness) {
    if (!witness) return {};
    return record("Witness",
                  {{"online", schedule_value(problem, witness->jobs, witness->online)}, {"offline", witness->offline}});
}

Value Reply::certificate(std::string text, const std::string& path) {
    files_.push_back(std::move(text));
    return record("Certificate", {{"index", files_.size() - 1}, {"path", path}});
}

Value Reply::certificate(const std::optional<Certificate>& proof, const std::string& path) {
    return proof ? certificate(proof->text(), path) : Value();
}

Value Reply::bracket(const Problem& problem, const Bracket& found, const std::string& lower_path,
                     const std::string& upper_path) {
    const auto &lower = found.lower, &upper = found.upper;
    const std::string message = (lower ? lower_bound_claim(problem, lower->ratio) : "No lower bound was proved.") +
                                '\n' +
                                (upper ? upper_bound_claim(problem, upper->ratio) : "No upper bound was proved.");
    return record("Bracket", {{"problem", problem},
                              {"lower", lower ? lower->ratio : Value()},
                              {"upper", upper ? upper->ratio : Value()},
                              {"lower_certificate", lower ? certificate(lower->certificate, lower_path) : Value()},
                              {"upper_certificate", upper ? certificate(upper->certificate, upper_path) : Value()},
                              {"lower_grid", lower && lower->grid > 0 ? lower->grid : Value()},
                              {"upper_grid", upper && upper->grid > 0 ? upper->grid : Value()},
                              {"published", published_value(problem)},
                              {"message", message},
                              {"stopped", found.stopped}});
}

}  // namespace stretchproof::python
