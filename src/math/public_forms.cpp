// The public forms of expressions, algebraic numbers and intervals.
#include "stretchproof/formula.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "math/expression.hpp"
#include "math/interval.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

bool has_variable(const Expression& expression) {
    return expression.kind == Expression::Kind::variable || std::ranges::any_of(expression.operands, has_variable);
}

}  // namespace

Formula::Formula(std::string text) : text_(std::move(text)) { Expression::parse(text_); }

std::optional<Number> Formula::number() const {
    const Expression expression = Expression::parse(text_);
    return has_variable(expression) ? std::nullopt : std::optional(expression.evaluate());
}

Number Formula::at(const Number& speed) const { return Expression::parse(text_).evaluate({{"s", speed}}); }

Speed::Speed(const Number& value) : value_(std::make_shared<const Algebraic>(value)) {}
std::optional<Number> Speed::number() const { return value_->number(); }
std::string Speed::str() const { return value_->str(); }
std::string Speed::decimal(int places, Rounding rounding) const { return value_->decimal(places, rounding); }
double Speed::to_double() const { return value_->to_double(); }
Json Speed::to_json() const { return value_->to_json(); }

Interval Interval::of(const SpeedInterval& speeds) {
    const bool endless = !speeds.to;
    return {speeds.from.algebraic(), speeds.to.value_or(speeds.from).algebraic(), speeds.from_open,
            speeds.to_open || endless, endless};
}

Interval Interval::given(const SpeedInterval& speeds) {
    Interval range = of(speeds);
    if (range.from < 1) throw InputError("a range must start at 1 or above; speeds 1 and s are the same as 1 and 1/s");
    if (range.empty()) throw InputError("the range ends below its start");
    return range;
}

SpeedInterval Interval::speeds() const {
    const auto end = [](const Algebraic& value) { return Speed(std::make_shared<const Algebraic>(value)); };
    return {end(from), endless ? std::nullopt : std::optional(end(to)), from_open, to_open};
}

SpeedInterval SpeedInterval::parse(std::string_view text) {
    const std::size_t dots = text.find("..");
    if (dots == text.npos) return Interval::point(Machines::pair(Number::parse(text)).fastest()).speeds();
    const Number start = Number::parse(text.substr(0, dots));
    const std::string_view end = trim(text.substr(dots + 2));
    const Interval range = end == "inf" ? Interval::from_on(start) : Interval{start, Number::parse(end)};
    if (range.from < 1 || range.empty() || text.find("...") != text.npos)
        throw InputError(fmt::format("{} is not a range A..B with 1 <= A <= B", excerpt(text)));
    return range.speeds();
}

bool SpeedInterval::is_point() const { return Interval::of(*this).is_point(); }
bool SpeedInterval::contains(const Number& speed) const {
    return !Interval::of(*this).within(Interval::point(speed)).empty();
}
std::string SpeedInterval::str() const { return Interval::of(*this).str(); }
Json SpeedInterval::to_json() const { return Interval::of(*this).to_json(); }

}  // namespace stretchproof
