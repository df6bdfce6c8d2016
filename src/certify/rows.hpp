// Small systems of strict and weak linear inequalities, solved exactly. The certifier asks millions of them, each a
// row or two longer than the one before, so this simplex method goes on from the last vertex. For programs that are
// large or have an objective, there is math/linear_program.hpp.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "math/quantity.hpp"

namespace stretchproof::certifier {

/// Exact values, with their nearest doubles. Each is `values` + `nudges`·δ, for an infinitesimal δ > 0.
struct Point {
    explicit Point(std::vector<Number> exact);
    /// Must follow any change of `values`.
    void approximate();

    std::vector<Number> values, nudges;  // `nudges` may be empty
    std::vector<double> rough;
};

/// An inequality for every speed, and its numbers at the speed where the search runs.
class Row {
  public:
    struct Term {
        int column;
        Number value;
        double rough;
    };

    Row(Inequality general, const Number& speed);

    const Inequality& general() const { return general_; }
    /// The inequality at the search's speed, as constants.
    Inequality frozen() const;
    const std::vector<Term>& terms() const { return terms_; }
    Number coefficient(int column) const;
    const Number& bound() const { return bound_; }
    bool strict() const { return general_.strict; }

    /// Doubles answer where the point is far from the border, and exact arithmetic elsewhere.
    bool holds(const Point& point) const;
    /// The left side at these values.
    Number left(std::span<const Number> values) const;

  private:
    Inequality general_;
    std::vector<Term> terms_;
    Number bound_;
    double rough_bound_;
};

using SharedRow = std::shared_ptr<const Row>;

bool all_hold(std::span<const SharedRow> rows, const Point& point);

/// Farkas multipliers: with these weights, the rows add up to a contradiction.
struct Contradiction {
    std::vector<SharedRow> rows;
    std::vector<Number> weights;  // the first is 1; others may be 0
    std::vector<int> cancelled;   // the columns whose sum must be 0; these equations determine the other weights
};

/// A vertex of the rows, for unknowns that are not negative. A strict row counts as left <= bound - δ.
class Vertex {
  public:
    explicit Vertex(int columns);

    /// Moves to a solution of the rows, or shows that there is none. The rows of earlier calls must still be the first.
    std::optional<Contradiction> settle(std::span<const SharedRow> rows);
    const Point& point() const { return point_; }
    /// The solution, with a number in place of δ.
    std::vector<Number> solution(std::span<const SharedRow> rows) const;

  private:
    int first_violated(std::span<const SharedRow> rows) const;
    void pivot(int leaving, const std::vector<Number>& rates, const Number& excess, const Number& nudge);

    int columns_;
    Point point_;
    std::vector<int> tight_;  // a column that is 0, or else columns_ plus the number of a row without slack
    std::vector<std::vector<Number>> edges_;  // for each of those, where the point moves as its slack grows by 1
};

}  // namespace stretchproof::certifier
