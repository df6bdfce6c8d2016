// An algorithm that is a function of the caller's.
#include <utility>
#include <vector>

#include "algorithm/schedule.hpp"
#include "stretchproof/algorithm.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

class FunctionRun final : public Run {
  public:
    FunctionRun(const PlacingFunction& place, int machines) : place_(&place), loads_(machines) {}

    std::optional<int> place(const Number& size) override {
        const std::optional<int> machine = require_machine((*place_)(loads_, size), static_cast<int>(loads_.size()));
        if (machine) loads_[*machine] += size;
        return machine;
    }
    std::string rule() const override { return "the function"; }
    std::string memory() const override { return ""; }
    std::unique_ptr<Run> clone() const override { return std::make_unique<FunctionRun>(*this); }

  private:
    const PlacingFunction* place_;
    std::vector<Number> loads_;
};

class FunctionAlgorithm final : public Algorithm {
  public:
    FunctionAlgorithm(Problem problem, PlacingFunction place, std::string name, std::optional<Number> ratio)
        : problem_(std::move(problem)), place_(std::move(place)), name_(std::move(name)), ratio_(std::move(ratio)) {}
    std::string name() const override { return name_; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return ratio_; }
    std::unique_ptr<Run> start() const override {
        return std::make_unique<FunctionRun>(place_, problem_.machines.count());
    }

  private:
    Problem problem_;
    PlacingFunction place_;
    std::string name_;
    std::optional<Number> ratio_;
};

}  // namespace

std::unique_ptr<Algorithm> make_algorithm(Problem problem, PlacingFunction place, std::string name,
                                          std::optional<Number> ratio) {
    if (!place) throw InputError("the algorithm has no function");
    return std::make_unique<FunctionAlgorithm>(std::move(problem), std::move(place), std::move(name), std::move(ratio));
}

}  // namespace stretchproof
