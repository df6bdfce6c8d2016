// Divides a range of speeds into parts, on each of which one proof or one family of job lists holds.
//
// It studies the simplest speed of a gap, takes the result as far as it reaches, and goes on with what is left on
// either side. What stays undecided comes again in the next round, with twice the effort.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "certify/study.hpp"

namespace stretchproof::certifier {

struct Part {
    Interval speeds;
    SpeedFinding::Verdict verdict = SpeedFinding::Verdict::open;
    bool decides_claim = false;  // `upper` proves the claim itself, or `lower` refutes it
    std::optional<Evidence> lower{};
    std::optional<Guarantee> upper{};
    Attained attained = Attained::unknown;
};

/// The parts in ascending order. If the rounds or the budget end first, `stopped` says so.
std::vector<Part> divide_speeds(const RuleClaim& claim, const Interval& speeds, const Budget& budget, int rounds,
                                std::string& stopped);

}  // namespace stretchproof::certifier
