// Runs the random instances of experiment().
#pragma once

#include "base/budget.hpp"
#include "certificate/rules.hpp"
#include "stretchproof/experiment.hpp"

namespace stretchproof {

/// Throws InputError or TooLarge unless the options are within their limits.
void require_experiment(const ExperimentOptions& plan);
/// For such options. It leaves out the steps and the files. Throws InputError, TooLarge and Stopped.
ExperimentResult run_experiment(const Rules& rules, const ExperimentOptions& plan, const Budget& budget);

}  // namespace stretchproof
