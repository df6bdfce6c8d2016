#include "math/algebraic.hpp"

#include <algorithm>
#include <random>

#include "math/interval.hpp"
#include "math/rational_function.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Polynomial polynomial_of(const char* text) { return RationalFunction::parse(text).numerator(); }

}  // namespace

TEST_CASE("rational functions are reduced and printed as in papers") {
    for (const char* text : {"(12s+10)/(9s+7)", "(s+1)/2", "(2s+1)/(2s)", "s", "-3/4", "0", "(s+1)/s", "2s^2/(s-1)"})
        CHECK(RationalFunction::parse(text).str() == text);
    CHECK(RationalFunction::parse("(s^2-1)/(2-2s) + 1").str() == "(-s+1)/2");
    CHECK(RationalFunction::parse("(12s+10)/(9s+7)").at(num("1.7")) == num("304/223"));
    CHECK(polynomial_of("s/2+1/3").str() == "(1/2)s+1/3");
    CHECK(contains(error_of([] { RationalFunction::parse("1/(s-s)"); }), "division by zero"));
    CHECK(contains(error_of([] { RationalFunction::parse("max(s,1)"); }), "min and max"));
    CHECK(contains(error_of([] { RationalFunction::parse("sqrt(2)s"); }), "rational"));
    CHECK_THROWS_AS(RationalFunction::parse("(s+1)^1000"), TooLarge);
}

TEST_CASE("roots of degree at most 2 are found inside larger polynomials") {
    std::vector<std::string> found;
    for (const Algebraic& root : Algebraic::roots(polynomial_of("(6s^2-5s-9)(3s-5)^2(s^3-2)(s^2+1)s")))
        found.push_back(root.number() ? root.str() : root.decimal(5));
    CHECK(found == std::vector<std::string>{"(5-sqrt(241))/12", "0", "1.25992", "5/3", "(5+sqrt(241))/12"});
}

TEST_CASE("algebraic numbers compare exactly and survive JSON") {
    const Algebraic cube = Algebraic::roots(polynomial_of("s^3-2"))[0];
    CHECK(cube == Algebraic::roots(polynomial_of("s^6-4"))[1]);
    CHECK(cube < Algebraic::roots(polynomial_of("s^3-2-1e-40"))[0]);
    CHECK(cube < Algebraic(num("sqrt(2)")));
    CHECK(Algebraic(num("5/4")) < cube);
    CHECK(cube.sign_of(polynomial_of("s^9-8")) == 0);
    CHECK(cube.sign_of(polynomial_of("s^9-8-1e-30")) == -1);
    CHECK(Algebraic::from_json(Json::parse(cube.to_json().dump())) == cube);
    const Json two_roots = Json::parse(R"({"root_of": "s^2-2", "between": ["-2", "2"]})");
    CHECK(contains(error_of([&] { Algebraic::from_json(two_roots); }), "has 2 roots"));
    CHECK(rational_between(cube, num("sqrt(2)")) == Rational(4, 3));
    CHECK(rational_between(num("-3/2"), num("-4/3")) == Rational(-7, 5));
    CHECK(rational_between(0, num("1e-30")) == 1 / (Rational(10).pow(30) + 1));
}

TEST_CASE("signs on an interval tell touching from crossing") {
    const auto signs = [](const Signs& s) {
        return std::string(s.negative ? "-" : "") + (s.zero ? "0" : "") + (s.positive ? "+" : "");
    };
    CHECK(signs(Interval::closed(1, 2).signs(polynomial_of("(s^2-2)^2"))) == "0+");
    CHECK(signs(Interval::closed(1, 2).signs(polynomial_of("s^2-2"))) == "-0+");
    CHECK(signs(Interval::closed(num("sqrt(2)"), 2).signs(polynomial_of("s^2-2"))) == "0+");
    CHECK(signs(signs_inside(polynomial_of("s^2-2"), num("sqrt(2)"), 2)) == "+");
    CHECK(signs(Interval::closed(1, 2).signs(polynomial_of("(s-1.5)^2-1e-40"))) == "-0+");
    CHECK(signs(Interval::from_on(1).signs(polynomial_of("1e9-s"))) == "-0+");
    CHECK(signs(Interval::closed(1, 1).signs(polynomial_of("s-2"))) == "-");
    CHECK(signs(Interval::closed(1, 2).signs(0)) == "0");
}

TEST_CASE("a product of known factors gives back its roots") {
    std::mt19937 random(5);
    const auto small = [&] { return Rational(static_cast<int>(random() % 19) - 9, 1 + random() % 5); };
    for (int round = 0; round < 60; ++round) {
        std::vector<Number> expected;
        Polynomial product = 1;
        for (int factor = 0; factor < 3; ++factor) {
            const Number root = Number(small()) + Number(small()) * Number::sqrt(static_cast<int>(random() % 7));
            product *= Algebraic(root).polynomial();
            expected.insert(expected.end(), {root, Number(2 * root.rational_part()) - root});
        }
        std::ranges::sort(expected);
        expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
        std::vector<Number> found;
        for (const Algebraic& root : Algebraic::roots(product)) found.push_back(root.number().value_or(1000));
        CHECK(found == expected);
    }
}

}  // namespace stretchproof::test
