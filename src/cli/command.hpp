// What a command is, and the options that commands share. Only main.cpp knows the option parser.
#pragma once

#include <cstdio>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <chrono>
#include "stretchproof/error.hpp"
#include "stretchproof/files.hpp"
#include "stretchproof/json.hpp"
#include "stretchproof/limits.hpp"
#include "stretchproof/problem.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof::cli {

enum class Exit { holds = 0, fails = 1, bad_input = 2, stopped = 3, internal_error = 70 };

/// The help text of --model.
inline constexpr const char* model_choices = "known-opt (default), online or known-sum";

struct Option {
    std::string name;   // "--grid", or "FILE" for a positional argument
    std::string value;  // how help names the value; empty for a flag
    std::string help;
    bool required = false;
};
using Options = std::vector<Option>;
Options operator+(Options a, const Options& b);

Options problem_options();  // --speed, --speeds, --machines, --model
Options limit_options();    // --threads, --time-limit, --memory-limit

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// Lets several calls of the library share one time limit.
class Deadline {
  public:
    explicit Deadline(const Limits& limits) : limits_(limits) {}
    double elapsed() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }
    /// The limits, with the time that is left.
    Limits rest() const;

  private:
    Limits limits_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The options as given. Every reader throws InputError that names the option.
class Arguments {
  public:
    using Values = std::map<std::string, std::string, std::less<>>;
    explicit Arguments(Values values) : values_(std::move(values)) {}

    bool has(std::string_view name) const { return values_.contains(name); }
    const std::string& text(std::string_view name) const;
    std::string text(std::string_view name, std::string_view fallback) const;
    std::optional<std::string> text_if_given(std::string_view name) const;
    Number number(std::string_view name) const;
    /// A list with commas.
    std::vector<Number> numbers(std::string_view name) const;
    Rational positive_rational(std::string_view name) const;
    int integer(std::string_view name, int least, int most) const;
    int integer(std::string_view name, int least, int most, int fallback) const;

    /// For `schedule`: these arguments with its higher limit on machines, and with `count` equal ones if none are
    /// named.
    Arguments with_many_machines(std::optional<int> count = std::nullopt) const;
    /// From --speed, --speeds or --machines, if one is given.
    std::optional<Machines> machines() const;
    /// The machines, which must be given, and --model.
    Problem problem() const;
    /// --ratio, where `s` is the fastest speed.
    Number ratio(const Machines& machines) const;
    int grid() const;
    /// The limit options, with Ctrl-C as the cancel flag.
    Limits limits(double default_seconds = 0) const;

    bool json() const { return has("--json"); }
    /// Standard output, unless `--out -` has taken that for the file.
    std::FILE* report_stream() const { return text("--out", "") == "-" ? stderr : stdout; }
    /// Prints the result there: `object` under --json, otherwise `text` and a line end.
    void print(const Json& object, std::string_view text) const;
    /// Makes every later attempt to write over an input file an InputError.
    void protect_inputs() const;

  private:
    Values values_;
    bool many_machines_ = false;
};

/// Each command's file defines one of these at namespace scope, which registers it. Every command takes --json.
/// InputError and Stopped may escape from `run`: main() reports them, with exit status 2 and 3.
struct Command {
    struct Definition {
        std::string name;
        std::string summary;
        std::string example;  // the arguments after the command's name
        Options options;
        std::function<Exit(const Arguments&)> run;
        bool guards_own_inputs = false;  // otherwise main() calls protect_inputs()
    };
    explicit Command(Definition definition) { all().push_back(std::move(definition)); }
    static std::vector<Definition>& all();
};

}  // namespace stretchproof::cli
