// The public certify(): it reads the algorithm, turns the options into a claim about rules, and words the findings in
// public types.
#include <algorithm>

#include "algorithm/greedy.hpp"
#include "algorithm/load.hpp"
#include "algorithm/rule_algorithm.hpp"
#include "base/ceilings.hpp"
#include "base/text.hpp"
#include "certify/certify.hpp"
#include "certify/parts_folder.hpp"
#include "problem/model.hpp"

namespace stretchproof {
namespace {

/// Sets the claim's speeds, and returns the values of s.
Interval choose_speeds(const CertifyOptions& options, RuleClaim& claim) {
    if (!options.speed) {
        if (!options.machines && claim.rules.machines == 2)
            throw InputError("name the machines with --speed, --speeds or --machines");
        const Machines machines = options.machines ? *options.machines : Machines::equal(claim.rules.machines);
        require_between("the number of machines", machines.count(), 1, ceiling::machines);
        claim.speeds = speed_terms(machines);
        return Interval::point(machines.fastest());
    }
    with_context("--speeds", [&] {
        for (const std::string_view speed : split(options.speeds, ',')) claim.speeds.emplace_back(trim(speed));
        if (claim.speeds.back().text != "s") throw InputError("beside --speed, the last speed must be s, as in 1,1,s");
        Machines::equal(static_cast<int>(claim.speeds.size()));  // refuses too many
    });
    Interval speeds = Interval::given(*options.speed);
    if (const std::optional<Number>& only = speeds.from.number(); only && speeds.is_point())
        claim.speeds = speed_terms(claim.machines_at(*only));
    return speeds;
}

/// Sets the claim's model and ratio. Greedy's rules are made here, since they depend on the speeds.
void choose_question(const std::string& algorithm, const CertifyOptions& options, RuleClaim& claim) {
    Rules& rules = claim.rules;
    const ModelSpec model = options.model ? ModelSpec(*options.model) : rules.model;
    if (algorithm == "greedy") {
        std::optional<Rules::Term> ratio = std::move(rules.ratio);
        rules = greedy_rules(claim.speeds, model);
        rules.ratio = std::move(ratio);
    }
    require_model(model, rules.model, rules.name);
    if (options.best) return;
    claim.ratio = rules.ratio;
    if (!options.claim.empty())
        with_context("--claim", [&] { rules.require_in_speeds(claim.ratio.emplace(options.claim)); });
    if (!claim.ratio) throw InputError("the rules name no ratio; give one with --claim, or find it with --best");
}

/// A map is its own certificate, and so are the rules in a certificate of cases.
CertifyResult certify_stored(const std::string& path, const CertifyOptions& options, const Budget& budget) {
    std::optional<Machines> machines = options.machines;
    if (options.speed) {
        const std::optional<Number> only = options.speed->is_point() ? options.speed->from.number() : std::nullopt;
        if (!only) throw InputError("--speed: a certificate is certified at one speed; verify checks its whole range");
        if (options.speeds != CertifyOptions().speeds)
            throw InputError("give only one of --speed, --speeds and --machines");
        machines = Machines::pair(*only);
    }
    const auto algorithm = load_algorithm(path, {machines, options.model, options.ratio, budget.rest()});
    const Problem& problem = algorithm->problem();
    const Number& speed = problem.machines.fastest();
    const std::string kind = rules_in(*algorithm) == nullptr ? "map" : "stored algorithm";
    const std::optional<Number> own = algorithm->ratio();
    std::optional<Number> claim = own;
    if (!options.ratio.empty()) claim = with_context("--ratio", [&] { return Formula(options.ratio).at(speed); });
    if (!options.claim.empty()) claim = with_context("--claim", [&] { return Formula(options.claim).at(speed); });
    if (options.best || !own || !claim || *claim < *own)
        throw InputError("a " + kind + " can be certified only for its own ratio or a larger one; try attack");
    std::string text = algorithm_text(path);
    const Verification checked = verify(text, budget.rest());
    if (!checked.valid) throw InputError("the " + kind + " is not a valid certificate: " + checked.message);
    CertifyResult result{algorithm->name(), problem.model, problem.machines.count(), problem.str(), claim->str()};
    result.parts.push_back({Interval::point(speed).speeds(), CertifyVerdict::certified});
    result.parts[0].certificate = Certificate::from_text(std::move(text));
    result.stored = {kind, problem};
    return result;
}

CertifyResult::Part public_part(const SpeedFinding& finding) {
    const auto formula = [](const std::optional<Quantity>& bound) {
        return bound ? std::optional(Formula(bound->str())) : std::nullopt;
    };
    CertifyResult::Part part{finding.speeds.speeds(),
                             finding.verdict == SpeedFinding::Verdict::holds   ? CertifyVerdict::certified
                             : finding.verdict == SpeedFinding::Verdict::fails ? CertifyVerdict::refuted
                                                                               : CertifyVerdict::unknown,
                             formula(finding.lower), formula(finding.upper), finding.attained};
    if (finding.certificate) part.certificate = Certificate::from_text(finding.certificate->dump_lines());
    part.example = finding.example;
    return part;
}

}  // namespace

std::string_view verdict_name(CertifyVerdict verdict) {
    return verdict == CertifyVerdict::certified ? "certified"
           : verdict == CertifyVerdict::refuted ? "refuted"
                                                : "unknown";
}

const CertifyResult::Part& CertifyResult::worst() const {
    for (const CertifyVerdict bad : {CertifyVerdict::refuted, CertifyVerdict::unknown})
        if (const auto part = std::ranges::find(parts, bad, &Part::verdict); part != parts.end()) return *part;
    return parts.at(0);
}

CertifyResult certify(const std::string& algorithm, const CertifyOptions& options) {
    if (!options.claim.empty() && options.best) throw InputError("give --claim or --best, not both");
    if (options.machines && options.speed) throw InputError("give only one of --speed, --speeds and --machines");
    const Budget budget(options.limits);
    std::optional<Rules> rules = load_rules(algorithm, options.ratio);
    if (!rules) {
        CertifyResult result = certify_stored(algorithm, options, budget);
        if (!options.parts_folder) return result;
        certifier::prepare_parts_folder(*options.parts_folder);
        result.earlier_parts = certifier::save_parts(*options.parts_folder, result.parts);
        return result;
    }
    RuleClaim claim{std::move(*rules), {}, {}};
    const Interval speeds = choose_speeds(options, claim);
    choose_question(algorithm, options, claim);
    if (options.parts_folder) certifier::prepare_parts_folder(*options.parts_folder);
    const Certification found =
        with_context(algorithm_label(algorithm), [&] { return certify(claim, speeds, budget); });

    CertifyResult result{claim.rules.name, claim.rules.model.base(), claim.rules.machines, claim.setting()};
    if (claim.ratio) result.claim = claim.ratio->text;
    result.thresholds_moved = !options.ratio.empty() && claim.rules.uses_ratio();
    result.stopped = found.stopped;
    for (const SpeedFinding& finding : found.findings) result.parts.push_back(public_part(finding));
    if (options.parts_folder) result.earlier_parts = certifier::save_parts(*options.parts_folder, result.parts);
    return result;
}

}  // namespace stretchproof
