// Guesses a lemma: a polyhedron of states that no job list reaches.
//
// The states from which one move leads to trouble are a polyhedron, but taking exactly these may go on for ever, one
// job further back each time. So the guess is a larger polyhedron, with as few and as plain rows as the reached states
// allow. A wrong guess does no harm, since every lemma is proved before it counts.
#pragma once

#include <span>
#include <variant>
#include <vector>

#include "certify/reached.hpp"

namespace stretchproof::certifier {

/// A reached state and a job that solve the rows.
struct Step {
    int state;
    Number job;
};

/// `rows` are about a state in the route's first mode and a job. The result is a lemma that has every such state inside
/// and no reached one, or else a reached state that makes this impossible. With `rounding`, rows on a coarse grid are
/// preferred; there are only finitely many of those.
std::variant<std::vector<Inequality>, Step> guess_lemma(const RuleSystem& system, Reached& reached, const Route& route,
                                                        std::span<const SharedRow> rows, bool rounding);

}  // namespace stretchproof::certifier
