// Runs a rule file on given machines.
#pragma once

#include <memory>
#include <optional>

#include "formats/rules.hpp"
#include "stretchproof/algorithm.hpp"

namespace stretchproof {

/// The algorithm that the rules describe on these machines. It names `claim` as its ratio, or else the rules' own.
/// Throws InputError for the wrong number of machines, or if a term has no value at their speeds.
std::unique_ptr<Algorithm> make_rule_algorithm(const Rules& rules, const Machines& machines,
                                               const std::optional<Rules::Term>& claim = std::nullopt);
/// The rules of an algorithm from make_rule_algorithm(); null for any other.
const Rules* rules_in(const Algorithm& algorithm);

}  // namespace stretchproof
