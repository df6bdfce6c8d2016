// An algorithm as plain data: what a rule file says, and what a certificate of cases is about.
// docs/formats/rules.md gives the meaning.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "math/expression.hpp"
#include "math/interval.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct Rules {
    static constexpr int none = -1, newest = 2;
    static constexpr std::size_t most_rules = 2'000, most_guards = 32, most_constants = 500;
    /// Over all routes of a job through the rules: one step for each route, and one for each rule that it goes past.
    static constexpr std::size_t most_route_steps = 4'000'000;

    /// An expression with the text it was read from.
    struct Term {
        explicit Term(std::string_view written) : text(written), tree(Expression::parse(written)) {}
        std::string text;
        Expression tree;
    };
    struct Constant {
        std::string name;
        Term value;  // in the speeds, r and earlier constants
        int line = 0;
    };
    /// left < right or left <= right. Both sides are linear in variables().
    struct Guard {
        Term left, right;
        bool strict = false;
    };
    struct Rule {
        std::string label;
        std::vector<Guard> guards;  // all must hold
        int machine = none;         // none: the job is passed on to the mode `next`
        int next = none;            // none: the mode stays
        int line = 0;
    };
    struct Mode {
        std::string name;
        std::vector<Rule> rules;  // the first whose guards hold applies
    };

    std::string name;
    ModelSpec model = Model::known_opt;
    std::optional<Term> ratio;  // in the speeds; its value is r
    std::vector<Constant> constants;
    std::vector<Mode> modes;  // the algorithm starts in the first
    int version = 1;          // of the language; in version 1, s1 and largest are free names
    int machines = 2;
    bool sorted = false;  // before each job, machines of equal speed are renumbered by load, fullest first

    /// The loads L1 to LN, the job x, and from version 2 on the largest job so far.
    std::vector<std::string> variables() const;
    /// s1 to sN, from version 2 on. The fastest speed is also s.
    std::vector<std::string> speed_names() const;
    bool guards_mention(std::string_view wanted) const;
    bool uses_largest() const { return version >= 2 && guards_mention("largest"); }
    /// Whether another r would move a threshold.
    bool uses_ratio() const;
    /// Throws InputError unless the term, which is a ratio, uses no names but those of the speeds.
    void require_in_speeds(const Term& term) const;

    /// Throws InputError, with the line, for an unknown or repeated name, a guard that is not linear, or modes that
    /// could pass one job round in a circle.
    void validate() const;
};

/// "On these machines, these rules keep this ratio": the statement of a certificate of cases.
struct RuleClaim {
    static constexpr std::string_view format = "stretchproof-cases";
    static constexpr int newest = 2;

    Rules rules;
    std::vector<Rules::Term> speeds;   // by machine, in s; they ascend from 1 to s
    std::optional<Rules::Term> ratio;  // in the speeds; it need not be the rules' own r
    bool strict = false;               // the ratio is not even reached

    /// "speeds 1 and s with known optimum".
    std::string setting() const;
    /// The ratio as it was understood, like the speeds in setting(): a file's own text could mislead, as "1/2+", many
    /// blanks and "5/4" would. Empty if there is none.
    std::string ratio_text() const;
    Machines machines_at(const Number& speed) const;
    /// Reads a certificate of either version, and validates its rules.
    static RuleClaim from_json(const Json& file);
    /// A certificate for these values of s, without its proof.
    Json to_json(const Interval& range) const;
};

std::vector<Rules::Term> speed_terms(const Machines& machines);

}  // namespace stretchproof
