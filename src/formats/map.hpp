// The algorithm map: a proof of an upper bound and an algorithm in one. docs/formats/map.md defines it.
#pragma once

#include <string_view>

#include "formats/header.hpp"
#include "formats/number_lists.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

struct MapCertificate {
    static constexpr std::string_view format = "stretchproof-map";

    Problem problem;
    Number ratio;
    int grid = 0;
    /// Each is its levels and then its rooms, with a number for each machine in every one of them: at these levels, the
    /// algorithm keeps the ratio if the jobs so far fit none of these rooms. Pair 0 is the empty schedule.
    NumberLists pairs;

    static MapCertificate from_json(const Json& file);
    /// The file, piece by piece.
    void write(const TextSink& sink) const;
    Json to_json() const;
};

}  // namespace stretchproof
