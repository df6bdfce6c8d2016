// From a chain that works at one situation to the lesson that holds all situations where it works.
#pragma once

#include <vector>

#include "gridless/lesson.hpp"
#include "gridless/situation.hpp"

namespace stretchproof::gridless {

/// How every job is answered at one situation.
struct Chain {
    std::vector<Link> links;  ///< from large jobs to small ones
    /// Smaller jobs go to this machine, as sand. After the amount `sand`, which may be 0, the links reach down to 0.
    int sand_machine = 0;
    double sand = 0;
};

/// Null if the lesson would have too many corners, or too large numbers.
LessonPtr learn(const Situation& situation, const Chain& chain);

/// A lesson whose rows, without u >= 0, and chain are known already. Null as for learn().
LessonPtr recall(int marks, const std::vector<Row>& rows, std::vector<Link> chain);

}  // namespace stretchproof::gridless
