#include "report/experiment_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "report/chart.hpp"

namespace stretchproof {

std::vector<ExperimentResult::StepCount> safe_set_steps(const ExperimentResult& experiment) {
    constexpr std::array<std::int64_t, 4> paper_initial = {29'057, 1'138, 5, 0};
    constexpr std::array<std::int64_t, 5> paper_final = {183, 30'017, 10'439, 21'021, 1'468};
    const auto instances_using = [&](const std::string& label) {
        const auto use = std::ranges::find(experiment.rules, label, &ExperimentResult::RuleUse::label);
        return use == experiment.rules.end() ? 0 : use->instances;
    };
    const auto entered = [&](std::size_t step) {
        return step == 1 ? experiment.trials : instances_using(fmt::format("initial-{}", step));
    };
    std::vector<ExperimentResult::StepCount> counts;
    for (std::size_t step = 1; step <= paper_initial.size(); ++step)
        counts.push_back({fmt::format("InitialCases ends in step {}", step), entered(step) - entered(step + 1),
                          paper_initial[step - 1]});
    for (std::size_t step = 1; step <= paper_final.size(); ++step)
        counts.push_back({fmt::format("FinalCases runs step {}", step), instances_using(fmt::format("final-{}", step)),
                          paper_final[step - 1]});
    return counts;
}

std::string ExperimentResult::csv() const {
    std::string text = "speed,instance,jobs,optimum,ratio,claimed_ratio,exact_speed,exact_optimum,exact_ratio,sizes\n";
    const auto decimal = [](const std::optional<Number>& value) { return value ? value->decimal(9) : ""; };
    for (const AtSpeed& at : speeds) {
        const std::string speed = decimal(at.speed), claim = decimal(at.claimed_ratio);
        for (std::size_t index = 0; index < at.trials.size(); ++index) {
            const Trial& trial = at.trials[index];
            text += fmt::format("{},{},{},{},{},{},{},{},{},", speed, index + 1, trial.sizes.size(),
                                decimal(trial.optimum), decimal(trial.ratio), claim, at.speed.str(),
                                trial.optimum.str(), trial.ratio ? trial.ratio->str() : "");
            for (const int size : trial.sizes) text += std::to_string(size) + ' ';
            text.back() = '\n';
        }
    }
    return text;
}

std::string ExperimentResult::svg() const {
    ChartSeries cloud{"one random instance", ChartSeries::Style::cloud, {}, colour::black};
    ChartSeries claim{"claimed ratio r(s)",
                      speeds.size() > 1 ? ChartSeries::Style::line : ChartSeries::Style::dots,
                      {},
                      colour::vermilion};
    for (const AtSpeed& at : speeds) {
        if (at.claimed_ratio) claim.points.push_back({at.speed.to_double(), at.claimed_ratio->to_double()});
        for (const Trial& trial : at.trials)
            if (trial.ratio) cloud.points.push_back({at.speed.to_double(), trial.ratio->to_double()});
    }
    ChartPanel panel{"", {"speed s of the fast machine"}, {"makespan / optimum"}, {std::move(cloud)}};
    if (!claim.points.empty()) panel.series.push_back(std::move(claim));
    return Chart{fmt::format("{} on {} random instances", algorithm, trials), {std::move(panel)}}.svg();
}

}  // namespace stretchproof
