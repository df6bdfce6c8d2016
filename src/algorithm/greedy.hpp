// Greedy: each job goes where it finishes earliest; among equals, to the machine of the lowest number.
#pragma once

#include <memory>
#include <vector>

#include "formats/rules.hpp"
#include "stretchproof/algorithm.hpp"

namespace stretchproof {

std::unique_ptr<Algorithm> make_greedy(const Problem& problem);

/// Greedy's finishing times do not depend on which of two equally fast machines has which load.
bool is_greedy(const Algorithm& algorithm);

/// Greedy as rules, which is what `certify` works on. The speeds ascend; those with the same text count as equal. On
/// more than two machines, it may take another of several equally fast and equally full machines than make_greedy().
Rules greedy_rules(const std::vector<Rules::Term>& speeds, ModelSpec model);

}  // namespace stretchproof
