// A lessons certificate, spelled out so that a person can follow the algorithm and its proof.
#pragma once

#include <string>

#include "base/budget.hpp"
#include "formats/lessons.hpp"

namespace stretchproof {

/// Each lesson with its inequalities, and the rule for each range of jobs. The certificate must be valid.
std::string lesson_listing(const LessonsCertificate& certificate, const Budget& budget);
/// The same text as a picture.
std::string listing_svg(const std::string& listing);

}  // namespace stretchproof
