// Bounds on the optimal competitive ratio. Every bound returned here has a certificate that passed the checker.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/certificate.hpp"
#include "stretchproof/limits.hpp"
#include "stretchproof/number.hpp"
#include "stretchproof/problem.hpp"
#include "stretchproof/ranks.hpp"

namespace stretchproof {

enum class Verdict {
    proved,
    not_proved,  ///< this grid gives no proof, which says nothing about other grids or real sizes
    unknown      ///< a limit ended the search
};

/// "proved", "not-proved" or "unknown".
std::string_view verdict_name(Verdict verdict);

struct ProofOptions {
    Limits limits{};
    /// If set, the search saves what it has learned here from time to time and when it is stopped, and starts from
    /// this file if it exists.
    std::string checkpoint{};
    double checkpoint_seconds = 60;
    /// The adversary tries its largest jobs first. That is slower, but its strategy unfolds into a much smaller tree.
    bool small_tree = false;
    /// For prove_lower: the adversary starts with these jobs, in units of the optimum. `not_proved` then speaks only of
    /// strategies that start so. One checkpoint serves every opening.
    std::vector<Number> opening{};
    Ranks* ranks = nullptr;  ///< if set, they share the search
};

/// What it took to share a search among ranks.
struct Traffic {
    std::uint64_t positions = 0;            ///< that the ranks other than the leader searched
    std::uint64_t messages = 0, bytes = 0;  ///< that all ranks sent

    Traffic& operator+=(const Traffic& other) {
        *this = {positions + other.positions, messages + other.messages, bytes + other.bytes};
        return *this;
    }
};

struct ProofResult {
    Verdict verdict = Verdict::unknown;
    std::optional<Certificate> certificate;  ///< set exactly when the verdict is `proved`
    std::string stopped;                     ///< why the verdict is `unknown`
    std::uint64_t positions = 0;             ///< how many were searched
    double search_seconds = 0;               ///< finding the certificate
    double check_seconds = 0;                ///< checking it
    bool resumed = false, saved = false;     ///< whether the search was read from, and written to, the checkpoint
    int times_forgotten = 0;                 ///< how often memory ran short, so that memos were given up
    Traffic traffic{};                       ///< all zero unless ranks shared the search
};

/// Can an adversary whose jobs are multiples of 1/grid force `ratio`? If so, no deterministic algorithm beats it.
/// Throws InputError, or TooLarge if the tables would not fit in memory.
ProofResult prove_lower(const Problem& problem, const Number& ratio, int grid, const ProofOptions& options = {});

/// Is there an algorithm map on this grid that keeps within `ratio` for all real job sizes? Throws as prove_lower.
ProofResult prove_upper(const Problem& problem, const Number& ratio, int grid, const ProofOptions& options = {});

struct Bound {
    Number ratio;
    int grid = 0;  ///< the grid on which it was found; 0 if that is not known, or if it needed none
    Certificate certificate;
};

/// lower <= the optimal ratio <= upper. A side is missing only if a limit came before any proof.
struct Bracket {
    std::optional<Bound> lower, upper;
    std::string stopped;  ///< empty if the bracket is as narrow as was asked; otherwise why not
    /// How far the search came, so that a later one need not try the same grids again. No bound rests on it.
    struct Progress {
        int lower_grid = 0, upper_grid = 0,
            loads_grid = 0;                  ///< the finest that is done; the last for maps by loads alone
        std::optional<Number> unpolished{};  ///< the best lower bound with its jobs on a grid
        int unpolished_grid = 0;
    } progress{};
};

struct BracketOptions {
    Rational eps = Rational(1, 1000);  ///< narrow until upper <= (1 + eps)·lower
    int grid = 0;                      ///< if positive: the best bracket on this one grid, and eps is ignored
    bool polish = true;                ///< improve the adversary's job sizes by linear programming
    Limits limits{.seconds = 60};
    std::function<void(const Bracket&)> on_progress{};  ///< called whenever a side improves
    /// An earlier result for the same problem, whose certificates the caller has checked. The search goes on from
    /// there.
    Bracket start{};
    Ranks* ranks = nullptr;  ///< if set, they share each search
};

/// Brackets the optimal competitive ratio, on grids of its own choice.
Bracket bracket(const Problem& problem, const BracketOptions& options = {});

}  // namespace stretchproof
