#include "report/experiment_report.hpp"

#include <fmt/core.h>

#include <array>

#include "report/chart.hpp"

namespace stretchproof {

std::string experiment_csv(const Experiment& experiment) {
    std::string text = "speed,instance,jobs,optimum,ratio,claimed_ratio,exact_speed,exact_optimum,exact_ratio,sizes\n";
    const auto decimal = [](const std::optional<Number>& value) { return value ? value->decimal(9) : ""; };
    for (const Experiment::AtSpeed& at : experiment.speeds) {
        const std::string speed = decimal(at.speed), claim = decimal(at.claimed_ratio);
        for (std::size_t index = 0; index < at.trials.size(); ++index) {
            const Experiment::Trial& trial = at.trials[index];
            text += fmt::format("{},{},{},{},{},{},{},{},{},", speed, index + 1, trial.sizes.size(),
                                decimal(trial.optimum), decimal(trial.ratio), claim, at.speed.str(),
                                trial.optimum.str(), trial.ratio ? trial.ratio->str() : "");
            for (const int size : trial.sizes) text += std::to_string(size) + ' ';
            text.back() = '\n';
        }
    }
    return text;
}

std::string experiment_svg(const Experiment& experiment, const std::string& algorithm) {
    ChartSeries trials{"one random instance", ChartSeries::Style::cloud, {}, colour::black};
    ChartSeries claim{"claimed ratio r(s)",
                      experiment.speeds.size() > 1 ? ChartSeries::Style::line : ChartSeries::Style::dots,
                      {},
                      colour::vermilion};
    for (const Experiment::AtSpeed& at : experiment.speeds) {
        if (at.claimed_ratio) claim.points.push_back({at.speed.to_double(), at.claimed_ratio->to_double()});
        for (const Experiment::Trial& trial : at.trials)
            if (trial.ratio) trials.points.push_back({at.speed.to_double(), trial.ratio->to_double()});
    }
    ChartPanel panel{"", {"speed s of the fast machine"}, {"makespan / optimum"}, {std::move(trials)}};
    if (!claim.points.empty()) panel.series.push_back(std::move(claim));
    return Chart{fmt::format("{} on {} random instances", algorithm, experiment.trials), {std::move(panel)}}.svg();
}

std::vector<StepCount> safe_set_steps(const Experiment& experiment) {
    constexpr std::array<std::int64_t, 4> paper_initial = {29'057, 1'138, 5, 0};
    constexpr std::array<std::int64_t, 5> paper_final = {183, 30'017, 10'439, 21'021, 1'468};
    const auto entered = [&](std::size_t step) {
        return step == 1 ? experiment.trials : experiment.instances_using(fmt::format("initial-{}", step));
    };
    std::vector<StepCount> counts;
    for (std::size_t step = 1; step <= paper_initial.size(); ++step)
        counts.push_back({fmt::format("InitialCases ends in step {}", step), entered(step) - entered(step + 1),
                          paper_initial[step - 1]});
    for (std::size_t step = 1; step <= paper_final.size(); ++step)
        counts.push_back({fmt::format("FinalCases runs step {}", step),
                          experiment.instances_using(fmt::format("final-{}", step)), paper_final[step - 1]});
    return counts;
}

}  // namespace stretchproof
