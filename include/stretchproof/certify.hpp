// Does an algorithm keep a ratio for all real job sizes, and what is its own ratio? docs/method/certify.md has the
// argument.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/attack.hpp"
#include "stretchproof/certificate.hpp"
#include "stretchproof/formula.hpp"

namespace stretchproof {

struct CertifyOptions {
    /// Give one of these two, unless the algorithm is for more than two equal machines or carries its own.
    std::optional<Machines> machines{};
    std::optional<SpeedInterval> speed{};  ///< the values of s
    std::string speeds = "1,s";            ///< with `speed`: the speed of each machine, as in "1,1,s"
    std::optional<Model> model{};          ///< the algorithm's own, if not set

    std::string claim{};  ///< the ratio to prove, a number or an expression in s; the algorithm's own if empty
    bool best = false;    ///< instead, find the algorithm's own ratio
    std::string ratio{};  ///< replaces the rule file's r, and so moves every threshold that uses r
    /// If set, each part's certificate is saved in this folder, as part-1.json and so on.
    std::optional<std::string> parts_folder{};
    Limits limits{.seconds = 60};
};

enum class CertifyVerdict {
    certified,  ///< the claim holds; with `best`, the two bounds are equal
    refuted,    ///< the claim fails; with `best`, some job finds no rule
    unknown
};
/// "certified", "refuted" or "unknown".
std::string_view verdict_name(CertifyVerdict verdict);

/// Whether some job list has exactly the algorithm's own ratio, or lists only come arbitrarily close to it.
enum class Attained { unknown, yes, no };

struct CertifyResult {
    /// A replayed job list at one of the speeds, and the ratio that it is held against.
    struct Example {
        Number speed, ratio;
        Witness witness;

        /// Whether a job found no rule before the ratio was exceeded.
        bool finds_no_rule() const {
            return !witness.online.complete && witness.online.makespan <= ratio * witness.online.optimum.value_or(1);
        }
    };
    /// An interval of speeds with one answer.
    struct Part {
        SpeedInterval speeds;
        CertifyVerdict verdict = CertifyVerdict::unknown;
        std::optional<Formula> lower{}, upper{};  ///< on the algorithm's own ratio, where no claim was decided
        Attained attained = Attained::unknown;
        std::optional<Certificate> certificate{};  ///< of the claim or of `upper`; it has passed the checker
        std::string path{};                        ///< of the certificate, if it was saved in `parts_folder`
        std::optional<Example> example{};          ///< a counterexample, or a list within 1/1000 of `lower`
    };

    std::string algorithm;  ///< its name
    Model model = Model::known_opt;
    int machines = 2;
    std::string setting{};               ///< "speeds 1 and s with known optimum"
    std::optional<std::string> claim{};  ///< the ratio that was to be proved; nothing with `best`
    std::vector<Part> parts{};           ///< they tile the speeds, in ascending order
    bool thresholds_moved = false;       ///< by CertifyOptions::ratio
    std::string stopped{};               ///< why some parts are unknown
    /// Set if the algorithm was read from a certificate. That was only checked, and is the certificate of the one part.
    struct Stored {
        std::string kind;  ///< "map" or "stored algorithm"
        Problem problem;
    };
    std::optional<Stored> stored{};
    /// If `parts_folder` held other parts: the new folder within it to which they were moved.
    std::optional<std::string> earlier_parts{};

    /// The part that speaks for all: the first that is refuted, or else the first that is unknown, or else the first.
    const Part& worst() const;
    CertifyVerdict verdict() const { return worst().verdict; }
};

/// `algorithm` is "safe-set", "greedy", or the path of a rule file or of a certificate that holds an algorithm. At a
/// limit, the parts that are still undecided are unknown. Throws InputError, TooLarge, and Stopped while it reads.
CertifyResult certify(const std::string& algorithm, const CertifyOptions& options);

}  // namespace stretchproof
