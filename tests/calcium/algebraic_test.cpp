// Our polynomials and algebraic numbers against those of FLINT and Calcium, on random input with repeated, shared and
// very close roots.
#include "math/algebraic.hpp"

#include <array>
#include <memory>
#include <random>

#include "calcium/real_roots.h"
#include "support/support.hpp"

// FLINT defines macros with common names, so it comes last.
#include <flint/fmpq_poly.h>
#include "math/interval.hpp"

namespace stretchproof::test {
namespace {

std::string flint_text(const Polynomial& polynomial) {
    std::string text = std::to_string(polynomial.degree() + 1).append(polynomial.is_zero() ? "" : " ");
    for (const Rational& coefficient : polynomial.coefficients()) text.append(" ").append(coefficient.str());
    return text;
}

class FlintPolynomial {
  public:
    explicit FlintPolynomial(const Polynomial& ours = {}) {
        fmpq_poly_init(&value_);
        REQUIRE(fmpq_poly_set_str(&value_, flint_text(ours).c_str()) == 0);
    }
    ~FlintPolynomial() { fmpq_poly_clear(&value_); }
    FlintPolynomial(const FlintPolynomial&) = delete;
    FlintPolynomial& operator=(const FlintPolynomial&) = delete;

    fmpq_poly_struct* get() { return &value_; }
    bool equals(const Polynomial& ours) { return fmpq_poly_equal(get(), FlintPolynomial(ours).get()) != 0; }

  private:
    fmpq_poly_struct value_{};
};

struct CalciumRoot {
    std::shared_ptr<RealRoots> all;
    int index;

    int degree() const { return real_root_degree(all.get(), index); }
    int sign_of(const Polynomial& polynomial) const {
        return real_root_sign(all.get(), index, flint_text(polynomial).c_str());
    }
    int order(const Rational& x) const { return sign_of(Polynomial::variable() - x); }
    int order(const CalciumRoot& other) const {
        return real_root_order(all.get(), index, other.all.get(), other.index);
    }
};

std::vector<CalciumRoot> calcium_roots(const Polynomial& polynomial) {
    const std::shared_ptr<RealRoots> all(real_roots_of(flint_text(polynomial).c_str()), real_roots_free);
    std::vector<CalciumRoot> roots(real_roots_count(all.get()));
    for (int k = 0; k < std::ssize(roots); ++k) roots[k] = {all, k};
    return roots;
}

Polynomial random_factor(std::mt19937& random) {
    std::vector<Rational> coefficients(2 + random() % 4);
    for (Rational& value : coefficients) value = Rational(static_cast<int>(random() % 19) - 9, 1 + random() % 3);
    if (coefficients.back() == 0) coefficients.back() = 1;
    return Polynomial(coefficients);
}

/// A multiple of `shared`, of its square, or of a polynomial whose roots are very close to those of `shared`.
Polynomial related_to(const Polynomial& shared, std::mt19937& random) {
    const std::array<Polynomial, 4> parts{shared, shared * shared, shared + Rational(10).pow(-25), Polynomial(1)};
    const Polynomial& part = parts[random() % parts.size()];
    return part * random_factor(random);
}

}  // namespace

TEST_CASE("polynomial arithmetic agrees with FLINT") {
    std::mt19937 random(1);
    for (int round = 0; round < 300; ++round) {
        const Polynomial shared = random_factor(random), a = related_to(shared, random), b = related_to(shared, random);
        INFO(a.str(), " and ", b.str());
        FlintPolynomial left(a), right(b), result, rest;
        fmpq_poly_sub(result.get(), left.get(), right.get());
        CHECK(result.equals(a - b));
        fmpq_poly_mul(result.get(), left.get(), right.get());
        CHECK(result.equals(a * b));
        fmpq_poly_divrem(result.get(), rest.get(), left.get(), right.get());
        CHECK(result.equals(a / b));
        CHECK(rest.equals(a % b));
        fmpq_poly_gcd(result.get(), left.get(), right.get());
        fmpq_poly_primitive_part(result.get(), result.get());
        CHECK(result.equals(gcd(a, b)));
        fmpq_poly_derivative(result.get(), left.get());
        CHECK(result.equals(a.derivative()));
    }
    flint_cleanup();
}

TEST_CASE("roots, their order and the signs at and between them agree with Calcium") {
    std::mt19937 random(2);
    int equal_roots = 0, sign_changes = 0;
    for (int round = 0; round < 100; ++round) {
        const Polynomial shared = random_factor(random), a = related_to(shared, random), b = related_to(shared, random);
        INFO(a.str(), " and ", b.str());
        const std::vector<Algebraic> ours = Algebraic::roots(a), others = Algebraic::roots(b);
        const std::vector<CalciumRoot> theirs = calcium_roots(a), their_others = calcium_roots(b);
        REQUIRE(ours.size() == theirs.size());
        REQUIRE(others.size() == their_others.size());
        for (std::size_t i = 0; i < ours.size(); ++i) {
            CHECK(theirs[i].order(Rational::parse(ours[i].decimal(30, Rounding::down))) >= 0);
            CHECK(theirs[i].order(Rational::parse(ours[i].decimal(30, Rounding::up))) <= 0);
            CHECK(ours[i].sign_of(b) == theirs[i].sign_of(b));
            if (theirs[i].degree() <= 2) CHECK(ours[i].polynomial().degree() == theirs[i].degree());
            for (std::size_t k = 0; k < others.size(); ++k) {
                const int order = theirs[i].order(their_others[k]);
                CHECK((ours[i] <=> others[k]) == (order <=> 0));
                equal_roots += order == 0 ? 1 : 0;
            }
        }
        if (ours.size() < 2) continue;

        // Between the outer roots of a, the polynomial b keeps its sign from one of its own roots to the next.
        std::vector<Algebraic> cuts{ours.front()};
        std::vector<CalciumRoot> their_cuts{theirs.front()};
        for (std::size_t k = 0; k < others.size(); ++k) {
            const CalciumRoot& root = their_others[k];
            if (root.order(theirs.front()) <= 0 || root.order(theirs.back()) >= 0) continue;
            cuts.push_back(others[k]);
            their_cuts.push_back(root);
        }
        cuts.push_back(ours.back());
        their_cuts.push_back(theirs.back());
        std::array<bool, 3> expected{};
        for (std::size_t k = 0; k < cuts.size(); ++k) {
            expected.at(1 + their_cuts[k].sign_of(b)) = true;
            if (k == 0) continue;
            const Rational inside = rational_between(cuts[k - 1], cuts[k]);
            CHECK(their_cuts[k - 1].order(inside) < 0);
            CHECK(their_cuts[k].order(inside) > 0);
            expected.at(1 + b(inside).sign()) = true;
        }
        const Signs signs = Interval{ours.front(), ours.back()}.signs(b);
        CHECK(std::array{signs.negative, signs.zero, signs.positive} == expected);
        sign_changes += signs.negative && signs.positive ? 1 : 0;
    }
    CHECK(equal_roots >= 20);
    CHECK(sign_changes >= 20);
    flint_cleanup();
}

}  // namespace stretchproof::test
