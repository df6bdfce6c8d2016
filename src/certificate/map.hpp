// The algorithm map: a proof of an upper bound and an algorithm in one. docs/formats/map.md defines it.
#pragma once

#include <string_view>
#include <vector>

#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct MapCertificate {
    static constexpr std::string_view format = "stretchproof-map";

    /// With these levels, the algorithm keeps the ratio if the jobs so far fit none of these rooms.
    struct Pair {
        std::vector<int> levels;
        std::vector<int> rooms;  // one after another, a number for each machine
    };

    Problem problem;
    Number ratio;
    int grid = 0;
    std::vector<Pair> pairs;  // pair 0 is the empty schedule

    static MapCertificate from_json(const Json& file);
    Json to_json() const;
};

}  // namespace stretchproof
