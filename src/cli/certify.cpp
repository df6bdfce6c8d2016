#include <fmt/core.h>

#include <algorithm>

#include "algorithm_options.hpp"
#include "certify_report.hpp"
#include "stretchproof/certify.hpp"

namespace stretchproof::cli {
namespace {

CertifyOptions certify_question(const Arguments& arguments) {
    CertifyOptions options{.claim = arguments.text("--claim", ""),
                           .best = arguments.has("--best"),
                           .ratio = arguments.text("--ratio", ""),
                           .parts_folder = arguments.text_if_given("--out-parts"),
                           .limits = arguments.limits(CertifyOptions().limits.seconds)};
    if (arguments.has("--claim") && arguments.has("--best")) throw InputError("give --claim or --best, not both");
    if (arguments.has("--out")) require_writable(arguments.text("--out"));
    for (const char* name : {"--ratio", "--claim"})
        if (arguments.has(name)) with_context(name, [&] { return Formula(arguments.text(name)); });
    if (arguments.has("--speed") && !arguments.has("--machines")) {
        options.speed = with_context("--speed", [&] { return SpeedInterval::parse(arguments.text("--speed")); });
        options.speeds = arguments.text("--speeds", options.speeds);
    } else {
        options.machines = arguments.machines();
    }
    if (arguments.has("--model")) options.model = parse_model(arguments.text("--model"));
    return options;
}

Exit report_stored(const Arguments& arguments, const CertifyResult& result, const CertifyResult::Stored& stored) {
    const Number claim = Number::parse(result.claim.value());
    std::string text = fmt::format("Certified: on {}, the {} keeps the ratio within {} for all real job sizes.",
                                   result.setting, stored.kind, with_decimal(claim, Rounding::up));
    if (arguments.has("--out")) {
        result.worst().certificate.value().save(arguments.text("--out"));
        text += fmt::format("\nWrote {}, a copy of the {}.", output_name(arguments.text("--out")), stored.kind);
    }
    Json object = algorithm_json(result.algorithm, stored.problem);
    object["verdict"] = verdict_name(result.verdict());
    object["ratio"] = claim.str();
    arguments.print(object, text);
    return Exit::holds;
}

/// Writes the certificate for --out, and says which files were written.
std::string save_certificates(const Arguments& arguments, const std::vector<CertifyResult::Part>& parts) {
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
    for (const CertifyResult::Part& part : parts)
        if (!part.path.empty()) text += fmt::format("\nWrote {}.", part.path);
    return text;
}

Exit run_certify(const Arguments& arguments) {
    const CertifyResult result = certify(arguments.text("--algorithm"), certify_question(arguments));
    if (result.stored) return report_stored(arguments, result, *result.stored);
    const CertifyReport report = report_of(result);
    arguments.print(report.object, report.text + save_certificates(arguments, result.parts));
    return report.status;
}

Options certify_options() {
    Options options = algorithm_options();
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
                               certify_options(), run_certify});

}  // namespace
}  // namespace stretchproof::cli
