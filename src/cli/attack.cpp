#include <fmt/core.h>

#include "algorithm_options.hpp"
#include "stretchproof/attack.hpp"

namespace stretchproof::cli {
namespace {

/// Runs the attack that the options name, and sets `family` to its sequences in words.
AttackResult chosen_attack(const Arguments& arguments, const Algorithm& algorithm, const Limits& limits,
                           std::string& family) {
    if (arguments.has("--grid") == arguments.has("--eps"))
        throw InputError("give either --grid G for multiples of 1/G, or --eps E for powers of 1+E");
    if (arguments.has("--grid")) {
        for (const char* option : {"--sizes", "--jobs", "--jobs-per-size"})
            if (arguments.has(option)) throw InputError(fmt::format("{} goes with --eps, not with --grid", option));
        family = fmt::format("multiples of 1/{}", arguments.grid());
        return attack(algorithm, {.grid = arguments.grid(), .limits = limits});
    }
    GeometricFamily powers{arguments.positive_rational("--eps")};
    powers.sizes = arguments.integer("--sizes", 1, GeometricFamily::most_sizes, powers.sizes);
    powers.jobs = arguments.integer("--jobs", 1, GeometricFamily::most_jobs, powers.jobs);
    powers.jobs_per_size = arguments.integer("--jobs-per-size", 1, GeometricFamily::most_jobs, powers.jobs);
    family = fmt::format("up to {} jobs from {} powers of {}", powers.jobs, powers.sizes, (1 + powers.eps).str());
    if (powers.jobs_per_size < powers.jobs) family += fmt::format(", at most {} of a size", powers.jobs_per_size);
    return attack(algorithm, {.powers = powers, .limits = limits});
}

void describe_with_ratio(const Witness& witness, Json& object) {
    describe_witness(witness, object);
    object["ratio"] = optional_json(witness.online.ratio);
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
    const std::optional<Number> claim = claimed_ratio(arguments, *algorithm);
    std::string family;
    const AttackResult result = chosen_attack(arguments, *algorithm, deadline.rest(), family);
    const std::optional<Number> ratio = result.ratio();
    const bool above = ratio && claim && *ratio > *claim;

    Json object = algorithm_json(algorithm->name(), algorithm->problem());
    std::string text = fmt::format("{} on {}, against {} ({} states).", algorithm->name(), algorithm->problem().str(),
                                   family, result.states);
    object["jobs"] = Json::Array();
    object["ratio"] = Json();
    if (result.worst && ratio) {
        describe_with_ratio(*result.worst, object);
        text += fmt::format("\nWorst ratio{}: {}{}{}", result.stopped.empty() ? "" : " so far",
                            with_decimal(*ratio, Rounding::down), claim ? ", " + against_claim(*ratio, *claim) : "",
                            witness_text(*result.worst));
        if (arguments.has("--out")) write_file(arguments.text("--out"), listed(result.worst->jobs, "\n") + '\n');
    }
    if (above && claim)
        text += fmt::format("\nThe claim is false: this list takes {} above the ratio {}.{}", algorithm->name(),
                            claim->str(),
                            arguments.has("--ratio") ? "" : " Only with --ratio does that set the exit status to 1.");
    object["claimed_ratio"] = optional_json(claim);
    object["within_claim"] = result.unplaced || above          ? Json(false)
                             : claim && result.stopped.empty() ? Json(true)
                                                               : Json();
    object["unplaced"] = result.unplaced ? Json::object() : Json();
    if (result.unplaced) {
        describe_with_ratio(*result.unplaced, object["unplaced"]);
        text += fmt::format("\nNo rule applies to job {} of this list:{}", result.unplaced->online.machines.size() + 1,
                            witness_text(*result.unplaced));
    }
    object["states"] = result.states;
    if (!result.stopped.empty()) {
        object["verdict"] = "unknown";
        object["stopped"] = result.stopped;
        text += fmt::format("\nThe search is not complete, because {}.", result.stopped);
    }
    arguments.print(object, text);
    if (!result.stopped.empty()) return Exit::stopped;
    return result.unplaced || (above && arguments.has("--ratio")) ? Exit::fails : Exit::holds;
}

const Command attack_command(
    {"attack", "Find the worst job sequence against an algorithm, on a grid or with geometric sizes",
     "--algorithm safe-set --speed 1.72 --grid 100",
     algorithm_options() +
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
