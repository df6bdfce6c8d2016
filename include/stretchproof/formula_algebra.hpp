// A formula in lowest terms, its coefficients, and its LaTeX.
#pragma once

#include <string>
#include <vector>

#include "stretchproof/formula.hpp"

namespace stretchproof {

/// A number, or a quotient of polynomials in s, in the one form in which the library writes it. A formula with another
/// name, min, max or sqrt stays as it is. Throws InputError for a division by zero, and TooLarge.
Formula simplified(const Formula& formula);

/// Whole numbers without a common factor, the constant term first. The denominator's last is positive.
struct Coefficients {
    std::vector<Rational> numerator, denominator;
};
/// In lowest terms. Throws InputError unless the formula is a quotient of polynomials in s over the rationals.
Coefficients coefficients(const Formula& formula);

/// As it is written, for math mode.
std::string latex(const Formula& formula);

}  // namespace stretchproof
