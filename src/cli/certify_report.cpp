#include "certify_report.hpp"

#include <fmt/core.h>

#include "algorithm_options.hpp"

namespace stretchproof::cli {
namespace {

using Finding = CertifyResult::Part;

bool finds_no_rule(const CertifyResult::Example& example) {
    return !example.witness.online.complete &&
           example.witness.online.makespan <= example.ratio * example.witness.online.optimum.value_or(1);
}

/// Adds the finding's bounds and its example.
void describe_finding(const Finding& finding, bool with_bounds, Json& object) {
    const auto formula = [](const std::optional<Formula>& bound) { return bound ? Json(bound->str()) : Json(); };
    if (with_bounds) {
        object["lower"] = formula(finding.lower);
        object["upper"] = formula(finding.upper);
        object["exact"] = finding.lower && finding.lower == finding.upper;
        object["attained"] = finding.attained == Attained::unknown ? Json() : Json(finding.attained == Attained::yes);
    }
    if (!finding.example) return;
    const Witness& witness = finding.example->witness;
    object["speed"] = finding.example->speed.str();
    describe_witness(witness, object);
    if (finding.verdict == CertifyVerdict::refuted)
        object["reason"] = finds_no_rule(*finding.example) ? "no-rule" : "ratio-exceeded";
}

std::string example_text(const Finding& finding) {
    if (!finding.example) return "";
    const Witness& witness = finding.example->witness;
    const Number optimum = witness.online.optimum.value_or(1);
    std::string ending = "the algorithm reaches " + with_decimal(witness.online.makespan, Rounding::down);
    if (optimum != 1) ending += ", a ratio of " + with_decimal(witness.online.makespan / optimum, Rounding::down);
    if (finding.verdict == CertifyVerdict::refuted)
        ending += ", above the ratio " + with_decimal(finding.example->ratio, Rounding::up);
    if (finds_no_rule(*finding.example))
        ending = fmt::format("no rule applies to job {}", witness.online.machines.size() + 1);
    return fmt::format("\n  At s = {}, the jobs {} have optimum {} (on machines {}),\n  and {}.\n  Rules applied: {}",
                       finding.example->speed.str(), listed(witness.jobs), witness.offline.makespan.str(),
                       listed(witness.offline.machines), ending,
                       witness.online.rules.empty() ? "none" : joined(witness.online.rules, ", "));
}

std::string speeds_text(const SpeedInterval& speeds) {
    if (speeds.is_point()) return "s = " + speeds.str();
    if (!speeds.to) return fmt::format("s in {}, from about {} on", speeds.str(), speeds.from.decimal(6));
    return fmt::format("s in {}, about {} to {}", speeds.str(), speeds.from.decimal(6), speeds.to->decimal(6));
}

std::string bound_text(const Formula& bound, Rounding rounding) {
    const std::optional<Number> value = bound.number();
    return value ? with_decimal(*value, rounding) : bound.str();
}

std::string bounds_text(const Finding& finding) {
    if (finding.lower && finding.lower == finding.upper)
        return fmt::format("the ratio is exactly {}.{}", bound_text(*finding.lower, Rounding::nearest),
                           finding.attained == Attained::yes ? ""
                           : finding.attained == Attained::no
                               ? "\n  It is only approached: no list reaches it."
                               : "\n  Lists come arbitrarily close to it; whether one reaches it is not decided.");
    const std::string lower = finding.lower ? "at least " + bound_text(*finding.lower, Rounding::down) : "";
    if (finding.upper)
        return fmt::format("the ratio is {}{}certified to be at most {}.", lower, finding.lower ? ", and " : "",
                           bound_text(*finding.upper, Rounding::up));
    if (finding.lower) return fmt::format("the ratio is {}. It is not proved that every job finds a rule.", lower);
    return "no bound was found.";
}

std::string finding_text(const Finding& finding, bool has_claim) {
    const std::string speeds = speeds_text(finding.speeds);
    if (finding.verdict == CertifyVerdict::refuted) return fmt::format("Fails for {}.", speeds);
    if (finding.verdict == CertifyVerdict::unknown)
        return fmt::format("Undecided for {}: {}", speeds, bounds_text(finding));
    return has_claim ? fmt::format("Holds for {}.", speeds) : fmt::format("For {}: {}", speeds, bounds_text(finding));
}

std::string heading(const CertifyResult& result, CertifyVerdict verdict) {
    const std::string& name = result.algorithm;
    if (!result.claim && verdict == CertifyVerdict::refuted)
        return fmt::format("Refuted: {} does not place every job.", name);
    if (!result.claim) return fmt::format("The ratio of {} for all real job sizes, on {}:", name, result.setting);
    const bool usual = result.machines == 2 && result.model == Model::known_opt;
    return fmt::format("{} {} keeps within the ratio {} for all real job sizes{}.",
                       verdict == CertifyVerdict::certified ? "Certified:"
                       : verdict == CertifyVerdict::refuted ? "Refuted: it is false that"
                                                            : "Unknown: it is not decided whether",
                       name, *result.claim, usual ? "" : ", on " + result.setting);
}

}  // namespace

CertifyReport report_of(const CertifyResult& result) {
    using enum CertifyVerdict;
    const std::vector<Finding>& findings = result.parts;
    const Finding& worst = result.worst();
    CertifyReport report{Json::object({{"verdict", verdict_name(worst.verdict)},
                                       {"algorithm", result.algorithm},
                                       {"ratio", result.claim ? Json(*result.claim) : Json()},
                                       {"model", model_name(result.model)},
                                       {"thresholds_moved", result.thresholds_moved}}),
                         heading(result, worst.verdict),
                         worst.verdict == certified ? Exit::holds
                         : worst.verdict == refuted ? Exit::fails
                                                    : Exit::stopped};
    const auto has_bounds = [&](const Finding& finding) { return !result.claim || finding.verdict == unknown; };
    describe_finding(worst, has_bounds(worst), report.object);
    for (const char* key : {"lower", "upper", "attained"})
        if (has_bounds(worst) && findings.size() > 1) report.object[key] = Json();
    if (result.thresholds_moved)
        report.text +=
            "\nThis is the algorithm with r replaced by --ratio, which moved its thresholds. --claim leaves them.";
    Json::Array ranges;
    for (const Finding& finding : findings) {
        Json& range = ranges.emplace_back(finding.speeds.to_json());
        range["verdict"] = verdict_name(finding.verdict);
        describe_finding(finding, has_bounds(finding), range);
        report.text += '\n' + finding_text(finding, result.claim.has_value()) + example_text(finding);
    }
    report.object["ranges"] = std::move(ranges);
    if (!result.stopped.empty()) {
        report.object["stopped"] = result.stopped;
        report.text += fmt::format("\nThe search ended because {}.", result.stopped);
    }
    return report;
}

}  // namespace stretchproof::cli
