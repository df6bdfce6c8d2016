#include "certify/rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace stretchproof::certifier {
namespace {

/// Within a few units in the last place, or else not a number, which sends every comparison to exact arithmetic.
double rough_value(const Number& value) {
    if (value.sign() == 0) return 0;
    const double rough = value.to_double(), whole = value.is_rational() ? rough : value.rational_part().to_double();
    const bool reliable = std::abs(rough) > 1e-100 + 1e-3 * std::abs(whole) && std::abs(rough) < 1e100;
    return reliable ? rough : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

Point::Point(std::vector<Number> exact) : values(std::move(exact)) { approximate(); }

void Point::approximate() {
    rough.resize(values.size());
    std::ranges::transform(values, rough.begin(), rough_value);
}

Row::Row(Inequality general, const Number& speed)
    : general_(std::move(general)), bound_(general_.bound.at(speed)), rough_bound_(rough_value(bound_)) {
    for (int column = 0; column < std::ssize(general_.coefficients); ++column)
        if (const Number value = general_.coefficients[column].at(speed); value.sign() != 0)
            terms_.push_back({column, value, rough_value(value)});
}

Inequality Row::frozen() const {
    Inequality result{std::vector<Quantity>(general_.coefficients.size()), bound_, strict()};
    for (const Term& term : terms_) result.coefficients[term.column] = term.value;
    return result;
}

Number Row::coefficient(int column) const {
    const auto term = std::ranges::find(terms_, column, &Term::column);
    return term == terms_.end() ? Number() : term->value;
}

Number Row::left(std::span<const Number> values) const {
    Number sum;
    for (const Term& term : terms_)
        if (values[term.column].sign() != 0) sum += term.value * values[term.column];
    return sum;
}

bool Row::holds(const Point& point) const {
    double excess = -rough_bound_, size = std::abs(rough_bound_);
    for (const Term& term : terms_) {
        const double part = term.rough * point.rough[term.column];
        excess += part;
        size += std::abs(part);
    }
    if (std::abs(excess) > 1e-9 * size) return excess < 0;
    if (const auto order = left(point.values) <=> bound_; std::is_neq(order)) return std::is_lt(order);
    return (point.nudges.empty() ? 0 : left(point.nudges).sign()) < (strict() ? 0 : 1);
}

bool all_hold(std::span<const SharedRow> rows, const Point& point) {
    return std::ranges::all_of(rows, [&](const SharedRow& row) { return row->holds(point); });
}

Vertex::Vertex(int columns)
    : columns_(columns), point_(std::vector<Number>(columns)), tight_(columns), edges_(columns, point_.values) {
    point_.nudges.resize(columns);
    std::iota(tight_.begin(), tight_.end(), 0);
    for (int column = 0; column < columns; ++column) edges_[column][column] = 1;
}

/// In the numbering of tight_; -1 if the point is a solution.
int Vertex::first_violated(std::span<const SharedRow> rows) const {
    for (int column = 0; column < columns_; ++column) {
        const int sign = point_.values[column].sign();
        if (sign < 0 || (sign == 0 && point_.nudges[column].sign() < 0)) return column;
    }
    for (int at = 0; at < std::ssize(rows); ++at)
        if (std::ranges::count(tight_, columns_ + at) == 0 && !rows[at]->holds(point_)) return columns_ + at;
    return -1;
}

/// The dual simplex method without an objective. Both choices take the lowest number, so it ends (Bland's rule).
std::optional<Contradiction> Vertex::settle(std::span<const SharedRow> rows) {
    std::vector<Number> rates(columns_);
    for (int violated = first_violated(rows); violated >= 0; violated = first_violated(rows)) {
        const Row* row = violated < columns_ ? nullptr : rows[violated - columns_].get();
        const auto left = [&](const std::vector<Number>& values) {
            return row != nullptr ? row->left(values) : -values[violated];
        };
        int leaving = -1;
        for (int at = 0; at < columns_; ++at) {
            rates[at] = left(edges_[at]);
            if (rates[at].sign() < 0 && (leaving < 0 || tight_[at] < tight_[leaving])) leaving = at;
        }
        if (leaving >= 0) {
            pivot(leaving, rates, left(point_.values) - (row != nullptr ? row->bound() : 0),
                  left(point_.nudges) + (row != nullptr && row->strict() ? 1 : 0));
            tight_[leaving] = violated;
            continue;
        }
        // No edge helps. Scaled so that some row has the weight 1, the rates are the multipliers.
        Contradiction found;
        if (row != nullptr) found = {{rows[violated - columns_]}, {1}, {}};
        for (int at = 0; at < columns_; ++at) {
            if (at != violated && std::ranges::count(tight_, at) == 0) found.cancelled.push_back(at);
            if (tight_[at] < columns_) continue;
            found.rows.push_back(rows[tight_[at] - columns_]);
            found.weights.push_back(rates[at]);
        }
        const auto first = std::ranges::find(found.weights, 1, &Number::sign) - found.weights.begin();
        std::swap(found.rows[0], found.rows[first]);
        std::swap(found.weights[0], found.weights[first]);
        for (const Number unit = found.weights[0]; Number & weight : found.weights) weight /= unit;
        return found;
    }
    return std::nullopt;
}

void Vertex::pivot(int leaving, const std::vector<Number>& rates, const Number& excess, const Number& nudge) {
    std::vector<Number>& edge = edges_[leaving];
    const Number scale = -1 / rates[leaving];
    for (int column = 0; column < columns_; ++column) {
        if (edge[column].sign() == 0) continue;
        edge[column] *= scale;
        point_.values[column] += edge[column] * excess;
        point_.nudges[column] += edge[column] * nudge;
        for (int other = 0; other < columns_; ++other)
            if (other != leaving && rates[other].sign() != 0) edges_[other][column] += edge[column] * rates[other];
    }
    point_.approximate();
}

std::vector<Number> Vertex::solution(std::span<const SharedRow> rows) const {
    for (Number delta = 1;; delta /= 4) {
        std::vector<Number> values = point_.values;
        for (int column = 0; column < columns_; ++column) values[column] += delta * point_.nudges[column];
        if (std::ranges::count(values, -1, &Number::sign) == 0 && all_hold(rows, Point(values))) return values;
    }
}

}  // namespace stretchproof::certifier
