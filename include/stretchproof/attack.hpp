// The worst job sequence against one algorithm, within a finite family of sizes. docs/method/attack.md has the method.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/schedule.hpp"

namespace stretchproof {

/// A job list that shows something about an algorithm. Nothing in it comes from a search: it is all replayed.
struct Witness {
    std::vector<Number> jobs;
    Packing offline;
    /// The algorithm is told what its model promises. The ratio is measured against 1 where the optimum is known, and
    /// against at least 1 where the total size is.
    Schedule online;
};

/// The `sizes` largest powers of 1 + eps that the fastest machine can finish by time 1.
struct GeometricFamily {
    static constexpr int most_sizes = 200, most_jobs = 200;

    Rational eps;
    int sizes = 8;
    int jobs = 6;  ///< in one sequence
    int jobs_per_size = most_jobs;
};

/// Give either `grid` or `powers`.
struct AttackOptions {
    int grid = 0;  ///< the sizes are the multiples of 1/grid
    std::optional<GeometricFamily> powers{};
    Limits limits{};
};

/// It does not depend on the number of threads.
struct AttackResult {
    std::optional<Witness> worst;     ///< among the sequences whose jobs were all placed
    std::optional<Witness> unplaced;  ///< a shortest sequence with a job to which no rule applies
    std::uint64_t states = 0;
    std::string stopped;  ///< if not empty, why the search ended early; the sequences are then the worst so far

    /// That of `worst`: a lower bound on the algorithm's ratio.
    std::optional<Number> ratio() const { return worst ? worst->online.ratio : std::nullopt; }
};

/// Tries all sequences of the family that the model allows. Throws InputError, TooLarge, and what the algorithm throws
/// on any thread; but Stopped from the algorithm ends the search as a limit does.
AttackResult attack(const Algorithm& algorithm, const AttackOptions& options);

}  // namespace stretchproof
