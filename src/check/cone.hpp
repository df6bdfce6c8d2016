// The extreme rays of a cone that is given by inequalities, for the checker of lessons. A linear inequality holds on
// the cone exactly if it holds on these rays.
//
// This is the double description method, in whole numbers. `Whole` is Narrow or Wide, which are quick and throw when a
// number does not fit, or Rational, which has no limit.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <iterator>
#include <utility>
#include <valarray>
#include <vector>

#include "base/budget.hpp"

namespace stretchproof {

struct Overflow {};

/// A whole number in a machine word. Arithmetic that leaves the word throws Overflow.
template <class Word>
struct Checked {
    Word value = 0;

    Checked(Word whole = 0) : value(whole) {}
    int sign() const { return (value > 0) - (value < 0); }
    friend Checked operator+(Checked a, Checked b) {
        return checked(__builtin_add_overflow(a.value, b.value, &a.value), a);
    }
    friend Checked operator-(Checked a, Checked b) {
        return checked(__builtin_sub_overflow(a.value, b.value, &a.value), a);
    }
    friend Checked operator*(Checked a, Checked b) {
        return checked(__builtin_mul_overflow(a.value, b.value, &a.value), a);
    }
    /// The divisor must be positive.
    friend Checked operator/(Checked a, Checked b) { return a.value / b.value; }
    friend Checked gcd(Checked a, Checked b) {
        for (Checked* term : {&a, &b})
            if (term->value < 0) *term = Checked() - *term;
        while (b.value != 0) a.value = std::exchange(b.value, a.value % b.value);
        return a;
    }
    friend auto operator<=>(Checked a, Checked b) = default;

  private:
    static Checked checked(bool overflow, const Checked& result) {
        if (overflow) throw Overflow();
        return result;
    }
};
using Narrow = Checked<std::int64_t>;
using Wide = Checked<__int128>;

/// The inequality "sum of coefficient times coordinate <= 0". Coefficients beyond the last coordinate are not used.
using ConeRow = std::vector<std::int64_t>;

template <class Whole>
Whole value_on(const ConeRow& row, const std::vector<Whole>& ray) {
    Whole sum;
    for (std::size_t k = 0; k < ray.size(); ++k) sum = sum + ray[k] * Whole(row[k]);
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
        const RaySet none(rays_.size() / 64 + 1);
        RaySet inside = none, face = none;
        std::vector<RaySet> on_row(rows_, none), sharing(dimension_ - 1, none);
        std::vector<Whole> values;
        values.reserve(rays_.size());
        for (std::size_t k = 0; k < rays_.size(); ++k) {
            if (values.emplace_back(value_on(row, rays_[k].point)).sign() < 0) flip(inside, k);
            for (const int tight : rays_[k].tight) flip(on_row[tight], k);
        }
        std::vector<Ray> crossings;
        std::vector<int> shared;
        for (std::size_t out = 0; out < rays_.size(); ++out) {
            if (values[out].sign() <= 0) continue;
            budget.check();
            // An edge takes dimension - 2 shared inequalities. sharing[n] has the rays inside that share at least n.
            for (int n = 0; n <= dimension_ - 2; ++n) sharing[n] = n == 0 ? inside : none;
            for (const int tight : rays_[out].tight)
                for (int n = dimension_ - 2; n > 0; --n) sharing[n] |= sharing[n - 1] & on_row[tight];
            for_each_ray(sharing.back(), [&](std::size_t in) {
                // Two rays span an edge exactly if no third ray is tight wherever both are.
                shared.clear();
                std::ranges::set_intersection(rays_[in].tight, rays_[out].tight, std::back_inserter(shared));
                face = ~std::uint64_t{0};
                for (const int tight : shared) face &= on_row[tight];
                flip(face, in);
                flip(face, out);
                if (face.max() == 0) crossings.push_back(crossing(in, out, shared, values));
            });
        }
        for (std::size_t k = rays_.size(); k-- > 0;) {
            if (values[k].sign() == 0) rays_[k].tight.push_back(rows_);
            if (values[k].sign() <= 0) continue;
            std::swap(rays_[k], rays_.back());
            rays_.pop_back();
        }
        std::ranges::move(crossings, std::back_inserter(rays_));
        ++rows_;
    }

  private:
    using RaySet = std::valarray<std::uint64_t>;  // a bit for each ray

    static void flip(RaySet& set, std::size_t ray) { set[ray / 64] ^= std::uint64_t{1} << ray % 64; }

    static void for_each_ray(const RaySet& set, const auto& use) {
        for (std::size_t word = 0; word < set.size(); ++word)
            for (std::uint64_t rest = set[word]; rest != 0; rest &= rest - 1) use(64 * word + std::countr_zero(rest));
    }

    Ray crossing(std::size_t in, std::size_t out, const std::vector<int>& shared,
                 const std::vector<Whole>& values) const {
        Ray ray;
        ray.point.reserve(dimension_);
        const Whole common = gcd(values[in], values[out]);
        const Whole below = values[in] / common, above = values[out] / common;
        Whole divisor;
        for (int k = 0; k < dimension_; ++k) {
            ray.point.push_back(rays_[in].point[k] * above - rays_[out].point[k] * below);
            if (divisor != Whole(1)) divisor = gcd(divisor, ray.point.back());
        }
        for (Whole& coordinate : ray.point) coordinate = coordinate / divisor;
        ray.tight.reserve(shared.size() + 1);
        ray.tight = shared;
        ray.tight.push_back(rows_);
        return ray;
    }

    int dimension_, rows_;
    std::vector<Ray> rays_;
};

}  // namespace stretchproof
