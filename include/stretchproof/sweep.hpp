// Brackets the optimal ratio on speeds 1 and s for many s. The results and their certificates are kept in a folder
// (docs/formats/sweep.md), from which a later call goes on.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "stretchproof/formula.hpp"
#include "stretchproof/limits.hpp"
#include "stretchproof/problem.hpp"
#include "stretchproof/progress.hpp"
#include "stretchproof/ranks.hpp"

namespace stretchproof {

inline constexpr int most_sweep_speeds = 100'000;

struct SpeedRange {
    Number from, to;
    std::optional<Rational> step{};
};

/// Reads a list such as "1..2.5, 1.44..1.7:0.005, sqrt(3)". Throws InputError or TooLarge.
std::vector<SpeedRange> parse_speed_ranges(std::string_view text);
/// Ascending, without repeats. A range includes both its ends, and takes `step` if it has none. Throws as above.
std::vector<Number> speeds_in(const std::vector<SpeedRange>& ranges, const Rational& step = Rational(1, 20));

/// Up to 8 ranges of speeds that get a panel of their own in a plot.
using CloseUps = std::vector<std::pair<double, double>>;

/// What is proved at one speed.
struct SweptSpeed {
    struct Side {
        Number ratio;
        int grid = 0;
        std::string certificate;  ///< its path
    };

    Problem problem;
    std::optional<Side> lower{}, upper{};
    std::string stopped{};  ///< why the last attempt ended early

    const Number& speed() const { return problem.machines.fastest(); }
};

struct SweepOptions {
    Model model = Model::known_opt;
    Rational eps = Rational(1, 1000);  ///< narrow each bracket until upper <= (1 + eps)·lower
    int grid = 0;                      ///< if positive, the one grid to use, and eps is ignored
    double seconds_per_speed = 60;
    bool formulas = false;  ///< also cover the range with lower bounds that are formulas in s
    CloseUps close_ups{};
    Limits limits{};
    /// Called when work on a speed ends: from any thread, but one call at a time.
    std::function<void(const SweptSpeed&)> on_progress{};
    Ranks* ranks = nullptr;       ///< if set, they share the speeds; all but the leader get an empty result
    CheckProgress on_checking{};  ///< while the folder's earlier results are checked
};

struct SweepResult {
    /// The best checked formula on an interval.
    struct Segment {
        SpeedInterval speeds;
        Formula ratio;
        std::string certificate;  ///< its path
    };

    std::vector<SweptSpeed> speeds;  ///< ascending; one that no run has reached is missing
    std::size_t finished = 0;        ///< how many have the bracket that was asked for
    std::size_t reused = 0;          ///< how many of those had it before
    std::vector<Segment> segments;   ///< ascending, with a gap where no formula holds
    std::size_t formulas = 0;        ///< how many certificates they use
    /// The new names of files that were in a certificate's place and were not found to be one.
    std::vector<std::string> kept;
    std::string stopped;  ///< empty if all is finished; otherwise why not
    std::string svg;      ///< the plot of all that the folder holds, as in its sweep.svg
};

/// Throws InputError, TooLarge, and Stopped if a limit comes while the folder's earlier results are checked.
SweepResult sweep(const std::vector<Number>& speeds, const std::string& folder, const SweepOptions& options = {});

}  // namespace stretchproof
