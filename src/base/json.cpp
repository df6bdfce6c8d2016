// nlohmann/json reads the text; the type Json keeps that large header out of every other file.
#include "stretchproof/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "base/budget.hpp"
#include "base/ceilings.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Receives the parser's events and builds the value.
class JsonBuilder {
  public:
    explicit JsonBuilder(const Budget* budget) : budget_(budget) {}
    Json take() { return std::move(result_); }

    bool null() { return add(Json()); }
    bool boolean(bool value) { return add(value); }
    bool number_integer(std::int64_t value) { return add(value); }
    bool number_unsigned(std::uint64_t value) {
        if (value <= std::numeric_limits<std::int64_t>::max()) return add(value);
        return add(Json::Decimal{std::to_string(value)});
    }
    bool number_float(double rounded, std::string text) {
        // The parser refuses what is past 1.8e308. From 9.5e307 to there, the first digit tells the side of the limit.
        if (std::abs(rounded) > 9.5e307 && text[text.find_first_of("123456789")] == '1')
            throw TooLarge("a JSON number must be below the limit of 10^308; write it as a string");
        // The parser has put the locale's decimal mark in place of the point.
        if (const std::size_t mark = text.find_first_not_of("0123456789+-eE"); mark != text.npos) text[mark] = '.';
        return add(Json::Decimal{std::move(text)});
    }
    bool string(std::string& value) { return add(value); }
    static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(true); }
    bool start_array(std::size_t /*size*/) { return open(false); }
    bool key(std::string& name) {
        open_.back().members.emplace_back(name, Json());
        return true;
    }
    bool end_object() {
        Json::Object members = std::move(open_.back().members);
        open_.pop_back();
        keys_.clear();
        for (const auto& member : members) keys_.push_back(member.first);
        std::ranges::sort(keys_);
        if (const auto twice = std::ranges::adjacent_find(keys_); twice != keys_.end())
            throw InputError(fmt::format("the JSON key {} occurs twice in one object", excerpt(*twice)));
        return add(std::move(members));
    }
    bool end_array() {
        Json::Array elements = std::move(open_.back().elements);
        open_.pop_back();
        return add(std::move(elements));
    }
    static bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const std::exception& error) {
        std::string_view message = error.what();
        message.remove_prefix(message.find(']') + 2);
        throw InputError(fmt::format("not valid JSON: {}", printable(message, 200)));
    }

  private:
    struct Open {
        bool is_object;
        Json::Array elements;
        Json::Object members;
    };
    bool open(bool is_object) {
        if (open_.size() >= ceiling::nesting)
            throw TooLarge(fmt::format("the JSON is nested past the limit of {} levels", ceiling::nesting));
        open_.push_back({is_object, {}, {}});
        return true;
    }
    bool add(Json value) {
        if (budget_ != nullptr) budget_->check();
        if (open_.empty()) {
            result_ = std::move(value);
        } else if (open_.back().is_object) {
            open_.back().members.back().second = std::move(value);
        } else {
            open_.back().elements.push_back(std::move(value));
        }
        return true;
    }

    const Budget* budget_;
    std::vector<Open> open_;
    std::vector<std::string_view> keys_;
    Json result_;
};

void append_json_string(const std::string& text, std::string& out) {
    if (std::ranges::all_of(text, [](unsigned char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
        out.append(1, '"').append(text).append(1, '"');
    } else {
        out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    }
}

}  // namespace

Json::Json() = default;
Json::Json(bool value) : value_(value) {}
Json::Json(Whole value) : value_(value) {}
Json::Json(double value) {
    if (std::isfinite(value)) value_ = Decimal{fmt::format("{:.6g}", value)};
}
Json::Json(Decimal value) : value_(std::move(value)) {}
Json::Json(std::string value) : value_(std::move(value)) {}
Json::Json(std::string_view value) : value_(std::string(value)) {}
Json::Json(const char* value) : value_(std::string(value)) {}
Json::Json(Array value) : value_(std::move(value)) {}
Json::Json(Object value) : value_(std::move(value)) {}
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json Json::object(std::initializer_list<Object::value_type> members) { return Object(members); }

Json Json::parse(std::string_view text, const Budget* budget) {
    if (text.find('\0') != std::string_view::npos) throw InputError("not valid JSON: it contains a zero byte");
    JsonBuilder builder(budget);
    nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
    return builder.take();
}

template <class Kind>
const Kind& Json::as(const char* kind) const {
    if (const Kind* value = std::get_if<Kind>(&value_)) return *value;
    throw InputError(fmt::format("expected {}, found {}", kind,
                                 is_array()    ? "an array"
                                 : is_object() ? "an object"
                                               : excerpt(dump())));
}

bool Json::boolean() const { return as<bool>("true or false"); }
std::int64_t Json::integer() const { return as<Whole>("a whole number").value; }
const std::string& Json::string() const { return as<std::string>("a string"); }
const Json::Array& Json::array() const { return as<Array>("an array"); }
Json::Array& Json::array() { return const_cast<Array&>(std::as_const(*this).array()); }
const Json::Object& Json::members() const { return as<Object>("an object"); }

int Json::integer(int least, int most) const {
    const std::int64_t value = integer();
    if (value < least || value > most)
        throw InputError(fmt::format("expected a whole number from {} to {}, found {}", least, most, value));
    return static_cast<int>(value);
}

int Json::limited(std::string_view what, int least, int most) const {
    if (is_integer() ? integer() > most : is_decimal() && dump().find_first_not_of("0123456789") == std::string::npos)
        throw TooLarge(fmt::format("{} {} is past the limit of {}", what, dump(), most));
    return integer(least, most);
}

const Json* Json::find(std::string_view key) const {
    for (const auto& [name, value] : members())
        if (name == key) return &value;
    return nullptr;
}

const Json& Json::at(std::string_view key) const {
    if (const Json* value = find(key)) return *value;
    throw InputError(fmt::format("the key \"{}\" is missing", key));
}

Json& Json::operator[](std::string_view key) {
    if (is_null()) value_ = Object();
    if (const Json* value = find(key)) return const_cast<Json&>(*value);
    return std::get<Object>(value_).emplace_back(key, Json()).second;
}

void Json::append_to(std::string& out) const {
    const char* separator = "";
    if (is_string()) {
        append_json_string(string(), out);
    } else if (is_integer()) {
        out += std::to_string(integer());
    } else if (is_array()) {
        out += '[';
        for (const Json& element : array()) element.append_to(out += std::exchange(separator, ","));
        out += ']';
    } else if (is_object()) {
        out += '{';
        for (const auto& [name, value] : members()) {
            append_json_string(name, out += std::exchange(separator, ", "));
            value.append_to(out += ": ");
        }
        out += '}';
    } else if (is_decimal()) {
        out += std::get<Decimal>(value_).text;
    } else {
        out += is_null() ? "null" : boolean() ? "true" : "false";
    }
}

std::string Json::dump() const {
    std::string out;
    append_to(out);
    return out;
}

std::string Json::dump_lines() const {
    std::string out = "{";
    const char* separator = "\n ";
    for (const auto& [name, value] : members()) {
        append_json_string(name, out += std::exchange(separator, ",\n "));
        out += ": ";
        if (value.is_array() && !value.array().empty() &&
            (value.array()[0].is_array() || value.array()[0].is_object())) {
            const char* before = "[\n  ";
            for (const Json& element : value.array()) element.append_to(out += std::exchange(before, ",\n  "));
            out += "\n ]";
        } else {
            value.append_to(out);
        }
    }
    return out += "\n}\n";
}

}  // namespace stretchproof
