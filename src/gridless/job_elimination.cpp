#include "gridless/job_elimination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace stretchproof::gridless {
namespace {

/// Rows with coefficients up to this are never rounded.
constexpr int plain_coefficient = 32;

template <class Coefficients, class Point>
double product(const Coefficients& row, const Point& point) {
    return std::inner_product(point.begin(), point.end(), row.begin(), 0.0, std::plus(), std::multiplies<double>());
}

}  // namespace

Row job_row(int sign) {
    Row row{};
    row[job_column] = sign;
    return row;
}

JobElimination::Bounds::Bounds(const std::vector<Row>& rows, int sign, int columns) : columns_(columns) {
    for (const Row& row : rows)
        if (row[job_column] * sign > 0) rows_.push_back(row);
    blocks_.resize((rows_.size() + lanes - 1) / lanes * columns);
    for (std::size_t i = 0; i < blocks_.size() / columns * lanes; ++i) {
        const Row& row = rows_[std::min(i, rows_.size() - 1)];
        const double scale = 1.0 / std::abs(row[job_column]);
        for (int k = 0; k < columns; ++k) blocks_[i / lanes * columns + k][i % lanes] = row[k] * scale;
    }
}

std::pair<double, const Row*> JobElimination::Bounds::tightest(const Values& point) const {
    double most = -HUGE_VAL;
    std::size_t best_block = 0;
    std::array<double, lanes> best_sums{};
    for (std::size_t block = 0; block < blocks_.size(); block += columns_) {
        std::array<double, lanes> sums{};
        for (int k = 0; k < columns_; ++k) {
#pragma GCC unroll 8
            for (std::size_t i = 0; i < lanes; ++i) sums[i] += blocks_[block + k][i] * point[k];
        }
        const double here = std::max(std::max(std::max(sums[0], sums[2]), std::max(sums[4], sums[6])),
                                     std::max(std::max(sums[1], sums[3]), std::max(sums[5], sums[7])));
        if (here > most) std::tie(most, best_block, best_sums) = std::tie(here, block, sums);
    }
    if (rows_.empty()) return {most, nullptr};
    return {most, &rows_[best_block / columns_ * lanes + (std::ranges::find(best_sums, most) - best_sums.begin())]};
}

JobElimination::JobElimination(int numbers, const std::vector<Row>& domain, const std::array<Values, 2>& kept)
    : region_(numbers, domain), kept_(kept) {}

void JobElimination::add_conditions(const std::vector<Row>& rows) {
    for (const Row& row : rows)
        if (row[job_column] == 0) conditions_.emplace_back(row)[job_column] = -1;  // as a lower bound on the job 0
}

void JobElimination::add_bounds(const std::vector<Row>& lower, const std::vector<Row>& upper) {
    pairs_.push_back({{lower, -1, region_.columns()}, {upper, 1, region_.columns()}});
}

std::vector<Row> JobElimination::eliminate() {
    add_bounds(std::exchange(conditions_, {}), {job_row(1)});
    std::rotate(pairs_.begin(), pairs_.end() - 1, pairs_.end());
    region_.cut_until_accepted([&](const Region::Point& corner, Row& cut) { return objects(corner, cut); });
    pairs_.clear();
    return std::exchange(rounded_, {});
}

bool JobElimination::objects(const Region::Point& corner, Row& cut) {
    Values point{};
    std::ranges::copy(corner, point.begin());
    for (const BoundPair& pair : pairs_) {
        const auto [lower_value, lower] = pair.lower.tightest(point);
        const auto [upper_value, upper] = pair.upper.tightest(point);
        if (lower_value + upper_value < -1e-6 * std::abs(lower_value) || lower == nullptr || upper == nullptr) continue;
        const std::int64_t up = (*upper)[job_column], down = -(*lower)[job_column];
        if (region_.value<__int128>(*lower, corner) * up + region_.value<__int128>(*upper, corner) * down <= 0)
            continue;
        WideRow joined{};
        std::int64_t divisor = 0;
        for (int k = 0; k < job_column; ++k) {
            joined[k] = (*lower)[k] * up + (*upper)[k] * down;
            divisor = std::gcd(divisor, joined[k]);
        }
        for (std::int64_t& coefficient : joined) coefficient /= divisor;
        cut = cut_for(joined, corner);
        return true;
    }
    return false;
}

/// Coefficients grow from lesson to lesson, mostly in rows that are not tight anywhere that matters. So a row with
/// large ones gives way to a rounded row that also cuts off the corner, if that keeps half of the way to the exact row.
/// The corners that this makes are tested like all others, so the region still ends up inside every exact row.
Row JobElimination::cut_for(const WideRow& exact, const Region::Point& corner) {
    std::int64_t largest = 0;
    for (int k = 1; k < job_column; ++k) largest = std::max(largest, std::abs(exact[k]));
    // The way from a kept point toward the corner crosses the exact row at these points.
    std::array<Values, 2> crossings{};
    for (const int i : {0, 1}) {
        const double part = std::max(-product(exact, kept_[i]), 0.0) / product(exact, corner);
        for (int k = 0; k < job_column; ++k)
            crossings[i][k] = (kept_[i][k] + part * corner[k]) / (1 + part * corner[unit_column]);
    }
    const std::int64_t most_scale =
        largest <= plain_coefficient ? 0 : std::min<std::int64_t>(largest / 4, Region::most_coefficient / 8);
    for (int scale = 2; scale <= most_scale; scale += 1 + scale / 256) {
        Row row{};
        for (int k = 1; k < region_.columns(); ++k) row[k] = std::lrint(1.0 * exact[k] * scale / largest);
        double least = -HUGE_VAL, most = -HUGE_VAL;
        for (const int i : {0, 1}) {
            const double here = product(row, kept_[i]), there = product(row, crossings[i]);
            least = std::max({least, here, (here + there) / 2});
            most = std::max(most, there);
        }
        if (std::floor(most) < least || std::abs(most) >= Region::most_coefficient) continue;
        row[unit_column] = -std::floor(most);
        if (region_.value(row, corner) > 0) return rounded_.emplace_back(row);
    }
    if (std::max(largest, std::abs(exact[unit_column])) > Region::most_coefficient) throw TooIntricate();
    Row row{};
    std::ranges::copy(exact, row.begin());
    return row;
}

}  // namespace stretchproof::gridless
