// From lessons to certificates. Only what the root needs is kept.
#pragma once

#include "certificate/adversary.hpp"
#include "certificate/map.hpp"
#include "search/tables.hpp"

namespace stretchproof {

/// `root` is the adversary's lesson for the empty schedule of a lower game.
AdversaryCertificate extract_adversary(const Tables& tables, LessonId root, const Number& ratio, const Budget& budget);
/// `root` is the algorithm's lesson for the empty schedule of an upper game.
MapCertificate extract_map(const Tables& tables, LessonId root, const Number& ratio, const Budget& budget);

}  // namespace stretchproof
