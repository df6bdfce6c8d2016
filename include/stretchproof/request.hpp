// A user's options, as text, and their one reading into the library's types. The program and the Python module both
// use it. Options have the program's names, such as "--speed", and every reader throws InputError that names its
// option.
#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "stretchproof/bench.hpp"
#include "stretchproof/certify.hpp"
#include "stretchproof/exact.hpp"
#include "stretchproof/experiment.hpp"
#include "stretchproof/export.hpp"
#include "stretchproof/job_stream.hpp"
#include "stretchproof/maps.hpp"
#include "stretchproof/polish.hpp"

namespace stretchproof {

class Request {
  public:
    /// A text, or a list that is already taken apart. A flag has any text.
    using Value = std::variant<std::string, std::vector<std::string>>;
    using Values = std::map<std::string, Value, std::less<>>;
    /// `cancel` becomes Limits::cancel.
    explicit Request(Values values, const std::atomic<bool>* cancel = nullptr)
        : values_(std::move(values)), cancel_(cancel) {}

    // Without a fallback, the option is required.

    bool has(std::string_view name) const { return values_.contains(name); }
    const std::string& text(std::string_view name) const;
    std::string text(std::string_view name, std::string_view fallback) const;
    std::optional<std::string> text_if_given(std::string_view name) const;
    Number number(std::string_view name) const;
    std::optional<Number> number_if_given(std::string_view name) const;
    /// A list, or a text with commas.
    std::vector<Number> numbers(std::string_view name) const;
    Rational positive_rational(std::string_view name) const;
    double seconds(std::string_view name, double fallback) const;
    int integer(std::string_view name, int least, int most) const;
    int integer(std::string_view name, int least, int most, int fallback) const;

    /// For schedules: this request with their higher limit on machines, and with `count` equal ones if it names none.
    Request with_many_machines(std::optional<int> count = std::nullopt) const;
    /// From --speed, --speeds or --machines, if one is given.
    std::optional<Machines> machines() const;
    std::optional<Model> model() const;
    /// The machines, which must be given, and the model.
    Problem problem(Model fallback = Model::known_opt) const;
    /// --ratio, where `s` is the fastest speed.
    Number ratio(const Machines& machines) const;
    /// --ratio, or else the algorithm's own.
    std::optional<Number> claimed_ratio(const Algorithm& algorithm) const;
    int grid() const;
    /// --threads, --time-limit and --memory-limit.
    Limits limits(double default_seconds = 0) const;

  private:
    const Value& value(std::string_view name) const;

    Values values_;
    const std::atomic<bool>* cancel_;
    bool many_machines_ = false;
};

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

// The arguments of each call, as docs/commands/ describes its options. Callbacks and ranks are left to the caller.

ProofOptions proof_options(const Request& request);
/// It refuses the options that do not go with --exact, or with one speed or a range, whichever is asked for.
BracketOptions bracket_options(const Request& request);
/// --seed, for exact_bracket().
std::uint64_t exact_seed(const Request& request);
/// Whether --speed is A..B, so that `bound` calls exact_range() with the next two.
bool asks_for_range(const Request& request);
SpeedInterval range_speeds(const Request& request);
RangeOptions range_options(const Request& request);
std::vector<Number> sweep_speeds(const Request& request);
SweepOptions sweep_options(const Request& request);
AlgorithmOptions algorithm_options(const Request& request);
JobListOptions job_list_options(const Request& request);
StreamOptions stream_options(const Request& request);
AttackOptions attack_options(const Request& request);
CertifyOptions certify_options(const Request& request);
PolishOptions polish_options(const Request& request);
MapsOptions maps_options(const Request& request);
ExperimentOptions experiment_options(const Request& request);
ExportOptions export_options(const Request& request);
BenchOptions bench_options(const Request& request);

}  // namespace stretchproof
