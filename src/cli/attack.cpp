#include <fmt/core.h>

#include "algorithm_options.hpp"
#include "stretchproof/attack.hpp"

namespace stretchproof::cli {
namespace {

std::string family_text(const AttackOptions& options) {
    if (!options.powers) return fmt::format("multiples of 1/{}", options.grid);
    const GeometricFamily& powers = *options.powers;
    return fmt::format(
        "up to {} jobs from {} powers of {}{}", powers.jobs, powers.sizes, (1 + powers.eps).str(),
        powers.jobs_per_size < powers.jobs ? fmt::format(", at most {} of a size", powers.jobs_per_size) : "");
}

std::string witness_text(const Witness& witness) {
    return fmt::format(
        "\n  jobs:      {}\n  algorithm: machines {}; makespan {}\n  offline:   machines {}; makespan {}",
        listed(witness.jobs), witness.online.machines.empty() ? "none" : listed(witness.online.machines),
        witness.online.makespan.str(), listed(witness.offline.machines), witness.offline.makespan.str());
}

Exit run_attack(const Arguments& arguments) {
    const Deadline deadline(arguments.limits());
    if (arguments.has("--out")) require_writable(arguments.text("--out"));
    const std::unique_ptr<Algorithm> algorithm = chosen_algorithm(arguments, deadline.rest());
    const std::optional<Number> claim = arguments.claimed_ratio(*algorithm);
    AttackOptions options = attack_options(arguments);
    options.limits = deadline.rest();
    const AttackResult result = attack(*algorithm, options);
    const std::optional<Number> ratio = result.ratio();
    const bool above = ratio && claim && *ratio > *claim;

    std::string text = fmt::format("{} on {}, against {} ({} states).", algorithm->name(), algorithm->problem().str(),
                                   family_text(options), result.states);
    if (result.worst && ratio) {
        text += fmt::format("\nWorst ratio{}: {}{}{}", result.stopped.empty() ? "" : " so far",
                            with_decimal(*ratio, Rounding::down), claim ? ", " + against_claim(*ratio, *claim) : "",
                            witness_text(*result.worst));
        if (arguments.has("--out")) write_file(arguments.text("--out"), listed(result.worst->jobs, "\n") + '\n');
    }
    if (above && claim)
        text += fmt::format("\nThe claim is false: this list takes {} above the ratio {}.{}", algorithm->name(),
                            claim->str(),
                            arguments.has("--ratio") ? "" : " Only with --ratio does that set the exit status to 1.");
    if (result.unplaced)
        text += fmt::format("\nNo rule applies to job {} of this list:{}", result.unplaced->online.machines.size() + 1,
                            witness_text(*result.unplaced));
    if (!result.stopped.empty()) text += fmt::format("\nThe search is not complete, because {}.", result.stopped);
    arguments.print(ResultJson().of(result, *algorithm, claim), text);
    if (!result.stopped.empty()) return Exit::stopped;
    return result.unplaced || (above && arguments.has("--ratio")) ? Exit::fails : Exit::holds;
}

const Command attack_command(
    {"attack", "Find the worst job sequence against an algorithm, on a grid or with geometric sizes",
     "--algorithm safe-set --speed 1.72 --grid 100",
     algorithm_flags() +
         Options{{"--grid", "G", "Sizes are multiples of 1/G"},
                 {"--eps", "E", "Sizes are powers of 1+E"},
                 {"--sizes", "K", "With --eps: how many powers (default 8)"},
                 {"--jobs", "N", "With --eps: the most jobs in a sequence (default 6)"},
                 {"--jobs-per-size", "N", "With --eps: the most jobs of one size (default: no limit)"},
                 {"--out", "FILE", "Write the worst sequence here, as a job list"}} +
         limit_options(),
     run_attack});

}  // namespace
}  // namespace stretchproof::cli
