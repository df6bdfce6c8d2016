// Results that hold on a range of speeds: formulas in the fastest speed s, and intervals of s with exact ends.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "stretchproof/json.hpp"
#include "stretchproof/number.hpp"

namespace stretchproof {

class Algebraic;

/// An expression in s, such as "(12s+10)/(9s+7)". It may be a plain number.
class Formula {
  public:
    /// Throws InputError or TooLarge unless the text is an expression.
    explicit Formula(std::string text);

    const std::string& str() const { return text_; }
    /// The value, if the text does not mention s.
    std::optional<Number> number() const;
    /// Throws InputError at a pole, and for a name other than s.
    Number at(const Number& speed) const;

    /// Compares the texts. The library writes equal results of a search in the same way.
    friend bool operator==(const Formula& a, const Formula& b) = default;

  private:
    std::string text_;
};

/// An end of an interval of speeds. Two formulas may cross at the root of any polynomial, so it need not be a Number.
class Speed {
  public:
    Speed(const Number& value);
    /// The library's own form of the value, whose type is internal.
    explicit Speed(std::shared_ptr<const Algebraic> value) : value_(std::move(value)) {}
    const Algebraic& algebraic() const { return *value_; }

    /// The value, if it has the form a + b·sqrt(d).
    std::optional<Number> number() const;
    /// "(5+sqrt(241))/12", or "the root of s^3-2 between 5/4 and 4/3".
    std::string str() const;
    std::string decimal(int places, Rounding rounding = Rounding::nearest) const;
    /// For display only.
    double to_double() const;
    /// As in a formula certificate: a string, or {"root_of", "between"}.
    Json to_json() const;

  private:
    std::shared_ptr<const Algebraic> value_;
};

struct SpeedInterval {
    Speed from;
    std::optional<Speed> to{};                ///< nothing: every larger speed
    bool from_open = false, to_open = false;  ///< whether that end itself is left out

    /// Reads "8/5", "1..sqrt(3)" or "2..inf". One speed below 1 stands for its inverse. Throws InputError.
    static SpeedInterval parse(std::string_view text);

    bool is_point() const;
    bool contains(const Number& speed) const;
    /// "[1, 3/2)", "[2, inf)", or "8/5" for a point.
    std::string str() const;
    /// {"from", "to", "from_open", "to_open"}.
    Json to_json() const;
};

}  // namespace stretchproof
