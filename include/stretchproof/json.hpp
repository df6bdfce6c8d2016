// A JSON value whose numbers are never rounded. It shows the structure of a certificate, and writes results as the
// program does. Its errors name what is missing.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace stretchproof {

class Budget;

class Json {
  public:
    using Array = std::vector<Json>;
    using Object = std::vector<std::pair<std::string, Json>>;  // in the order written
    /// A number with a fraction or an exponent, or past 64 bits, as it was written: it is never rounded.
    struct Decimal {
        std::string text;
    };

    Json();
    Json(bool value);
    template <std::integral Integer>
    Json(Integer value) : Json(Whole{static_cast<std::int64_t>(value)}) {}
    /// For measurements only; six significant digits.
    Json(double value);
    Json(Decimal value);
    Json(std::string value);
    Json(std::string_view value);
    Json(const char* value);
    Json(Array value);
    Json(Object value);
    Json(const Json& other);
    Json(Json&& other) noexcept;
    Json& operator=(const Json& other);
    Json& operator=(Json&& other) noexcept;
    ~Json();

    static Json object(std::initializer_list<Object::value_type> members = {});
    /// An array of anything that converts to Json. Exact numbers become strings, through their str().
    template <class Range>
    static Json array_of(const Range& values) {
        Array array;
        for (const auto& value : values) {
            if constexpr (requires { value.str(); }) {
                array.emplace_back(value.str());
            } else {
                array.emplace_back(value);
            }
        }
        return array;
    }
    /// Throws InputError with the line of the mistake, or TooLarge. A key that occurs twice is a mistake. Only the
    /// library has a budget to give.
    static Json parse(std::string_view text, const Budget* budget = nullptr);

    bool is_null() const { return std::holds_alternative<std::monostate>(value_); }
    bool is_integer() const { return std::holds_alternative<Whole>(value_); }
    bool is_decimal() const { return std::holds_alternative<Decimal>(value_); }
    bool is_string() const { return std::holds_alternative<std::string>(value_); }
    bool is_array() const { return std::holds_alternative<Array>(value_); }
    bool is_object() const { return std::holds_alternative<Object>(value_); }

    // Each of these throws InputError if the value is of another kind.
    bool boolean() const;
    std::int64_t integer() const;
    /// An integer that must lie in [least, most].
    int integer(int least, int most) const;
    /// The same, where `most` is a stated limit on `what`: any larger whole number is TooLarge.
    int limited(std::string_view what, int least, int most) const;
    const std::string& string() const;
    const Array& array() const;
    Array& array();
    const Object& members() const;
    /// The member `key`; InputError if there is none.
    const Json& at(std::string_view key) const;
    const Json* find(std::string_view key) const;
    /// The member `key`, added as null if there is none.
    Json& operator[](std::string_view key);

    /// On one line.
    std::string dump() const;
    /// For files: one member a line, and one line for each element of a member that is an array of arrays or objects.
    std::string dump_lines() const;

  private:
    struct Whole {
        std::int64_t value;
    };
    explicit Json(Whole value);
    template <class Kind>
    const Kind& as(const char* kind) const;
    void append_to(std::string& out) const;

    std::variant<std::monostate, bool, Whole, Decimal, std::string, Array, Object> value_;
};

}  // namespace stretchproof
