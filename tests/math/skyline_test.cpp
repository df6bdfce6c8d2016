#include "math/skyline.hpp"

#include <random>

#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("a skyline has the best formula at every speed") {
    std::mt19937 random(4);
    const auto draw = [&](int most) { return 1 + static_cast<int>(random() % most); };
    for (const Skyline::Best best : {Skyline::Best::highest, Skyline::Best::lowest}) {
        Skyline skyline(best, 1);
        std::vector<std::tuple<RationalFunction, Rational, std::optional<Algebraic>>> arcs;
        for (int k = 0; k < 25; ++k) {
            const RationalFunction s = RationalFunction::variable();
            const Rational from(draw(30), 3);
            arcs.emplace_back((s * draw(4) + draw(9)) / (s * draw(4) + draw(9)), from,
                              k % 6 == 5 ? std::nullopt : std::optional<Algebraic>(from + draw(4)));
            const auto& [formula, start, end] = arcs.back();
            CHECK(skyline.add(formula, start, end) == k);
        }
        for (Rational speed(102, 101); speed < 400; speed *= Rational(12, 11)) {
            std::vector<Number> values;
            for (const auto& [formula, from, to] : arcs)
                if (from <= speed && (!to || Algebraic(speed) <= *to)) values.push_back(formula.at(speed));
            const int owner = skyline.at(speed)->second;
            REQUIRE((owner == Skyline::none) == values.empty());
            if (values.empty()) continue;
            CHECK(std::get<0>(arcs[owner]).at(speed) ==
                  (best == Skyline::Best::highest ? std::ranges::max(values) : std::ranges::min(values)));
        }
    }
}

}  // namespace stretchproof::test
