#include "trees/ratio_guess.hpp"

#include "math/sparse_system.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {

std::vector<RationalFunction> guess_ratios(const TunedTree& tuned, std::vector<Number> speeds, int side,
                                           const Budget& budget) {
    const Rational start = (speeds.back() * 100).floor() + (side > 0 ? 1 : -1);
    std::vector<RationalFunction> guesses;
    std::vector<std::pair<Rational, Rational>> points;
    for (int degree = 0; degree <= 2; ++degree) {
        while (std::ssize(points) <= 2 * degree) {
            speeds.back() = (start + side * std::ssize(points)) / 100;
            const TunedTree moved = TreeTuner(speeds, budget).resized(tuned);
            const auto exact = exact_sizes(moved, speeds, budget);
            if (!exact || exact->value.to_double() < moved.value - TreeTuner::noise)
                return guesses;  // no simple fraction
            points.emplace_back(speeds.back().rational(), exact->value.rational());
        }
        std::vector<Equation<Rational>> equations;  // top(s) = r·bottom(s), where bottom has the leading term s^degree
        for (const auto& [s, r] : points) {
            equations.push_back({{}, r * s.pow(degree)});
            for (int k = 0; k <= 2 * degree; ++k)
                equations.back().terms[k] = k <= degree ? s.pow(k) : -r * s.pow(k - degree - 1);
        }
        std::optional<std::vector<Rational>> fit = solve_equations(std::move(equations), &budget);
        if (!fit) continue;
        fit->emplace_back(1);
        const auto middle = fit->begin() + degree + 1;
        const RationalFunction guess(Polynomial(std::vector(fit->begin(), middle)),
                                     Polynomial(std::vector(middle, fit->end())));
        if (guess.numerator().bits() < 16) guesses.push_back(guess);
    }
    return guesses;
}

}  // namespace stretchproof
