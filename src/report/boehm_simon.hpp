// An adversary in the two formats of Böhm and Simon (docs/formats/boehm-simon.md).
//
// Both writers need equal machines, the known-opt model and rational jobs, and throw InputError otherwise, or if the
// strategy does not win. They throw TooLarge past the limits on that page, and Stopped.
#pragma once

#include <string>

#include "base/budget.hpp"
#include "formats/adversary.hpp"

namespace stretchproof {

/// The DOT file that their converter and `verify` read.
std::string boehm_simon_dot(const AdversaryCertificate& certificate, const Budget& budget);
/// The witness that their Coq checker reads. Its first line names the file and the theorem.
std::string boehm_simon_coq(const AdversaryCertificate& certificate, const Budget& budget);

}  // namespace stretchproof
