// Which lessons a search gives up when its memory runs short.
//
// Every lesson can be learned again, so forgetting costs time and never changes the winner. Those that were quick to
// learn and have not been used go first. But a proof needs all the lessons that its root rests on, so the prover's are
// spared as long as the other side has enough to give.
#pragma once

#include <cstdint>

#include "search/tables.hpp"

namespace stretchproof {

enum class Forgotten : std::uint8_t { opponents, both_sides, too_little };

/// Frees the memory of the lessons that others have replaced, and of a few more. Only while no other thread runs; every Arena and LessonId
/// becomes invalid.
Forgotten forget(Tables& tables, bool spare_prover);

}  // namespace stretchproof
