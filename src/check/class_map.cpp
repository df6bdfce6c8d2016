// Follows the map from the empty schedule through every job of its family, and measures each class it reaches.
#include "check/class_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "formats/class_map.hpp"

namespace stretchproof {
namespace {

using Placed = ClassMap::Placed;

ClassMap::Tally jobs_of_class(const Placed& placed) { return std::accumulate(placed.begin(), placed.end(), 0); }

Placed follow_decision(const ClassMap& map, Placed placed, int age) {
    const std::optional<int> machine = map.decide({placed, age});
    if (!machine) throw Invalid(fmt::format("no decision for a job of age {} at {}", age, map.str(placed)));
    ClassMap::Tally one_job = 1;
    for (int digit = map.setting.window; digit > age; --digit) one_job *= map.setting.jobs_per_size + 1;
    placed[*machine] += one_job;
    const std::vector<Rational>& speeds = map.setting.speeds;
    const auto [first, last] = std::equal_range(speeds.begin(), speeds.end(), speeds[*machine]);
    std::sort(placed.begin() + (first - speeds.begin()), placed.begin() + (last - speeds.begin()), std::greater());
    return placed;
}

std::set<Placed> reached_classes(const ClassMap& map, const Budget& budget) {
    const ClassSetting& setting = map.setting;
    std::set<Placed> reached;
    std::vector<const Placed*> open;
    const auto release = [&](const Placed& placed, int age) {
        if (const auto [at, is_new] = reached.insert(follow_decision(map, placed, age)); is_new) open.push_back(&*at);
    };
    release({}, 0);
    while (!open.empty()) {
        budget.check();
        Placed placed = *open.back();
        open.pop_back();
        const std::vector<int> jobs = map.counts(jobs_of_class(placed));
        for (int age = 0; age <= setting.window; ++age)
            if (jobs[age] < setting.jobs_per_size) release(placed, age);
        // A new largest job. After one step more, nothing is left, as at the start.
        for (int step = 1; step <= setting.window; ++step) {
            for (ClassMap::Tally& tally : placed) tally /= setting.jobs_per_size + 1;
            release(placed, 0);
        }
    }
    return reached;
}

/// JobSets tries every way to split a set of jobs in two.
void require_few_splits(const ClassSetting& setting) {
    const std::int64_t base = setting.jobs_per_size + 1;
    constexpr std::int64_t most_splits = 1 << 25;
    const Rational splits = Rational(base * (base + 1) / 2).pow(setting.ages());
    if (setting.machines() > 1 && splits > most_splits)
        throw TooLarge(fmt::format("{} ways to split the relevant jobs in two are past the limit of {}", splits.str(),
                                   most_splits));
}

/// The load and the offline optimum of every set of relevant jobs, by its tally.
class JobSets {
  public:
    JobSets(const ClassSetting& setting, const Budget& budget) : base_(setting.jobs_per_size + 1), budget_(budget) {
        for (int age = 0; age <= setting.window; ++age) {
            const Rational size = 1 / (1 + setting.eps).pow(age);
            std::vector<Rational> longer;
            for (const Rational& load : loads_) {
                budget.check();
                for (int count = 0; count < base_; ++count) longer.push_back(load + size * count);
            }
            loads_ = std::move(longer);
        }
        for (const Rational& speed : setting.speeds) add_machine(speed);
    }

    const Rational& load(ClassMap::Tally jobs) const { return loads_[jobs]; }
    const Rational& optimum(ClassMap::Tally jobs) const { return optima_[jobs]; }

  private:
    /// The next subset of `set` below `subset`, which must not be empty.
    int previous_subset(int subset, int set) const {
        int place = 1;
        while (subset / place % base_ == 0) place *= base_;
        return subset - place + set % place;
    }

    /// The new machine takes some subset, and the earlier ones schedule the rest at their best.
    void add_machine(const Rational& speed) {
        std::vector<Rational> times;
        for (const Rational& load : loads_) {
            budget_.check();
            times.push_back(load / speed);
        }
        for (int set = static_cast<int>(optima_.size()) - 1; set > 0; --set) {
            budget_.check();
            for (int subset = set; subset > 0; subset = previous_subset(subset, set))
                if (times[subset] < optima_[set] && optima_[set - subset] < optima_[set])
                    optima_[set] = std::max(times[subset], optima_[set - subset]);
        }
        if (optima_.empty()) optima_ = std::move(times);
    }

    int base_;
    const Budget& budget_;
    std::vector<Rational> loads_{0}, optima_;
};

/// What the true speeds can add to a ratio at the speeds of the classes.
Number loss_from_speeds(const ClassMap& map) {
    const std::vector<Rational>& rounded = map.setting.speeds;
    const std::vector<Number>& all = map.machines.speeds();
    const auto first_used = all.end() - std::ssize(rounded);
    Number slower, faster;
    for (std::size_t i = 0; i < rounded.size(); ++i) {
        const Number& speed = *(first_used + static_cast<std::ptrdiff_t>(i));
        const Number work = i + 1 < rounded.size() ? speed : std::accumulate(all.begin(), first_used, speed);
        slower = std::max(slower, rounded[i] / speed);
        faster = std::max(faster, work / rounded[i]);
    }
    return slower * faster;
}

void require_class_bound(std::string_view key, const Number& claimed, const Number& needed) {
    if (claimed < needed)
        throw Invalid(fmt::format("\"{}\" is {}, but the map proves only {}", key, claimed.str(), needed.str()));
}

}  // namespace

Claim check_class_map(const ClassMap& map, const Budget& budget) {
    const ClassSetting& setting = map.setting;
    require_few_splits(setting);
    // The classes come first: they hold every set of jobs, so a short file cannot ask for a long table of optima.
    const std::set<Placed> classes = reached_classes(map, budget);
    const JobSets sets(setting, budget);
    const Rational old_jobs = setting.jobs_per_size / (setting.eps * (1 + setting.eps).pow(setting.window));
    Rational worst, worst_with_old_jobs;
    for (const Placed& placed : classes) {
        budget.check();
        const Rational& optimum = sets.optimum(jobs_of_class(placed));
        for (int machine = 0; machine < setting.machines(); ++machine) {
            const Rational& load = sets.load(placed[machine]);
            const Rational capacity = optimum * setting.speeds[machine];
            worst = std::max(worst, load / capacity);
            worst_with_old_jobs = std::max(worst_with_old_jobs, (load + old_jobs) / capacity);
        }
        if (worst > map.value)
            throw Invalid(fmt::format("the class {} has the ratio {}, above the value {}", map.str(placed), worst.str(),
                                      map.value.str()));
    }
    const Number loss = loss_from_speeds(map);
    require_class_bound("ratio", map.ratio, loss * worst);
    require_class_bound("ratio_any_spread", map.ratio_any_spread, loss * worst_with_old_jobs);
    return {map.claim(), map.ratio.str()};
}

Claim check_class_map(const Json& file, const Budget& budget) {
    return check_class_map(ClassMap::from_json(file), budget);
}

}  // namespace stretchproof
