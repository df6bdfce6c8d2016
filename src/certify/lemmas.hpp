// Proves that no job list makes the rules fail, by induction over the jobs.
//
// A lemma says that no list reaches a certain polyhedron of states. The proof shows that a failure can happen only from
// inside a lemma, that a move can enter a lemma only from inside a lemma, and that the start is in none. The search
// works backward from the failures. Where a case is left over, it guesses a new lemma; and when a job list turns out to
// reach a lemma, it drops that lemma and keeps the list. docs/method/certify.md has the argument.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "certify/reached.hpp"

namespace stretchproof::certifier {

/// Why a case has no solution outside the lemmas.
struct Argument {
    enum class Kind {
        contradiction,
        missed_rule,  // one guard of a rule that the job went past is false
        lemma,        // one row of a lemma is false
        pack          // the job is on one of the packing's machines
    };

    Kind kind = Kind::contradiction;
    Contradiction contradiction{};
    int number = 0, arrangement = 0;  // of the missed rule, or the lemma and its spaces
    std::vector<Argument> branches{};
    std::vector<SharedRow> added{};  // the rows that make this a branch of its parent
};

/// A system of rows that must have no solution outside the lemmas.
struct Case {
    std::vector<SharedRow> rows;
    std::optional<Move> move;  // none: the rows describe the start
    std::optional<Argument> argument{};
    std::vector<int> lemmas{};  // those that the argument uses
};

struct Lemma {
    int mode = 0;
    std::vector<Inequality> rows;
    Point inside{{}};                       // any one
    std::map<int, Conjunction> arranged{};  // by arrangement of the spaces, as needed
    std::vector<Case> cases{};
    bool dropped = false;  // a list reaches it, or it lies within another
};

/// A proof, complete or on its way.
struct Induction {
    Goal goal;
    bool rounding = false;  // whether guesses prefer rows on a coarse grid

    std::deque<Lemma> lemmas{};  // lemma 0 stands for the failures, and has no rows
    std::vector<int> needed{};   // those that the proof rests on, beginning with 0
    int states_seen = 0;         // none of the first so many reached states is in a lemma that is not dropped
};

/// Goes on with the proof for about as long as `effort` small linear systems take. False if that did not complete it,
/// or if `reached` now refutes the goal. Throws Stopped.
bool extend(Induction& induction, const RuleSystem& system, Reached& reached, std::int64_t effort,
            const Budget& budget);

}  // namespace stretchproof::certifier
