// Sizes that are powers of 1 + eps have few equal sums, so states are grouped by their multiset of jobs, which also
// fixes the optimum. Each round adds one job.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <unordered_set>

#include "algorithm/schedule.hpp"
#include "attack/attack.hpp"
#include "attack/symmetry.hpp"
#include "base/parallel.hpp"
#include "offline/optimum.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Ascending.
std::vector<Number> geometric_sizes(const Machines& machines, const GeometricFamily& family) {
    constexpr int most_exponent = 10'000;
    if (family.eps < Rational(1, 1000) || family.eps > 1000 || family.eps.denominator() > 1'000'000)
        throw TooLarge("eps is past the limit of 1/1000 to 1000, with a denominator of at most 1000000");
    const Rational base = 1 + family.eps;
    Rational size = 1;
    for (int exponent = 0; Number(size * base) <= machines.fastest(); size *= base)
        if (++exponent > most_exponent)
            throw TooLarge(fmt::format("the largest size is past the limit of (1+eps)^{}", most_exponent));
    std::vector<Number> sizes(family.sizes);
    for (int at = family.sizes - 1; at >= 0; --at, size /= base) sizes[at] = size;
    return sizes;
}

class GeometricAttack {
  public:
    GeometricAttack(const Algorithm& algorithm, const GeometricFamily& family, const Budget& budget)
        : algorithm_(algorithm),
          machines_(algorithm.problem().machines),
          family_(family),
          budget_(budget),
          sizes_(geometric_sizes(machines_, family)),
          first_alike_(first_interchangeable(algorithm)) {}

    AttackResult run() {
        AttackResult result;
        groups_[{}].states.push_back({algorithm_.start(), std::vector<Number>(machines_.count()), {}});
        try {
            for (int jobs = 1; jobs <= family_.jobs && !groups_.empty(); ++jobs) result.states += add_job();
        } catch (const Stopped& stop) {
            result.stopped = stop.what();
        }
        const Budget grace;  // what has been found is worth reporting, even after a limit
        if (!worst_.jobs.empty()) result.worst = replay(algorithm_, sizes_of(worst_.jobs), grace);
        if (!unplaced_.empty()) result.unplaced = replay(algorithm_, sizes_of(unplaced_), grace);
        if (!worst_.jobs.empty() && (!result.worst || result.worst->online.ratio != worst_.ratio))
            throw std::logic_error("a sequence of the attack does not replay; is the algorithm deterministic?");
        for (std::optional<Witness>* found : {&result.worst, &result.unplaced})
            if (std::optional<Witness>& witness = *found) witness = with_announced_total(algorithm_, *witness, grace);
        return result;
    }

  private:
    using Jobs = std::vector<int>;  // indices into sizes_
    struct State {
        std::unique_ptr<Run> run;
        std::vector<Number> loads;
        Jobs jobs;
    };
    struct Worst {
        Number ratio;
        Jobs jobs;
    };
    struct Group {
        std::vector<std::pair<const Group*, int>> parents;  // each with the job that leads here
        std::vector<State> states;
        Worst worst;
        Jobs unplaced;
    };

    std::vector<Number> sizes_of(const Jobs& jobs) const {
        std::vector<Number> sizes;
        for (const int job : jobs) sizes.push_back(sizes_[job]);
        return sizes;
    }

    std::size_t add_job() {
        std::map<Jobs, Group> next;
        for (const auto& [jobs, group] : groups_)
            for (int job = 0; job < family_.sizes; ++job) {
                budget_.check();
                if (std::ranges::count(jobs, job) == family_.jobs_per_size) continue;
                Jobs more = jobs;
                more.insert(std::ranges::upper_bound(more, job), job);
                next[more].parents.emplace_back(&group, job);
            }
        std::vector<std::pair<const Jobs, Group>*> work;
        work.reserve(next.size());
        for (auto& entry : next) work.push_back(&entry);
        parallel_for(budget_.threads(), work.size(),
                     [&](std::size_t at, int) { fill(work[at]->first, work[at]->second); });
        std::size_t states = 0;
        for (const auto& [jobs, group] : next) {
            states += group.states.size();
            if (group.worst.ratio > worst_.ratio) worst_ = group.worst;
            if (unplaced_.empty()) unplaced_ = group.unplaced;
        }
        std::erase_if(next, [](const auto& entry) { return entry.second.states.empty(); });
        groups_ = std::move(next);
        return states;
    }

    std::string key_of(const State& state) const {
        std::vector<Number> loads = state.loads;
        sort_interchangeable(loads, first_alike_);
        std::string key;
        for (const Number& load : loads) key += load.str() + ' ';
        return key + state.run->memory();
    }

    void fill(const Jobs& jobs, Group& group) const {
        const ModelRules model = rules_of(algorithm_.problem().spec());
        const std::vector<Number> sizes = sizes_of(jobs);
        Effort effort(&budget_);
        const Number best = optimum(machines_, sizes, effort, model.least_optimum()).makespan;
        if (!model.allows(machines_, sizes, best)) return;
        std::unordered_set<std::string> seen;
        for (const auto& [parent, job] : group.parents)
            for (const State& state : parent->states) {
                budget_.check();
                State next{state.run->clone(), state.loads, state.jobs};
                next.jobs.push_back(job);
                const std::optional<int> machine = require_machine(next.run->place(sizes_[job]), machines_.count());
                if (!machine) {
                    group.unplaced = next.jobs;
                    continue;
                }
                next.loads[*machine] += sizes_[job];
                if (!seen.insert(key_of(next)).second) continue;
                const Number ratio = makespan_of(machines_, next.loads) / model.yardstick(best);
                if (ratio > group.worst.ratio) group.worst = {ratio, next.jobs};
                group.states.push_back(std::move(next));
            }
    }

    const Algorithm& algorithm_;
    const Machines& machines_;
    const GeometricFamily& family_;
    const Budget& budget_;
    std::vector<Number> sizes_;
    std::vector<int> first_alike_;
    std::map<Jobs, Group> groups_;  // by sorted jobs; all have the same number
    Worst worst_;
    Jobs unplaced_;
};

}  // namespace

AttackResult attack_geometric(const Algorithm& algorithm, const GeometricFamily& family, const Budget& budget) {
    return GeometricAttack(algorithm, family, budget).run();
}

}  // namespace stretchproof
