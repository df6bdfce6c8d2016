// Eliminates the job from a system of inequalities, which leaves the situations where some job satisfies them.
//
// Elimination pairs every lower bound on the job with every upper bound. Few of those pairs matter, so they are never
// listed: each corner of the region so far is asked for the pair that it violates most.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "gridless/region.hpp"

namespace stretchproof::gridless {

/// A point in the columns of a Row, without the job.
using Values = std::array<double, job_column>;

/// The row "job >= 0" for -1, and "job <= 0" for 1.
Row job_row(int sign);

class JobElimination {
  public:
    /// The result will contain the two `kept` points if they satisfy all that is required.
    JobElimination(int numbers, const std::vector<Row>& domain, const std::array<Values, 2>& kept);

    /// Requires the rows that do not mention the job.
    void add_conditions(const std::vector<Row>& rows);
    /// Requires that no lower bound on the job in one list is above an upper bound in the other.
    void add_bounds(const std::vector<Row>& lower, const std::vector<Row>& upper);
    /// Cuts the region until all that was added since the last call holds. Returns those cuts that are stricter than
    /// was required, for the sake of smaller coefficients. Throws TooIntricate.
    std::vector<Row> eliminate();

    /// The inequalities that bound the region, besides those of its domain.
    std::vector<Row> rows() const { return region_.needed_cuts(); }
    Box box() const { return region_.box(); }

  private:
    /// Bounds on the job from one side, scaled so that the tightest has the greatest value.
    class Bounds {
      public:
        Bounds(const std::vector<Row>& rows, int sign, int columns);
        /// Its value at the point, and its row. That is null if there are none.
        std::pair<double, const Row*> tightest(const Values& point) const;

      private:
        static constexpr std::size_t lanes = 8;
        int columns_;
        std::vector<Row> rows_;
        std::vector<std::array<double, lanes>> blocks_;  // for every `lanes` rows, one block for each column
    };
    struct BoundPair {
        Bounds lower, upper;
    };
    using WideRow = std::array<std::int64_t, job_column>;

    bool objects(const Region::Point& corner, Row& cut);
    Row cut_for(const WideRow& exact, const Region::Point& corner);

    Region region_;
    std::array<Values, 2> kept_;
    std::vector<BoundPair> pairs_;
    std::vector<Row> conditions_, rounded_;
};

}  // namespace stretchproof::gridless
