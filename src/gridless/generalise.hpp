// A situation deep in the game has many marks, and a chain found there uses more of them than it needs. A lesson on
// fewer marks holds in more situations and has far fewer corners, so each pair of marks is left out on trial.
#pragma once

#include "gridless/learn.hpp"
#include "gridless/lesson_index.hpp"

namespace stretchproof::gridless {

/// The lesson of this chain, or of one on fewer marks. Null if it is too intricate.
LessonPtr generalise(const Situation& situation, const Chain& chain, LessonIndex& index);

}  // namespace stretchproof::gridless
