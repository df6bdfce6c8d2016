// What the two versions of the certificate of cases share. cases.cpp reads the claim, induction.cpp checks version
// 2, and legacy/cases_v1.cpp version 1.
#pragma once

#include <array>

#include "check/check.hpp"
#include "formats/rules.hpp"

namespace stretchproof {

/// The speeds below and above {"cut", "with"}. Throws Invalid if either part is empty.
std::array<Interval, 2> cut_speeds(const Json& cut, const Interval& whole);

void check_cases_v1(const RuleClaim& claim, const Interval& speeds, const Json::Array& proof, const Budget& budget);
void check_induction(const RuleClaim& claim, const Interval& speeds, const Json::Array& pieces, const Budget& budget);

}  // namespace stretchproof
