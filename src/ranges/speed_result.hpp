// The record of what a sweep has proved at one speed (result.json in docs/formats/sweep.md).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "stretchproof/bound.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof {

/// What is proved at one speed.
struct SpeedResult {
    static constexpr std::string_view format = "stretchproof-sweep-result";
    struct Side {
        Number ratio;
        int grid = 0;
    };

    Problem problem;
    std::optional<Side> lower{}, upper{};
    int whole_grid = 0;     ///< a grid on which the best bracket has been found, or 0
    std::string stopped{};  ///< why the last attempt ended early
    Bracket::Progress progress{};

    const Number& speed() const { return problem.machines.fastest(); }
    bool satisfies(const SweepOptions& options) const;

    static SpeedResult from_json(const Json& file);
    Json to_json() const;
};

/// A result with the texts of its certificates. As one text it can travel between processes, so only one of them needs
/// to see the folder. It is both the task for a speed, with what is known so far, and the answer.
struct SpeedMessage {
    SpeedResult result;
    std::string lower{}, upper{};
    /// The turn ended early with time to spare. This does not travel, since a rank has one speed at a time.
    bool lacked_room = false;

    static SpeedMessage parse(std::string_view text);
    std::string str() const { return result.to_json().dump() + '\0' + lower + '\0' + upper; }
};

}  // namespace stretchproof
