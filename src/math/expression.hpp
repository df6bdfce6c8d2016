// Arithmetic as users write it: "(12s+10)/(9s+7)", "max(r, (s+1)/2)", "sqrt(3)", "1.5e-3", "s^2".
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/number.hpp"

namespace stretchproof {

/// A syntax tree, at most a few times ceiling::nesting deep, so it is safe to walk by recursion.
struct Expression {
    enum class Kind {
        constant,    // `value`
        variable,    // `name`
        sum,         // of two or more operands
        product,     // of two or more operands
        negation,    // of one operand
        reciprocal,  // of one operand
        power,       // of one operand, to the whole number `value`, which may be negative
        sqrt,        // of one operand
        min,         // of one or more operands
        max
    };
    using Variables = std::map<std::string, Number, std::less<>>;

    Kind kind = Kind::constant;
    Rational value;
    std::string name;
    std::vector<Expression> operands;

    /// A number or a `)` may be followed by a factor without `*`. Throws InputError or TooLarge.
    static Expression parse(std::string_view text);
    /// Throws InputError for an unknown name or a division by zero, and TooLarge for a value past the digit limit.
    Number evaluate(const Variables& variables = {}) const;
};

}  // namespace stretchproof
