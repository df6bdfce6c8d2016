// The optimal competitive ratio of two machines with known optimum, exactly. The search has no grid, so its two bounds
// can meet. Both have a certificate that passed the checker.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/bound.hpp"
#include "stretchproof/formula.hpp"
#include "stretchproof/ranks.hpp"
#include "stretchproof/sweep.hpp"

namespace stretchproof {

struct ExactOptions {
    Limits limits{.seconds = 60};
    std::function<void(const Bracket&)> on_progress{};  ///< called whenever a side improves
    /// An earlier result for the same problem, whose certificates the caller has checked.
    Bracket start{};
    std::uint64_t seed = 0;  ///< of the search's random choices. On one thread, one seed repeats itself
};

/// Throws InputError, with the reason, unless the problem has two machines and a known optimum, and TooLarge for a
/// speed above 10^308.
void require_exact_problem(const Problem& problem);

/// Unless `stopped` says why not, the two bounds are equal: they are the optimal ratio. Throws as
/// require_exact_problem().
Bracket exact_bracket(const Problem& problem, const ExactOptions& options = {});

struct RangeResult {
    /// An interval on which each side has one certificate.
    struct Piece {
        SpeedInterval speeds;
        Formula lower, upper;
        std::string lower_certificate, upper_certificate;  ///< their paths; the second is the folder's book

        /// Whether the two formulas are one, or agree on a piece of one speed: they are then the optimal ratio.
        bool exact() const {
            const std::optional<Number> only = speeds.is_point() ? speeds.from.number() : std::nullopt;
            return only ? lower.at(*only) == upper.at(*only) : lower == upper;
        }
    };

    std::vector<Piece> pieces;       ///< in ascending order, and without holes
    std::string summary;             ///< how much of the range is exact, as a sentence without its full stop
    std::size_t reused = 0;          ///< how many certificates earlier runs had left; a book counts by its starts
    std::vector<std::string> notes;  ///< for each file that could not be used, a sentence that says why

    // These are filled in at the end, and are empty in a call of on_progress.
    std::string stopped;             ///< empty if all pieces are exact; otherwise why not
    std::string table;               ///< a line for each change of the formulas
    std::string svg;                 ///< the plot, beside the published bounds
    std::vector<std::string> files;  ///< the paths of pieces.csv, pieces.tex and pieces.svg
};

struct RangeOptions {
    Limits limits{.seconds = 60};
    CloseUps close_ups{};
    /// Called at the start, and then at most twice a second: from any thread, but one call at a time.
    std::function<void(const RangeResult&)> on_progress{};
    Ranks* ranks = nullptr;       ///< if set, they share the work; all but the leader get an empty result
    std::uint64_t seed = 0;       ///< as in ExactOptions
    CheckProgress on_checking{};  ///< while the folder's certificates are checked
};

/// Throws InputError, with the reason, unless the interval holds a speed, and none below 1. Throws TooLarge
/// for an end above 10^308.
void require_exact_range(const SpeedInterval& speeds);

/// The optimal ratio on speeds 1 and s with known optimum, for every s in the interval with its ends. Each
/// certificate is saved in the folder, or else the current one, as soon as it is checked, and a later call goes on from
/// those it finds there. Throws InputError, and Stopped if a limit comes while they are checked.
RangeResult exact_range(const SpeedInterval& speeds, const std::optional<std::string>& folder,
                        const RangeOptions& options = {});

}  // namespace stretchproof
