#include <fmt/core.h>

#include <algorithm>

#include "algorithm_options.hpp"
#include "stretchproof/certify.hpp"

namespace stretchproof::cli {
namespace {

using Finding = CertifyResult::Part;

/// Then the heading names the machines, and no sentence speaks of s.
bool is_one_problem(const CertifyResult& result) {
    return result.parts.size() == 1 && result.parts[0].speeds.is_point();
}

std::string example_text(const Finding& finding, bool with_speed) {
    if (!finding.example) return "";
    const Witness& witness = finding.example->witness;
    const Number optimum = witness.online.optimum.value_or(1);
    std::string ending = "the algorithm reaches " + with_decimal(witness.online.makespan, Rounding::down);
    if (optimum != 1) ending += ", a ratio of " + with_decimal(witness.online.makespan / optimum, Rounding::down);
    if (finding.verdict == CertifyVerdict::refuted)
        ending += ", above the ratio " + with_decimal(finding.example->ratio, Rounding::up);
    if (finding.example->finds_no_rule())
        ending = fmt::format("no rule applies to job {}", witness.online.machines.size() + 1);
    return fmt::format("\n  {} jobs {} have optimum {} (on machines {}),\n  and {}.\n  Rules applied: {}",
                       with_speed ? "At s = " + finding.example->speed.str() + ", the" : "The", listed(witness.jobs),
                       witness.offline.makespan.str(), listed(witness.offline.machines), ending,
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
    const bool usual = result.machines == 2 && result.model == Model::known_opt && !is_one_problem(result);
    const std::string setting = usual ? "" : ", on " + result.setting;
    if (!result.claim && verdict == CertifyVerdict::refuted)
        return fmt::format("Refuted: {} does not place every job{}.", name, setting);
    if (!result.claim) return fmt::format("The ratio of {} for all real job sizes, on {}:", name, result.setting);
    return fmt::format("{} {} keeps within the ratio {} for all real job sizes{}.",
                       verdict == CertifyVerdict::certified ? "Certified:"
                       : verdict == CertifyVerdict::refuted ? "Refuted: it is false that"
                                                            : "Unknown: it is not decided whether",
                       name, *result.claim, setting);
}

std::string findings_text(const CertifyResult& result) {
    std::string text = heading(result, result.verdict());
    if (result.thresholds_moved)
        text += "\nThis is the algorithm with r replaced by --ratio, which moved its thresholds. --claim leaves them.";
    for (const Finding& finding : result.parts) {
        if (!is_one_problem(result)) {
            text += '\n' + finding_text(finding, result.claim.has_value());
        } else if (finding.verdict == CertifyVerdict::unknown) {
            text += "\nUndecided: " + bounds_text(finding);
        } else if (finding.verdict == CertifyVerdict::certified && !result.claim) {
            text += "\n" + bounds_text(finding).replace(0, 1, "T");
        }
        text += example_text(finding, !is_one_problem(result));
    }
    if (!result.stopped.empty()) text += fmt::format("\nThe search ended because {}.", result.stopped);
    return text;
}

std::string parts_folder_text(const CertifyResult& result) {
    std::string text;
    if (result.earlier_parts) text += fmt::format("\nMoved the parts of an earlier run to {}.", *result.earlier_parts);
    for (const CertifyResult::Part& part : result.parts)
        if (!part.path.empty()) text += fmt::format("\nWrote {}.", part.path);
    return text;
}

/// For an algorithm that was read from a certificate: copies that for --out, and words the result.
std::string report_stored(const Arguments& arguments, const CertifyResult& result,
                          const CertifyResult::Stored& stored) {
    const Number claim = Number::parse(result.claim.value());
    std::string text = fmt::format("Certified: on {}, the {} keeps the ratio within {} for all real job sizes.",
                                   result.setting, stored.kind, with_decimal(claim, Rounding::up));
    if (arguments.has("--out")) {
        result.worst().certificate.value().save(arguments.text("--out"));
        text += fmt::format("\nWrote {}, a copy of the {}.", output_name(arguments.text("--out")), stored.kind);
    }
    return text + parts_folder_text(result);
}

/// Writes the certificate for --out, and says which files were written.
std::string save_certificates(const Arguments& arguments, const CertifyResult& result) {
    const std::vector<CertifyResult::Part>& parts = result.parts;
    std::string text;
    const CertifyResult::Part& first = parts.front();
    const bool answers = arguments.has("--best") || first.verdict == CertifyVerdict::certified;
    if (arguments.has("--out") && parts.size() == 1 && first.certificate && answers) {
        first.certificate->save(arguments.text("--out"));
        text += fmt::format("\nWrote {}.", output_name(arguments.text("--out")));
    } else if (arguments.has("--out") && std::ranges::any_of(parts, [](auto& part) { return !!part.certificate; })) {
        text +=
            "\n--out wrote nothing, since no one certificate answers the question. --out-parts writes those of the "
            "parts.";
    }
    return text + parts_folder_text(result);
}

Exit run_certify(const Arguments& arguments) {
    const CertifyOptions options = certify_options(arguments);
    if (arguments.has("--out")) require_writable(arguments.text("--out"));
    const CertifyResult result = certify(arguments.text("--algorithm"), options);
    arguments.print(ResultJson().of(result, options),
                    result.stored ? report_stored(arguments, result, *result.stored)
                                  : findings_text(result) + save_certificates(arguments, result));
    return result.verdict() == CertifyVerdict::certified ? Exit::holds
           : result.verdict() == CertifyVerdict::refuted ? Exit::fails
                                                         : Exit::stopped;
}

Options certify_flags() {
    Options options = algorithm_flags();
    std::ranges::find(options, "--speed", &Option::name)->help =
        "Two machines of speeds 1 and S; or every S in a range A..B, where B may be inf";
    std::ranges::find(options, "--ratio", &Option::name)->help =
        "Replace the rule file's r. This moves every threshold that uses r";
    return options +
           Options{{"--claim", "R", "The ratio to prove, a number or an expression in s; the rules stay as they are"},
                   {"--best", "", "Find the algorithm's own ratio"},
                   {"--out", "FILE", "Write the certificate here, if one covers all the speeds"},
                   {"--out-parts", "DIR", "Write a certificate here for each sub-range that has one"}} +
           limit_options();
}

const Command certify_command({"certify", "Prove or refute an algorithm's ratio for all real job sizes, or find it",
                               "--algorithm safe-set --speed \"(5+sqrt(241))/12..sqrt(3)\" --out theorem-8.json",
                               certify_flags(), run_certify});

}  // namespace
}  // namespace stretchproof::cli
