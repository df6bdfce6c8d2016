// The formula certificate: an adversary whose jobs are functions of the speed s. docs/formats/formula.md defines it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "math/algebraic.hpp"
#include "math/rational_function.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

/// A formula in s, within the limit on its degree. Throws InputError or TooLarge.
RationalFunction read_formula(const Json& value);
/// "for every s from 1 to 3/2 (1.500000)", with decimals that are rounded inward.
std::string for_every_speed(const Algebraic& from, const std::optional<Algebraic>& to);

struct FormulaCertificate {
    static constexpr std::string_view format = "stretchproof-formula";
    static constexpr int reached = -1;  // in `next`: this placement reaches the ratio
    /// Limits: the degree of each formula's two parts and of the jobs' common denominator, and the nodes.
    static constexpr int most_degree = 8;
    static constexpr int most_nodes = 100'000;

    struct Node {
        RationalFunction job;
        std::vector<int> next;  ///< by machine: a later node, or `reached`. Machines are never reordered
        /// The offline machine of each job on the path, this node's last; counted from 0 here and from 1 in the file.
        std::vector<int> packing;
        /// If this is not empty, the node sends sand and no job: until one machine has got its amount.
        std::vector<RationalFunction> sand{};
        /// After sand: the job if the other machine has got its whole amount too. `job` is for none of it.
        std::optional<RationalFunction> job_at_full{};
    };

    ModelSpec model = Model::known_opt;
    std::vector<Rational> fixed_speeds;  ///< of all machines but the last, whose speed is s
    RationalFunction ratio;
    Algebraic from;
    std::optional<Algebraic> to;  ///< nothing: every larger speed
    std::vector<Node> nodes;

    bool has_sand() const;
    bool covers(const Algebraic& speed) const { return from <= speed && (!to || speed <= *to); }
    /// The fixed speeds, then s.
    std::vector<RationalFunction> speeds() const;
    /// What the certificate says, as a sentence. The interval's decimals are rounded inward.
    std::string claim() const;

    static FormulaCertificate from_json(const Json& file, const Budget* budget = nullptr);
    Json to_json() const;
};

}  // namespace stretchproof
