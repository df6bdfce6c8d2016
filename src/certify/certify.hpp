// Does a rule file keep a ratio for all real job sizes, and what is its own ratio? docs/method/certify.md has the
// argument.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "attack/witness.hpp"
#include "base/budget.hpp"
#include "formats/rules.hpp"
#include "math/quantity.hpp"
#include "stretchproof/certify.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

struct SpeedFinding {
    enum class Verdict {
        holds,  // the claim; without a claim, `lower` equals `upper`
        fails,  // the claim; without a claim, some job finds no rule
        open
    };
    using Example = CertifyResult::Example;

    Interval speeds;
    Verdict verdict = Verdict::open;
    /// Bounds on the rules' own ratio, where no claim was decided.
    std::optional<Quantity> lower{}, upper{};
    Attained attained = Attained::unknown;
    std::optional<Json> certificate{};  // of the claim or of `upper`; it has passed the checker
    std::optional<Example> example{};   // a counterexample, or a list within 1/1000 of `lower`
};

struct Certification {
    std::vector<SpeedFinding> findings;  // they tile the speeds, in ascending order
    std::string stopped;                 // why some are open
};

/// Decides the claim, or finds the rules' own ratio if it names none. The effort doubles with each round, until all is
/// decided or the rounds or the budget end. Throws InputError for terms without a value on these speeds, and TooLarge.
Certification certify(const RuleClaim& claim, const Interval& speeds, const Budget& budget,
                      int rounds = std::numeric_limits<int>::max());

}  // namespace stretchproof
