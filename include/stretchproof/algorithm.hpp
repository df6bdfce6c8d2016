// Anything that places jobs: greedy, a rule file, an algorithm map, or a function or class of your own.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <functional>
#include <span>
#include "stretchproof/number.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

/// One pass of an algorithm over one sequence of jobs. It must not outlive its Algorithm.
class Run {
  public:
    virtual ~Run() = default;
    /// Places a job of positive size and returns the index of its machine, or nothing if the algorithm has no rule for
    /// it. In the known-opt model, sizes are in units of the optimum; in the known-sum model, in units in which all
    /// jobs add up to the total speed.
    virtual std::optional<int> place(const Number& size) = 0;
    /// Names the rule that placed the last job.
    virtual std::string rule() const = 0;
    /// What the algorithm remembers besides the loads: two runs with equal loads and equal memory act alike from then
    /// on.
    virtual std::string memory() const = 0;
    virtual std::unique_ptr<Run> clone() const = 0;
};

/// Immutable; several threads may run it at once.
class Algorithm {
  public:
    virtual ~Algorithm() = default;
    virtual std::string name() const = 0;
    virtual const Problem& problem() const = 0;
    /// The ratio it is meant to keep for all real sizes, if it names one.
    virtual std::optional<Number> ratio() const = 0;
    virtual std::unique_ptr<Run> start() const = 0;
};

/// From the loads by machine, slowest first, and a job's size: the index of its machine, or nothing if there is no rule
/// for it. The units are those of Run::place().
using PlacingFunction = std::function<std::optional<int>(std::span<const Number> loads, const Number& size)>;

/// The algorithm that asks `place` for each job. Its answer must depend on its arguments alone, and unless
/// Limits::threads is 1, several threads may call it at once. What it throws reaches the caller of schedule() or
/// attack(), and an index that is no machine's is an InputError there.
std::unique_ptr<Algorithm> make_algorithm(Problem problem, PlacingFunction place, std::string name = "the function",
                                          std::optional<Number> ratio = std::nullopt);

}  // namespace stretchproof
