#include "algorithm/greedy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "base/text.hpp"
#include "formats/rule_file.hpp"

namespace stretchproof {
namespace {

/// Of machines with one speed only the emptiest can win, so each run of them is kept as a heap. A job then costs one
/// comparison for each different speed, however many machines there are.
class GreedyRun final : public Run {
  public:
    GreedyRun(const Machines& machines, const std::vector<int>& starts) : machines_(&machines), starts_(&starts) {
        for (int i = 0; i < machines.count(); ++i) times_.emplace_back(0, i);
    }

    std::optional<int> place(const Number& size) override {
        const std::vector<int>& starts = *starts_;
        std::size_t run = 0;
        Number earliest = times_[0].first + size;
        for (std::size_t k = 1; k + 1 < starts.size(); ++k) {
            const Number& time = times_[starts[k]].first;
            if (time >= earliest) continue;
            if (Number finish = time + size / machines_->speed(starts[k]); finish < earliest) {
                earliest = std::move(finish);
                run = k;
            }
        }
        const std::span heap = std::span(times_).subspan(starts[run], starts[run + 1] - starts[run]);
        const int choice = heap.front().second;
        std::ranges::pop_heap(heap, std::greater());
        heap.back().first = std::move(earliest);
        std::ranges::push_heap(heap, std::greater());
        return choice;
    }
    std::string rule() const override { return "earliest finish"; }
    std::string memory() const override { return ""; }
    std::unique_ptr<Run> clone() const override { return std::make_unique<GreedyRun>(*this); }

  private:
    const Machines* machines_;
    const std::vector<int>* starts_;
    std::vector<std::pair<Number, int>> times_;  // each with its machine
};

class Greedy final : public Algorithm {
  public:
    explicit Greedy(Problem problem) : problem_(std::move(problem)) {
        const Machines& machines = problem_.machines;
        for (int i = 0; i <= machines.count(); ++i)
            if (i == 0 || i == machines.count() || machines.speed(i) != machines.speed(i - 1)) starts_.push_back(i);
    }
    std::string name() const override { return "greedy"; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return std::nullopt; }
    std::unique_ptr<Run> start() const override { return std::make_unique<GreedyRun>(problem_.machines, starts_); }

  private:
    Problem problem_;
    std::vector<int> starts_;  // of the runs of equal speeds, and the end of the last
};

}  // namespace

std::unique_ptr<Algorithm> make_greedy(const Problem& problem) { return std::make_unique<Greedy>(problem); }

Rules greedy_rules(const std::vector<Rules::Term>& speeds, ModelSpec model) {
    const std::size_t count = speeds.size();
    std::vector<std::size_t> emptiest;  // of each speed, once the machines are sorted
    for (std::size_t i = 1; i <= count; ++i)
        if (count == 2 || i == count || speeds[i].text != speeds[i - 1].text) emptiest.push_back(i);
    std::string text =
        fmt::format("format stretchproof-rules\nversion 2\nname greedy\nmodel {}\nmachines {}\n{}mode greedy\n",
                    model.name(), count, emptiest.size() < count ? "sorted\n" : "");
    for (auto machine = emptiest.begin(); machine != emptiest.end(); ++machine) {
        std::vector<std::string> guards;
        for (auto other = machine + 1; other != emptiest.end(); ++other)
            guards.push_back(fmt::format("s{1}*(L{0} + x) <= s{0}*(L{1} + x)", *machine, *other));
        const std::string condition = guards.empty() ? "always" : "if " + join(guards, " and ") + " then";
        text += fmt::format("earliest-on-{1}: {0} M{1}\n", condition, *machine);
    }
    return parse_rules(text);
}

bool is_greedy(const Algorithm& algorithm) { return dynamic_cast<const Greedy*>(&algorithm) != nullptr; }

}  // namespace stretchproof
