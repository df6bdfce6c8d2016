#include <fmt/core.h>

#include "command.hpp"
#include "stretchproof/experiment.hpp"

namespace stretchproof::cli {
namespace {

std::string describe_steps(const ExperimentResult& experiment) {
    std::string text =
        fmt::format("\n\n{:<30}{:>18}{:>18}{:>12}", "instances in which", "here", "Dosa et al.", "difference");
    for (const ExperimentResult::StepCount& count : experiment.steps) {
        const double ours = 100.0 * count.ours / experiment.trials,
                     paper = 100.0 * count.paper / ExperimentResult::StepCount::paper_instances;
        text += fmt::format("\n{:<30}{:>10}{:>7.2f}%{:>10}{:>7.2f}%{:>+12.2f}", count.step, count.ours, ours,
                            count.paper, paper, ours - paper);
    }
    return text + "\nThe difference is in percentage points. The paper does not fully specify its generator.";
}

std::string describe_rules(const ExperimentResult& experiment) {
    std::string text = fmt::format("\n\n{:<30}{:>10}{:>10}", "rule", "instances", "jobs");
    for (const ExperimentResult::RuleUse& use : experiment.rules)
        text += fmt::format("\n{:<30}{:>10}{:>10}", use.label, use.instances, use.jobs);
    return text;
}

Exit run_experiment_command(const Arguments& arguments) {
    const ExperimentOptions plan = experiment_options(arguments);
    const ExperimentResult experiment = stretchproof::experiment(arguments.text("--algorithm", "safe-set"), plan);
    std::string text = fmt::format(
        "{} on {} random instances of {} to {} jobs, at {} speeds from {} to {} (seed {}).\n"
        "Worst ratio {}. Instances above the claimed ratio: {}; with a job to which no rule applies: {}.",
        experiment.algorithm, experiment.trials, plan.least_jobs, plan.most_jobs, experiment.speeds.size(),
        Number(experiment.speeds.front().speed).decimal(6), Number(experiment.speeds.back().speed).decimal(6),
        plan.seed, experiment.worst_ratio.decimal(6), experiment.above_claim, experiment.unplaced);
    text += experiment.steps.empty() ? describe_rules(experiment) : describe_steps(experiment);
    if (plan.folder) text += fmt::format("\nWrote {}.", joined(experiment.files, " and "));
    arguments.print(ResultJson().of(experiment, plan), text);
    return experiment.above_claim + experiment.unplaced > 0 ? Exit::fails : Exit::holds;
}

const Command experiment_command(
    {"experiment", "Run an algorithm on random instances over a range of speeds", "--out experiment",
     Options{{"--algorithm", "A", "safe-set (default), greedy or a rule file"},
             {"--ratio", "R", "The rule file's r, a number or an expression in s"},
             {"--speed", "A..B", "The range of speeds (default: (5+sqrt(241))/12..sqrt(3))"},
             {"--points", "N", "How many speeds, evenly spaced (default 151)"},
             {"--instances", "N", "How many instances at each speed (default 200)"},
             {"--min-jobs", "N", "The fewest jobs in an instance (default 5)"},
             {"--max-jobs", "N", "The most jobs in an instance (default 25)"},
             {"--largest", "N", "Sizes are uniform in 1..N (default: 50 times the number of jobs)"},
             {"--seed", "N", "The seed (default 1)"},
             {"--out", "DIR", "Write experiment.csv and experiment.svg here"}} +
         limit_options(),
     run_experiment_command});

}  // namespace
}  // namespace stretchproof::cli
