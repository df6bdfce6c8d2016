// The construction of Megow and Wiese: the best algorithm map on the equivalence classes of configurations.
// docs/method/maps.md has the method and its terms.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/certificate.hpp"

namespace stretchproof {

enum class MapsMethod { pruned, every, game };
/// Reads "pruned", "every" or "game". Throws InputError.
MapsMethod parse_maps_method(std::string_view name);

struct MapsOptions {
    Rational eps = 1;                              ///< sizes and speeds are powers of 1 + eps
    std::optional<int> window{}, jobs_per_size{};  ///< the paper's, if not set
    MapsMethod method = MapsMethod::pruned;
    Limits limits{};
};

/// The ratios hold for a family of instances only, and are no bounds on the optimal ratio.
struct MapsResult {
    Certificate certificate;  ///< the class map; it has passed the checker
    Number value;             ///< the worst makespan over optimum of the relevant jobs, at `class_speeds`
    Number ratio;             ///< for the instances of `family` whose jobs all stay relevant
    Number ratio_any_spread;  ///< for all of them
    std::string family;       ///< in words
    std::string message;      ///< both ratios, each with the instances that it covers

    std::vector<Rational> class_speeds{};  ///< rounded down, and without the very slow machines
    Number speed_loss{};                   ///< the factor that this rounding costs
    int window = 0, jobs_per_size = 0, paper_window = 0, paper_jobs_per_size = 0;

    /// These counts are up to a permutation of equal machines.
    std::uint64_t classes = 0, configurations = 0, reached_classes = 0, evaluated_maps = 0;
    /// "180" or "about 2.5e28": the number of maps, and of classes with the paper's constants.
    std::string maps{}, paper_classes{};
};

/// The model must be the online one. Throws InputError, TooLarge with the count of what cannot finish, and Stopped.
MapsResult maps(const Problem& problem, const MapsOptions& options = {});

}  // namespace stretchproof
