// The keyword arguments of a Python call. They arrive as text, and are read here into the library's types. An error
// names the keyword.
#pragma once

#include <atomic>
#include <chrono>
#include <climits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "stretchproof/formula.hpp"
#include "stretchproof/limits.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof::python {

class Request {
  public:
    /// A list has a text for each element, and anything else has one. What is None or False is missing.
    using Values = std::map<std::string, std::vector<std::string>>;

    Request(Values values, const std::atomic<bool>* cancel) : values_(std::move(values)), cancel_(cancel) {}

    bool has(const std::string& name) const { return values_.contains(name); }
    const std::string& text(const std::string& name) const;
    std::string text(const std::string& name, const char* fallback) const { return has(name) ? text(name) : fallback; }
    std::optional<std::string> text_if_given(const std::string& name) const;
    /// Empty if it is missing.
    std::vector<Number> numbers(const std::string& name) const;
    std::optional<Number> number(const std::string& name) const;
    /// It must be positive.
    Rational rational(const std::string& name, const Rational& fallback) const;
    int integer(const std::string& name, int fallback, int least = 1, int most = INT_MAX) const;
    /// "ratio", at the fastest speed.
    std::optional<Number> ratio(const Machines& machines) const;
    SpeedInterval speed_interval() const;

    /// From one of "speed", "speeds" and "machines".
    std::optional<Machines> machines() const;
    std::optional<Model> model() const;
    Problem problem() const;
    /// With the time that remains since the request was made.
    Limits limits() const;

  private:
    Values values_;
    const std::atomic<bool>* cancel_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace stretchproof::python
