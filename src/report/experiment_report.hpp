// The table and the plot of an experiment, and the counts that Dósa et al. publish.
#pragma once

#include <vector>

#include "stretchproof/experiment.hpp"

namespace stretchproof {

/// How often the safe-set algorithm took each of its steps, here and in the paper.
std::vector<ExperimentResult::StepCount> safe_set_steps(const ExperimentResult& experiment);

}  // namespace stretchproof
