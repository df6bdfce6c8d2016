// What each model means to the checkers. A new model must be given its terms here before anything compiles.
//
// This repeats problem/model.hpp on purpose. The checkers share no decision with the search, so a wrong one has to be
// made twice before a false bound is reported. docs/formats/common.md states the same terms in words.
#pragma once

#include "stretchproof/error.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct ModelTerms {
    /// Whether the optimum of a finished list is at least 1, and its total size at most the total speed. If not,
    /// nothing fixes the unit of size, and a list may end at any job.
    bool fixed_unit;
    /// Whether an adversary's jobs must have a packing of makespan 1.
    bool packs_within_one;

    bool optimum_is_one() const { return fixed_unit && packs_within_one; }
    /// No packing with a larger makespan need be looked at. The fastest machine alone can do the total speed in this.
    Number longest_packing(const Machines& machines) const {
        return packs_within_one ? 1 : machines.total_speed() / machines.fastest();
    }
};

inline ModelTerms terms_of(ModelSpec model) {
    switch (model.base()) {
        case Model::known_opt:
            return {.fixed_unit = true, .packs_within_one = true};
        case Model::online:
            return {.fixed_unit = false, .packs_within_one = true};
        case Model::known_sum:
            return {.fixed_unit = true, .packs_within_one = false};
    }
    throw InputError("the checker does not know this model");
}

}  // namespace stretchproof
