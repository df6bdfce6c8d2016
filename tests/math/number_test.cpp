#include <random>

#include "math/expression.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("rationals are read exactly") {
    CHECK(Rational::parse("1.6") == Rational(8, 5));
    CHECK(Rational::parse("-010/4").str() == "-5/2");
    CHECK(Rational::parse("2.5e-3") == Rational(1, 400));
    CHECK(Rational::parse("0000000000000000000000019") == 19);
    CHECK(Rational::parse("1e30").str() == "1" + std::string(30, '0'));
    for (const char* bad : {"", ".", "1..2", "1/", "1/0", "0x10", "1e", "nan", "1 2", "--1"})
        CHECK(contains(error_of([&] { Rational::parse(bad); }),
                       bad == std::string_view("1/0") ? "divides by zero" : "is not a number"));
    CHECK_THROWS_AS(Rational::parse("1e1001"), TooLarge);
    CHECK_THROWS_AS(Rational::parse(std::string(2001, '1')), TooLarge);
}

TEST_CASE("arithmetic agrees across the 63-bit boundary") {
    std::mt19937_64 random(1);
    const auto term = [&] { return static_cast<std::int64_t>(random() >> (1 + random() % 63)) | 1; };
    const Rational huge = Rational(3).pow(100);
    for (int i = 0; i < 3000; ++i) {
        const Rational a(i % 2 == 0 ? term() : -term(), term()), b(term(), term());
        CHECK(a + b == (a * huge + b * huge) / huge);
        CHECK(a * b == a * huge * b / huge);
        CHECK(a / b * b == a);
        CHECK((a < b) == (a * huge < b * huge));
        CHECK(a.floor() == (a + huge).floor() - huge);
        CHECK((a - huge).floor() == a.floor() - huge);
        CHECK(gcd(a, b) == gcd(a * huge, b * huge) / huge);
    }
    CHECK((-Rational(INT64_MIN)).str() == "9223372036854775808");
    CHECK_THROWS_AS((Rational(INT64_MAX) + 1).to_int64(), TooLarge);
}

TEST_CASE("square roots are exact") {
    CHECK(num("sqrt(12)") == num("2sqrt(3)"));
    CHECK(num("sqrt(9/4)") == num("3/2"));
    CHECK(num("sqrt(2*10007^2)") == num("10007*sqrt(2)"));
    CHECK(num("1/(sqrt(3)-1)").str() == "(1+sqrt(3))/2");
    CHECK(num("(5+sqrt(241))/12").decimal(4, Rounding::down) == "1.7103");
    CHECK(num("(5+sqrt(241))/12").decimal(4, Rounding::up) == "1.7104");
    CHECK(num("-sqrt(2)").floor() == -2);
    CHECK(num("(5+sqrt(241))/12") < num("sqrt(3)"));
    CHECK(num("-sqrt(2)") > num("-sqrt(3)"));
    CHECK(num("sqrt(2)") < num("665857/470832"));
    CHECK(contains(error_of([] { num("sqrt(2)+sqrt(3)"); }), "one square root"));
    for (const char* text : {"-sqrt(5)/2", "1-3*sqrt(7)", "(2-sqrt(3))/5"}) CHECK(num(text).str() == text);
}

TEST_CASE("expressions are read as in papers") {
    const auto at = [](const char* text) { return Expression::parse(text).evaluate({{"s", num("17/10")}}); };
    CHECK(at("max((12s+10)/(9s+7), (s+1)/2)") == num("304/223"));
    CHECK(at("-s^2 + s(s-1)") == num("-17/10"));
    CHECK(at("2^-2 - 1 - 1") == num("-7/4"));
    CHECK(contains(error_of([&] { at("1/2s"); }), "two ways"));
    CHECK(contains(error_of([&] { at("t+1"); }), "'t'"));
    CHECK(contains(error_of([&] { at("(s+1"); }), "')'"));
    CHECK_THROWS_AS(at("(9^999)^999"), TooLarge);
    CHECK_THROWS_AS(Expression::parse(std::string(100, '(') + "1" + std::string(100, ')')), TooLarge);
}

}  // namespace stretchproof::test
