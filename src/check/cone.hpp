// The extreme rays of a cone that is given by inequalities, for the checker of lessons. A linear inequality holds on
// the cone exactly if it holds on these rays.
//
// This is the double description method, in whole numbers. `Whole` is Narrow, which is quick and throws when a number
// does not fit, or Rational, which has no limit.
#pragma once

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <numeric>
#include <vector>

#include "base/budget.hpp"
#include "formats/lessons.hpp"

namespace stretchproof {

/// A whole number of 63 bits. Arithmetic that leaves them throws Overflow.
struct Narrow {
    struct Overflow {};
    std::int64_t value = 0;

    Narrow(std::int64_t whole = 0) : value(whole) {}
    int sign() const { return (value > 0) - (value < 0); }
    friend Narrow operator+(Narrow a, Narrow b) {
        return checked(__builtin_add_overflow(a.value, b.value, &a.value), a);
    }
    friend Narrow operator-(Narrow a, Narrow b) {
        return checked(__builtin_sub_overflow(a.value, b.value, &a.value), a);
    }
    friend Narrow operator*(Narrow a, Narrow b) {
        return checked(__builtin_mul_overflow(a.value, b.value, &a.value), a);
    }
    /// The divisor must be positive.
    friend Narrow operator/(Narrow a, Narrow b) { return a.value / b.value; }
    friend Narrow gcd(Narrow a, Narrow b) {
        return checked(a.value == INT64_MIN || b.value == INT64_MIN, a), std::gcd(a.value, b.value);
    }
    friend auto operator<=>(Narrow a, Narrow b) = default;

  private:
    static Narrow checked(bool overflow, const Narrow& result) {
        if (overflow) throw Overflow();
        return result;
    }
};

/// The inequality "sum of coefficient times coordinate <= 0". Coefficients beyond the last coordinate are not used.
using ConeRow = std::vector<std::int64_t>;

template <class Whole>
Whole value_on(const ConeRow& row, const std::vector<Whole>& ray) {
    Whole sum = 0;
    for (std::size_t k = 0; k < ray.size(); ++k) sum = sum + ray[k] * row[k];
    return sum;
}

template <class Whole>
class Cone {
  public:
    struct Ray {
        std::vector<Whole> point;
        std::vector<int> tight;  ///< the inequalities that hold with equality, ascending
    };

    /// The points (t, u1, u2, z1, ..., zn) with t, u1, u2 >= 0 and 0 <= z1 <= ... <= zn.
    explicit Cone(int marks) : dimension_(marks + 3), rows_(dimension_) {
        for (int k = 0; k < dimension_; ++k) {
            Ray& ray = rays_.emplace_back();
            for (int j = 0; j < dimension_; ++j) {
                ray.point.emplace_back(j == k || (k >= 3 && j > k) ? 1 : 0);
                if (j != k) ray.tight.push_back(j);
            }
        }
    }

    const std::vector<Ray>& rays() const { return rays_; }

    /// Rays outside the inequality go. Where an edge joins one of them to a ray strictly inside, a new ray appears.
    void cut(const ConeRow& row, const Budget& budget) {
        std::vector<Whole> values;
        std::vector<std::vector<int>> on_row(rows_);
        for (const Ray& ray : rays_) {
            for (const int tight : ray.tight) on_row[tight].push_back(static_cast<int>(values.size()));
            values.push_back(value_on(row, ray.point));
        }
        std::vector<Ray> next;
        for (int out = 0; out < std::ssize(rays_); ++out) {
            if (values[out].sign() <= 0) continue;
            budget.check();
            for (const auto& [in, shared] : edges_from(out, on_row))
                if (values[in].sign() < 0) next.push_back(crossing(in, out, shared, values));
        }
        for (std::size_t k = 0; k < rays_.size(); ++k) {
            if (values[k].sign() == 0) rays_[k].tight.push_back(rows_);
            if (values[k].sign() <= 0) next.push_back(std::move(rays_[k]));
        }
        rays_ = std::move(next);
        ++rows_;
    }

  private:
    /// Some of one ray's tight inequalities, by their place in its list. A lesson has its rows and at most 32 more.
    using Shared = std::bitset<LessonsCertificate::most_rows + 32>;

    /// Two rays span an edge exactly if no third ray is tight wherever both are. That takes at least dimension - 2
    /// shared inequalities, so rays that share fewer are neither neighbours nor witnesses against one.
    std::vector<std::pair<int, Shared>> edges_from(int ray, const std::vector<std::vector<int>>& on_row) const {
        const std::vector<int>& tight = rays_[ray].tight;
        std::vector<std::int16_t> counts(rays_.size());
        std::vector<std::pair<int, Shared>> near, edges;
        for (const int row : tight)
            for (const int other : on_row[row])
                if (++counts[other] == dimension_ - 2 && other != ray) near.emplace_back(other, Shared());
        for (auto& [other, shared] : near) {
            auto theirs = rays_[other].tight.begin();
            const auto end = rays_[other].tight.end();
            for (std::size_t place = 0; place < tight.size(); ++place) {
                while (theirs != end && *theirs < tight[place]) ++theirs;
                shared[place] = theirs != end && *theirs == tight[place];
            }
        }
        for (const auto& one : near) {
            const auto is_third = [&](const auto& third) {
                return &third != &one && counts[third.first] >= counts[one.first] &&
                       (one.second & third.second) == one.second;
            };
            if (std::ranges::none_of(near, is_third)) edges.push_back(one);
        }
        return edges;
    }

    Ray crossing(int in, int out, const Shared& shared, const std::vector<Whole>& values) const {
        Ray ray;
        const Whole common = gcd(values[in], values[out]);
        const Whole below = values[in] / common, above = values[out] / common;
        Whole divisor = 0;
        for (int k = 0; k < dimension_; ++k) {
            ray.point.push_back(rays_[in].point[k] * above - rays_[out].point[k] * below);
            if (divisor != 1) divisor = gcd(divisor, ray.point.back());
        }
        for (Whole& coordinate : ray.point) coordinate = coordinate / divisor;
        for (std::size_t place = 0; place < rays_[out].tight.size(); ++place)
            if (shared[place]) ray.tight.push_back(rays_[out].tight[place]);
        ray.tight.push_back(rows_);
        return ray;
    }

    int dimension_, rows_;
    std::vector<Ray> rays_;
};

}  // namespace stretchproof
