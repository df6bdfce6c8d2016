// An algorithm map on the equivalence classes of Megow and Wiese. docs/formats/class-map.md defines the file.
#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/ceilings.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

/// The constants that make the classes finite. The *age* of a job is the number of factors 1 + eps by which it is
/// smaller than the largest job so far; it is *relevant* while its age is at most `window`.
struct ClassSetting {
    static constexpr int most_job_sets = 1 << 20;  // (jobs_per_size + 1)^(window + 1)

    Rational eps;
    int window = 0;
    int jobs_per_size = 0;
    /// The speeds that the classes use, ascending. They stand for the fastest machines; the others get no job.
    std::vector<Rational> speeds;

    int machines() const { return static_cast<int>(speeds.size()); }
    int ages() const { return window + 1; }
    /// Throws TooLarge past most_job_sets.
    void require_within_limit() const;
};

/// Throws InputError or TooLarge unless 1/100 <= eps <= 1, with a denominator of at most 1000.
void require_class_eps(const Rational& eps);

struct ClassMap {
    static constexpr std::string_view format = "stretchproof-class-map";

    /// The relevant jobs on one machine: their counts by age are its digits in base jobs_per_size + 1, age 0 first.
    using Tally = int;
    /// A tally for each machine of the setting, then zeros. Machines of equal speed are in descending order.
    using Placed = std::array<Tally, ceiling::machines>;
    struct Configuration {
        Placed placed{};
        int age = 0;  ///< of the new job
        friend auto operator<=>(const Configuration& a, const Configuration& b) = default;
    };

    struct Decision {
        Configuration configuration;
        int machine = 0;  ///< an index into `placed`
        friend bool operator==(const Decision& a, const Decision& b) = default;
    };

    Machines machines;
    ClassSetting setting;
    Number value;                     ///< the worst makespan over optimum of the relevant jobs, at the setting's speeds
    Number ratio;                     ///< on `machines`, for the instances of the family whose jobs all stay relevant
    Number ratio_any_spread;          ///< on `machines`, for the whole family
    std::vector<Decision> decisions;  ///< in ascending order of configuration

    /// Checks the shape and the limits, not the claim.
    static ClassMap from_json(const Json& file);
    /// The file's contents.
    std::string text() const;

    std::optional<int> decide(const Configuration& configuration) const;
    /// The counts of a tally, by age.
    std::vector<int> counts(Tally tally) const;
    /// As in the file: "[[1,0],[0,1]]".
    std::string str(const Placed& placed) const;

    /// The instances that `ratio` covers, in words.
    std::string family() const;
    /// Both ratios, each with the instances it covers.
    std::string claim() const;
};

}  // namespace stretchproof
