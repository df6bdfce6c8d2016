// The games by plain minimax over explicit sets of packings. It shares nothing with the search but exact numbers, and
// it rounds in its own way: the upper game hands out grains of sand where the search only counts volume.
#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <tuple>
#include <vector>

#include "stretchproof/problem.hpp"

namespace stretchproof::test {

class Minimax {
  public:
    Minimax(const Problem& problem, const Number& ratio, int grid, bool real_jobs)
        : problem_(problem), ratio_(ratio), real_jobs_(real_jobs) {
        const auto held = [&](const Number& speed) {
            return static_cast<int>((real_jobs ? (speed * grid).ceil() - 1 : (speed * grid).floor()).to_int64());
        };
        for (const Number& speed : problem.machines.speeds()) {
            caps_.push_back(held(speed));
            allowed_.push_back(ratio * speed * grid);
        }
        if (real_jobs) spare_ = held(problem.machines.total_speed()) - std::accumulate(caps_.begin(), caps_.end(), 0);
    }

    bool adversary_wins() { return wins(Loads(caps_.size()), {Loads(caps_.size())}, spare_); }
    /// The lower game, if the adversary must start with these jobs. They must have a packing.
    bool adversary_wins_with(std::span<const int> opening) {
        return wins_with(Loads(caps_.size()), {Loads(caps_.size())}, opening);
    }

  private:
    using Loads = std::vector<int>;
    using Packings = std::set<Loads>;

    Loads with_job(Loads loads, std::size_t machine, int job) const {
        loads[machine] += job;
        const auto& speeds = problem_.machines.speeds();
        for (; machine > 0 && speeds[machine] == speeds[machine - 1] && loads[machine] > loads[machine - 1]; --machine)
            std::swap(loads[machine], loads[machine - 1]);
        return loads;
    }

    Packings with_job(const Packings& packings, int job) const {
        Packings result;
        for (const Loads& packing : packings)
            for (std::size_t i = 0; i < caps_.size(); ++i)
                if (packing[i] + job <= caps_[i]) result.insert(with_job(packing, i, job));
        return result;
    }

    Number makespan(const Loads& loads) const {
        Number latest;
        for (std::size_t i = 0; i < loads.size(); ++i)
            latest = std::max(latest, loads[i] / problem_.machines.speeds()[i]);
        return latest;
    }

    bool lost(const Loads& loads, const Packings& packings) const {
        if (problem_.model == Model::online) {
            const Number enough = makespan(loads) / ratio_;
            return enough > 0 && std::ranges::any_of(packings, [&](const Loads& p) { return makespan(p) <= enough; });
        }
        for (std::size_t i = 0; i < loads.size(); ++i)
            if (real_jobs_ ? loads[i] > allowed_[i] : loads[i] >= allowed_[i]) return true;
        return false;
    }

    bool wins_after(const Loads& loads, std::size_t machine, int job, const Packings& after, int spare) {
        if (!real_jobs_) return wins(with_job(loads, machine, job), after, spare);
        const Loads high = with_job(loads, machine, job + 1);
        if (loads[machine] == 0) return wins(high, after, spare);
        if (spare > 0 ? wins(high, after, spare - 1) : wins(high, with_job(after, 1), 0)) return true;
        return job > 0 && wins(with_job(loads, machine, job), after, spare);
    }

    bool wins_with(const Loads& loads, const Packings& packings, std::span<const int> opening) {
        if (opening.empty()) return wins(loads, packings, 0);
        if (lost(loads, packings)) return true;
        for (std::size_t i = 0; i < caps_.size(); ++i)
            if (!wins_with(with_job(loads, i, opening[0]), with_job(packings, opening[0]), opening.subspan(1)))
                return false;
        return true;
    }

    bool wins(const Loads& loads, const Packings& packings, int spare) {
        if (packings.empty()) return false;
        const auto key = std::tuple(loads, packings, spare);
        if (const auto known = memo_.find(key); known != memo_.end()) return known->second;
        bool result = lost(loads, packings);
        for (int job = caps_.back(); !result && job >= (real_jobs_ ? 0 : 1); --job) {
            const Packings after = with_job(packings, job);
            result = true;
            for (std::size_t i = caps_.size(); result && i-- > 0;) result = wins_after(loads, i, job, after, spare);
        }
        return memo_[key] = result;
    }

    Problem problem_;
    Number ratio_;
    bool real_jobs_;
    Loads caps_;
    std::vector<Number> allowed_;
    int spare_ = 0;
    std::map<std::tuple<Loads, Packings, int>, bool> memo_;
};

}  // namespace stretchproof::test
