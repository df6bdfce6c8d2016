// An algorithm on random instances, as in section 6 of Dósa, Fügenschuh, Tan, Tuza and Węsek, "Semi-Online Scheduling
// on Two Uniform Machines with Known Optimum, Part II: Tight Upper Bounds".
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/formula.hpp"
#include "stretchproof/limits.hpp"

namespace stretchproof {

struct ExperimentOptions {
    static constexpr int most_instances = 2'000'000, longest_list = 40, largest_size = 1'000'000'000;

    /// The values of s, by default those of the paper. Irrational ends are rounded inward to six decimals.
    SpeedInterval speed = SpeedInterval::parse("(5+sqrt(241))/12..sqrt(3)");
    int points = 151;     ///< how many speeds, evenly spaced
    int instances = 200;  ///< at each speed
    int least_jobs = 5, most_jobs = 25;
    int largest = 0;  ///< sizes are uniform in 1..largest; 0 stands for 50 times the number of jobs
    std::uint32_t seed = 1;
    std::string ratio{};                  ///< replaces the rule file's r
    std::optional<std::string> folder{};  ///< if set, experiment.csv and experiment.svg are written here
    Limits limits{};
};

struct ExperimentResult {
    struct Trial {
        std::vector<int> sizes;
        Number optimum;
        std::optional<Number> ratio;  ///< missing if no rule applied to a job
    };
    struct AtSpeed {
        Rational speed;
        std::optional<Number> claimed_ratio;
        std::vector<Trial> trials;
    };
    struct RuleUse {
        std::string label;
        std::int64_t instances = 0, jobs = 0;
    };
    /// In how many instances a step of the paper's two procedures ran, here and there.
    struct StepCount {
        static constexpr std::int64_t paper_instances = 30'200;

        std::string step;
        std::int64_t ours = 0, paper = 0;
    };

    std::string algorithm;  ///< its name
    std::vector<AtSpeed> speeds;
    std::vector<RuleUse> rules;    ///< those that place a job, in the order of the file
    std::vector<StepCount> steps;  ///< only for "safe-set"
    std::int64_t trials = 0, above_claim = 0, unplaced = 0;
    Number worst_ratio;
    std::vector<std::string> files;  ///< those that were written

    /// One row for each instance.
    std::string csv() const;
    /// Each instance's ratio over its speed, under the claimed ratio.
    std::string svg() const;
};

/// `algorithm` is "safe-set", "greedy" or the path of a rule file. The result depends neither on the threads nor on the
/// platform. Throws InputError, TooLarge and Stopped.
ExperimentResult experiment(const std::string& algorithm, const ExperimentOptions& options = {});

}  // namespace stretchproof
