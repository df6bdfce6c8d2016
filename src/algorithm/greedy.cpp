#include "algorithm/greedy.hpp"

#include <utility>
#include <vector>

namespace stretchproof {
namespace {

class GreedyRun final : public Run {
  public:
    explicit GreedyRun(const Machines& machines) : machines_(&machines), times_(machines.count()) {}

    std::optional<int> place(const Number& size) override {
        int choice = 0;
        Number earliest = times_[0] + size;
        for (int i = 1; i < machines_->count(); ++i) {
            if (times_[i] >= earliest) continue;
            if (Number finish = times_[i] + size / machines_->speed(i); finish < earliest) {
                earliest = std::move(finish);
                choice = i;
            }
        }
        times_[choice] = std::move(earliest);
        return choice;
    }
    std::string rule() const override { return "earliest finish"; }
    std::string memory() const override { return ""; }
    std::unique_ptr<Run> clone() const override { return std::make_unique<GreedyRun>(*this); }

  private:
    const Machines* machines_;
    std::vector<Number> times_;
};

class Greedy final : public Algorithm {
  public:
    explicit Greedy(Problem problem) : problem_(std::move(problem)) {}
    std::string name() const override { return "greedy"; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return std::nullopt; }
    std::unique_ptr<Run> start() const override { return std::make_unique<GreedyRun>(problem_.machines); }

  private:
    Problem problem_;
};

}  // namespace

std::unique_ptr<Algorithm> make_greedy(const Problem& problem) { return std::make_unique<Greedy>(problem); }

bool is_greedy(const Algorithm& algorithm) { return dynamic_cast<const Greedy*>(&algorithm) != nullptr; }

}  // namespace stretchproof
