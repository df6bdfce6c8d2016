// Runs a lessons certificate on real job sizes, as the proof in docs/formats/lessons.md describes.
#pragma once

#include <memory>
#include <optional>

#include "formats/lessons.hpp"
#include "stretchproof/algorithm.hpp"

namespace stretchproof {

/// A certificate for a range of speeds needs `machines` from that range; of a book, the start with the least ratio
/// there is run. The lessons are not checked here: where bad ones have no link for a job, the run has no rule. Throws
/// InputError.
std::unique_ptr<Algorithm> make_lesson_algorithm(LessonsCertificate certificate,
                                                 const std::optional<Machines>& machines);

}  // namespace stretchproof
