// What a bound is about: the machines, and what the algorithm knows in advance.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "stretchproof/number.hpp"

namespace stretchproof {

enum class Model {
    known_opt,  ///< the algorithm knows that the offline makespan is 1
    online,     ///< it knows nothing, and is measured after every job
    known_sum   ///< it knows that the jobs add up to the total speed; their optimum may exceed 1
};

/// "known-opt", "online" or "known-sum".
std::string_view model_name(Model model);
Model parse_model(std::string_view name);

/// A whole model as a value: its base, and the place for any parameters. Files, games and checkers hold this, so that
/// the name in a file, the claim and the rules all come from one value.
class ModelSpec {
  public:
    ModelSpec(Model base = Model::known_opt) : base_(base) {}
    /// From its name in files and options. Throws InputError.
    static ModelSpec parse(std::string_view name) { return parse_model(name); }

    Model base() const { return base_; }
    std::string name() const { return std::string(model_name(base_)); }
    friend bool operator==(const ModelSpec& a, const ModelSpec& b) = default;

  private:
    Model base_;
};

/// Speeds in ascending order, scaled so that the slowest is 1. The library indexes machines from 0; output numbers
/// them from 1.
class Machines {
  public:
    /// Positive speeds in any order and scale. Throws InputError or TooLarge.
    explicit Machines(std::vector<Number> speeds);
    static Machines equal(int count);
    /// As the constructor, for up to 10,000 machines. Past the usual 16 they serve only to schedule jobs and to find
    /// an offline optimum; a search for a proof throws TooLarge.
    static Machines many(std::vector<Number> speeds);
    /// Speeds 1 and `speed`.
    static Machines pair(const Number& speed) { return Machines({1, speed}); }

    int count() const { return static_cast<int>(speeds_.size()); }
    const std::vector<Number>& speeds() const { return speeds_; }
    const Number& speed(int machine) const { return speeds_[machine]; }
    const Number& fastest() const { return speeds_.back(); }
    Number total_speed() const;
    bool all_equal() const { return fastest() == 1; }
    /// "3 equal machines", "speeds 1 and 8/5", "speeds 1, 2 and 4".
    std::string str() const;

    friend bool operator==(const Machines& a, const Machines& b) = default;

  private:
    Machines(std::vector<Number> speeds, int most);

    std::vector<Number> speeds_;
};

struct Problem {
    Machines machines;
    Model model = Model::known_opt;

    static Problem of(Machines machines, const ModelSpec& spec) { return {std::move(machines), spec.base()}; }
    /// The whole model, of which `model` is the base.
    ModelSpec spec() const { return model; }
    /// "speeds 1 and 8/5 with known optimum", "3 equal machines, fully online".
    std::string str() const;
    friend bool operator==(const Problem& a, const Problem& b) = default;
};

}  // namespace stretchproof
