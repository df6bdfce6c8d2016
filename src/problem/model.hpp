// What each model decides, for the searches, the schedulers and the reports. They ask here what a model means.
// The checkers state the same facts for themselves in check/model_terms.hpp, so a mistake here cannot pass a check.
//
// Measure sizes in a unit in which the jobs add up to at most the total speed. A model then says only where the optimum
// of the finished list can lie: at 1 (known-opt), anywhere from 1 up (known-sum), or anywhere at all (online).
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "stretchproof/problem.hpp"

namespace stretchproof {

/// What the algorithm is told before the first job.
enum class Told { optimum, total, nothing };

struct ModelRules {
    std::string_view name;    ///< in files and options
    std::string_view phrase;  ///< follows the machines in a sentence
    Told told;
    /// Whether the algorithm has no unit of size. A list may then end at any job, and an adversary may choose the unit
    /// so that the optimum stays within 1. Otherwise every list is finished so that its optimum is at least 1.
    bool scale_free;
    /// Whether only the total size bounds the optimum.
    bool optimum_may_pass_one;

    bool optimum_is_one() const { return !scale_free && !optimum_may_pass_one; }
    int least_optimum() const { return scale_free ? 0 : 1; }
    /// An adversary loses nothing by keeping the optimum within this. At worst the fastest machine does all the jobs.
    Number most_optimum(const Machines& machines) const {
        return optimum_may_pass_one ? machines.total_speed() / machines.fastest() : 1;
    }
    /// Whether a list may start with these jobs, whose optimum is `optimum`.
    bool allows(const Machines& machines, std::span<const Number> jobs, const Number& optimum) const;
    /// What the algorithm's makespan is measured against, when the jobs so far have this optimum.
    template <class Size>
    Size yardstick(const Size& optimum) const {
        return optimum_is_one() ? Size(1) : std::max(Size(least_optimum()), optimum);
    }
};

ModelRules rules_of(ModelSpec model);

/// For what has a meaning in one model only. Throws InputError that says so, followed by `advice`.
void require_model(ModelSpec given, ModelSpec only, std::string_view what, std::string_view advice = "");

}  // namespace stretchproof
