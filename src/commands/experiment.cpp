// The public experiment(): one algorithm on random instances.
#include "stretchproof/experiment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <random>

#include "algorithm/load.hpp"
#include "algorithm/rule_algorithm.hpp"
#include "algorithm/schedule.hpp"
#include "base/ceilings.hpp"
#include "base/file_output.hpp"
#include "base/parallel.hpp"
#include "offline/optimum.hpp"
#include "report/experiment_report.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

using RuleUses = std::map<std::string, ExperimentResult::RuleUse>;

Rational rational_end(const Algebraic& end, Rounding rounding) {
    const std::optional<Number>& number = end.number();
    return number && number->is_rational() ? number->rational() : Rational::parse(end.decimal(6, rounding));
}

/// The standard fixes the generator but not its distributions, so this takes a remainder; its bias is below 2^-34.
int draw_between(std::mt19937_64& random, int least, int most) {
    return least + static_cast<int>(random() % static_cast<std::uint64_t>(most - least + 1));
}

ExperimentResult::Trial run_trial(const Algorithm& algorithm, const ExperimentOptions& plan, std::mt19937_64& random,
                                  RuleUses& uses, const Budget& budget) {
    ExperimentResult::Trial trial;
    const int jobs = draw_between(random, plan.least_jobs, plan.most_jobs);
    for (int job = 0; job < jobs; ++job)
        trial.sizes.push_back(draw_between(random, 1, plan.largest > 0 ? plan.largest : 50 * jobs));
    const std::vector<Number> sizes(trial.sizes.begin(), trial.sizes.end());
    trial.optimum = optimum(algorithm.problem().machines, sizes, &budget).makespan;
    const Schedule result = run_jobs(algorithm, sizes, trial.optimum, budget, true);
    trial.ratio = result.ratio;
    for (auto label = result.rules.begin(); label != result.rules.end(); ++label) {
        ExperimentResult::RuleUse& use = uses[*label];
        ++use.jobs;
        if (std::find(result.rules.begin(), label, *label) == label) ++use.instances;
    }
    return trial;
}

void add_up(const Rules& rules, const std::vector<RuleUses>& uses, ExperimentResult& experiment) {
    for (const Rules::Mode& mode : rules.modes)
        for (const Rules::Rule& rule : mode.rules) {
            if (rule.machine == Rules::none ||
                std::ranges::count(experiment.rules, rule.label, &ExperimentResult::RuleUse::label) > 0)
                continue;
            ExperimentResult::RuleUse& total = experiment.rules.emplace_back(ExperimentResult::RuleUse{rule.label});
            for (const RuleUses& part : uses)
                if (const auto use = part.find(rule.label); use != part.end()) {
                    total.instances += use->second.instances;
                    total.jobs += use->second.jobs;
                }
        }
    for (const ExperimentResult::AtSpeed& at : experiment.speeds)
        for (const ExperimentResult::Trial& trial : at.trials) {
            ++experiment.trials;
            if (!trial.ratio) ++experiment.unplaced;
            if (trial.ratio && at.claimed_ratio && *trial.ratio > *at.claimed_ratio) ++experiment.above_claim;
            experiment.worst_ratio = std::max(experiment.worst_ratio, trial.ratio.value_or(0));
        }
}

void require_experiment(const ExperimentOptions& plan) {
    if (Interval::given(plan.speed).endless) throw InputError("--speed: an experiment needs a range with an end");
    require_between("points", plan.points, 1, ExperimentOptions::most_instances);
    require_between("instances", plan.instances, 1, ExperimentOptions::most_instances);
    require_between("least_jobs", plan.least_jobs, 1, ExperimentOptions::longest_list);
    require_between("most_jobs", plan.most_jobs, 1, ExperimentOptions::longest_list);
    require_between("largest", plan.largest, 0, ExperimentOptions::largest_size);
}

ExperimentResult run_experiment(const Rules& rules, const ExperimentOptions& plan, const Budget& budget) {
    const Interval range = Interval::of(plan.speed);
    const Rational first = rational_end(range.from, Rounding::up),
                   last = std::max(first, rational_end(range.to, Rounding::down));
    const int speeds = first == last ? 1 : plan.points;
    if (std::int64_t{speeds} * plan.instances > ExperimentOptions::most_instances)
        throw TooLarge(
            fmt::format("the experiment is past the limit of {} instances", ExperimentOptions::most_instances));
    if (plan.least_jobs > plan.most_jobs) throw InputError("the least number of jobs is above the greatest");
    ExperimentResult experiment;
    experiment.algorithm = rules.name;
    experiment.speeds.resize(speeds);
    std::vector<RuleUses> uses(budget.threads());
    parallel_for(budget.threads(), speeds, [&](std::size_t index, int worker) {
        ExperimentResult::AtSpeed& at = experiment.speeds[index];
        at.speed = first + (last - first) * Rational(static_cast<std::int64_t>(index), std::max(1, speeds - 1));
        const std::unique_ptr<Algorithm> algorithm = make_rule_algorithm(rules, Machines::pair(at.speed));
        at.claimed_ratio = algorithm->ratio();
        std::seed_seq seeds{plan.seed, static_cast<std::uint32_t>(index)};
        std::mt19937_64 random(seeds);
        for (int trial = 0; trial < plan.instances; ++trial)
            at.trials.push_back(run_trial(*algorithm, plan, random, uses[worker], budget));
    });
    add_up(rules, uses, experiment);
    return experiment;
}

}  // namespace

ExperimentResult experiment(const std::string& algorithm, const ExperimentOptions& options) {
    const Budget budget(options.limits);
    const std::optional<Rules> rules = load_rules(algorithm, options.ratio);
    if (!rules) throw InputError("experiment varies the speed, so it needs safe-set, greedy or a rule file, not a map");
    require_experiment(options);
    std::vector<std::string> files;
    if (options.folder) {
        make_folder(*options.folder);
        files = {*options.folder + "/experiment.csv", *options.folder + "/experiment.svg"};
        for (const std::string& path : files) require_writable(path);
    }
    ExperimentResult result = run_experiment(*rules, options, budget);
    if (algorithm == "safe-set") result.steps = safe_set_steps(result);
    if (options.folder) {
        write_file(files[0], result.csv());
        write_file(files[1], result.svg());
    }
    result.files = std::move(files);
    return result;
}

}  // namespace stretchproof
