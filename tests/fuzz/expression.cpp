#include "math/expression.hpp"

#include "base/ceilings.hpp"
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace stretchproof;
    const std::string_view text = fuzz::as_text(data, size);
    fuzz::accepts([&] { Rational::parse(text); });
    fuzz::accepts([&] { Expression::parse(text).evaluate({{"s", Rational(8, 5)}, {"r", Number::sqrt(2)}}); });
    Number value;
    if (!fuzz::accepts([&] { value = Number::parse(text); })) return 0;
    fuzz::require(value.floor() <= value && value < value.floor() + 1, "the floor is just below the number");
    if (const std::string written = value.str(); written.size() <= ceiling::digits)
        fuzz::require(Number::parse(written) == value, "a number is read back as it was written");
    return 0;
}
