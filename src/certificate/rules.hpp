// A two-machine algorithm as plain data: what a rule file says, and what a certificate of cases is about.
// docs/formats/rules.md gives the meaning.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/json.hpp"
#include "exact/expression.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct Rules {
    static constexpr int none = -1;
    static constexpr std::size_t most_rules = 2'000, most_guards = 32, most_constants = 500;

    /// An expression with the text it was read from.
    struct Term {
        explicit Term(std::string_view written) : text(written), tree(Expression::parse(written)) {}
        std::string text;
        Expression tree;
    };
    struct Constant {
        std::string name;
        Term value;  // in s, r and earlier constants
        int line = 0;
    };
    /// left < right or left <= right. Both sides are linear in L1, L2 and x.
    struct Guard {
        Term left, right;
        bool strict = false;
    };
    struct Rule {
        std::string label;
        std::vector<Guard> guards;  // all must hold
        int machine = none;         // none: the job is passed on to the mode `next`
        int next = none;            // none: a loop rule, which places the job and stays in the mode
        int line = 0;
    };
    struct Mode {
        std::string name;
        std::vector<Rule> rules;  // the first whose guards hold applies
    };

    std::string name;
    Model model = Model::known_opt;
    std::optional<Term> ratio;  // in s; its value is r
    std::vector<Constant> constants;
    std::vector<Mode> modes;  // the algorithm starts in the first

    /// Throws InputError, with the line, for an unknown or repeated name, a guard that is not linear, or modes that
    /// could pass one job round in a circle.
    void validate() const;

    /// The members "name", "ratio", "constants" and "modes" of a certificate. from_json() validates.
    static Rules from_json(const Json& file);
    void write(Json& file) const;
};

/// The variables of a guard, in the order in which coefficients are kept.
inline constexpr const char* guard_variables[] = {"L1", "L2", "x"};

}  // namespace stretchproof
