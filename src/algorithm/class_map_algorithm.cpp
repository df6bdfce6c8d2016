#include "algorithm/class_map_algorithm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>

#include "check/class_map.hpp"
#include "formats/class_map.hpp"

namespace stretchproof {
namespace {

/// The powers of one base. They are long, and the jobs of a list share few, so each is computed once.
class SizeLadder {
  public:
    explicit SizeLadder(Rational base) : base_(std::move(base)) {}

    const Rational& power(int exponent) const {
        const std::lock_guard lock(mutex_);
        const auto found = powers_.find(exponent);
        return found != powers_.end() ? found->second : powers_.emplace(exponent, base_.pow(exponent)).first->second;
    }

    /// The least exponent whose power is at least `size`, which must be positive.
    int round_up(const Number& size) const {
        int low = -1, high = 1;
        while (size <= power(low)) low = doubled(low);
        while (size > power(high)) high = doubled(high);
        while (high - low > 1) {
            const int middle = std::midpoint(low, high);
            (size <= power(middle) ? high : low) = middle;
        }
        return high;
    }

  private:
    int doubled(int exponent) const {
        constexpr int most_exponent = 1 << 15;
        if (std::abs(exponent) == most_exponent)
            throw TooLarge(fmt::format("a size is past the limit of a class map, from ({0})^-{1} to ({0})^{1}",
                                       base_.str(), most_exponent));
        return 2 * exponent;
    }

    Rational base_;
    mutable std::mutex mutex_;
    mutable std::map<int, Rational> powers_;
};

/// The map sees only an instance of its family: every job rounded up to a power, and in place of the jobs of a size
/// that is used up, a container of a larger size (Proposition 2 and Lemma 3 of Megow and Wiese).
class ClassMapRun final : public Run {
  public:
    ClassMapRun(const ClassMap& map, const SizeLadder& ladder) : map_(map), ladder_(ladder) {
        for (int i = map.machines.count() - map.setting.machines(); i < map.machines.count(); ++i) owner_.push_back(i);
    }

    std::optional<int> place(const Number& size) override {
        if (size.sign() <= 0) throw InputError("a job must have a positive size");
        const int exponent = ladder_.round_up(size);
        if (!used_up(exponent)) return release(exponent);
        if (container_ && container_->filled + size <= ladder_.power(container_->exponent)) {
            container_->filled += size;
            rule_ = "open container";
        } else {
            const int larger = container_exponent(exponent);
            container_ = Container{larger, release(larger), size};
            rule_ = "new container";
        }
        return container_->machine;
    }

    std::string rule() const override { return rule_; }

    std::string memory() const override {
        std::string text;
        for (const auto& [exponent, count] : released_) text += fmt::format("{}x{} ", exponent, count);
        for (std::size_t tally = 0; tally < owner_.size(); ++tally)
            text += fmt::format("{}:{} ", owner_[tally], placed_[tally]);
        if (container_)
            text += fmt::format(" {} {} {}", container_->exponent, container_->machine, container_->filled.str());
        return text;
    }

    std::unique_ptr<Run> clone() const override { return std::make_unique<ClassMapRun>(*this); }

  private:
    struct Container {
        int exponent, machine;
        Number filled;
    };

    int phase() const { return released_.rbegin()->first; }
    bool used_up(int exponent) const {
        const auto found = released_.find(exponent);
        return found != released_.end() && found->second == map_.setting.jobs_per_size;
    }

    /// The paper takes eps^2 times the optimum; the bound by volume does as well in its proof. With fewer jobs per size
    /// than the paper's, that size may be too small or used up, and then the next free one is taken.
    int container_exponent(int job) const {
        const ClassSetting& setting = map_.setting;
        Rational volume;  // of the relevant jobs, in units of the largest
        for (int age = 0; const int count : map_.counts(std::accumulate(placed_.begin(), placed_.end(), 0)))
            volume += count * ladder_.power(-age++);
        const Rational total_speed = std::accumulate(setting.speeds.begin(), setting.speeds.end(), Rational());
        const Rational optimum = std::max(volume / total_speed, 1 / setting.speeds.back()) * setting.speeds.front();
        int exponent = std::max(job + 1, phase() + ladder_.round_up(setting.eps * setting.eps * optimum));
        while (used_up(exponent)) ++exponent;
        return exponent;
    }

    /// Shows the map a job of its family, and returns the machine.
    int release(int exponent) {
        if (!released_.empty() && exponent > phase()) grow_older(exponent - phase());
        ++released_[exponent];
        const int age = phase() - exponent;
        if (age > map_.setting.window) {  // Lemma 10: any machine will do
            rule_ = "irrelevant job";
            return map_.machines.count() - 1;
        }
        rule_ = fmt::format("map, age {}", age);
        int tally = map_.decide({placed_, age}).value();  // the checker has seen that it is there
        const int machine = owner_[tally];
        ClassMap::Tally job = 1;
        for (int older = age; older < map_.setting.window; ++older) job *= map_.setting.jobs_per_size + 1;
        placed_[tally] += job;
        const std::vector<Rational>& speeds = map_.setting.speeds;
        for (; tally > 0 && speeds[tally] == speeds[tally - 1] && placed_[tally] > placed_[tally - 1]; --tally) {
            std::swap(placed_[tally], placed_[tally - 1]);
            std::swap(owner_[tally], owner_[tally - 1]);
        }
        return machine;
    }

    /// The tallies stay in order, since they lose only their last digits.
    void grow_older(int steps) {
        for (int step = 0; step < std::min(steps, map_.setting.ages()); ++step)
            for (ClassMap::Tally& tally : placed_) tally /= map_.setting.jobs_per_size + 1;
    }

    const ClassMap& map_;
    const SizeLadder& ladder_;
    ClassMap::Placed placed_{};
    std::vector<int> owner_;       // by tally of placed_: the machine
    std::map<int, int> released_;  // by exponent: how many jobs the map has been shown
    std::optional<Container> container_;
    std::string rule_;
};

class ClassMapAlgorithm final : public Algorithm {
  public:
    explicit ClassMapAlgorithm(ClassMap map)
        : map_(std::move(map)), problem_{map_.machines, Model::online}, ladder_(1 + map_.setting.eps) {}

    std::string name() const override { return "class map"; }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return std::nullopt; }
    std::unique_ptr<Run> start() const override { return std::make_unique<ClassMapRun>(map_, ladder_); }

  private:
    ClassMap map_;
    Problem problem_;
    SizeLadder ladder_;
};

}  // namespace

std::unique_ptr<Algorithm> load_class_map_algorithm(const Json& file, const Budget& budget) {
    ClassMap map = ClassMap::from_json(file);
    check_class_map(map, budget);
    return std::make_unique<ClassMapAlgorithm>(std::move(map));
}

}  // namespace stretchproof
