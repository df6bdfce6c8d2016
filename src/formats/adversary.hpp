// The adversary certificate: a strategy that forces a ratio. docs/formats/adversary.md defines it.
#pragma once

#include <string_view>
#include <vector>

#include "formats/header.hpp"
#include "formats/number_lists.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct AdversaryCertificate {
    static constexpr std::string_view format = "stretchproof-adversary";
    static constexpr int reached = -1;  // in `next`: this placement reaches the ratio

    struct Node {
        Number job;
        /// By machine, slowest first and equal speeds fullest first: a later node, or `reached`.
        std::vector<int> next;
    };

    Problem problem;
    Number ratio;
    std::vector<Node> nodes;  // node 0 is the empty schedule
    /// Optional, and never trusted: for each node, offline packings that suffice for the proof, one after another in
    /// units of 1/hint_grid. They make checking quick.
    int hint_grid = 0;
    NumberLists hints{};

    /// If the file's slowest speed is not 1, speeds and jobs are both divided by it, which keeps every makespan.
    static AdversaryCertificate from_json(const Json& file);
    /// The file, piece by piece.
    void write(const TextSink& sink) const;
    Json to_json() const;
};

}  // namespace stretchproof
