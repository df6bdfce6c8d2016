// The grid attack against rules for two machines, without trying each job in each state.
//
// In one state, the rules send whole stretches of job sizes the same way. Think of such a job as growing by one unit at
// a time: it then moves along a line of states, on which the other online machine and the other offline machine keep
// their loads. All jobs on one line that may grow to the same volume act alike from then on, so they share one array.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <stdexcept>

#include "algorithm/greedy.hpp"
#include "algorithm/rule_algorithm.hpp"
#include "attack/grid_lists.hpp"
#include "formats/rule_values.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Rules whose guards are in whole units of the grid.
class WholeRules {
  public:
    /// All jobs up to `last` go to `machine`, or find no rule, and lead to `mode`.
    struct Stretch {
        int machine, mode, last;
    };

    static std::optional<WholeRules> make(const Rules& rules, const Machines& machines, int grid) {
        WholeRules whole(rules, rules.sorted && machines.all_equal());
        const auto values =
            rule_values({rules, speed_terms(machines), {}}, Interval::point(machines.fastest()), nullptr);
        for (const auto& mode : std::get<RuleValues>(values).guards) {
            whole.guards_.emplace_back();
            for (const std::vector<Inequality>& guards : mode) {
                whole.guards_.back().emplace_back();
                for (const Inequality& guard : guards)
                    if (!add_guard(guard, grid, whole.guards_.back().back())) return std::nullopt;
            }
        }
        return whole;
    }

    /// The stretch that begins with `job`. It may end before the outcome changes.
    Stretch from(int mode, int slow, int fast, int job) const {
        const bool swapped = sorted_ && fast > slow;
        std::int64_t last = OfflinePackings::most_volume;
        const auto holds = [&](const Guard& guard) {
            const std::int64_t rate = guard[2];
            const std::int64_t slack =
                guard[3] - guard[swapped ? 1 : 0] * slow - guard[swapped ? 0 : 1] * fast - rate * job;
            if (slack >= 0 && rate > 0) last = std::min(last, job + slack / rate);
            if (slack < 0 && rate < 0) last = std::min(last, job + (slack + 1) / rate);
            return slack >= 0;
        };
        for (std::size_t at = 0; at < guards_[mode].size();) {
            const Rules::Rule& rule = rules_.modes[mode].rules[at];
            if (!std::ranges::all_of(guards_[mode][at++], holds)) continue;
            if (rule.next != Rules::none) mode = rule.next;
            if (rule.machine != Rules::none)
                return {swapped ? 1 - rule.machine : rule.machine, mode, static_cast<int>(last)};
            at = 0;
        }
        return {Rules::none, 0, static_cast<int>(last)};
    }

  private:
    using Guard =
        std::array<std::int64_t, 4>;  // the coefficients of L1, L2 and x, and the most that they may add up to

    WholeRules(const Rules& rules, bool sorted) : rules_(rules), sorted_(sorted) {}

    /// Loads have 15 bits and coefficients 40, so no sum overflows, and a bound past 60 bits acts like one of 60.
    static bool add_guard(const Inequality& guard, int grid, std::vector<Guard>& guards) {
        Rational scale = 1;
        for (const Quantity& coefficient : guard.coefficients) {
            if (!coefficient.constant().is_rational()) return false;
            scale = lcm(scale, coefficient.constant().rational().denominator());
        }
        Guard& whole = guards.emplace_back();
        for (int i = 0; i < 3; ++i) {
            const Rational coefficient = guard.coefficients[i].constant().rational() * scale;
            if (coefficient.bits() > 40) return false;
            whole.at(i) = coefficient.to_int64();
        }
        const Number bound = guard.bound.constant() * Number(scale * grid);
        const Rational far = std::int64_t{1} << 60, most = guard.strict ? bound.ceil() - 1 : bound.floor();
        whole[3] = std::clamp(most, -far, far).to_int64();
        return true;
    }

    const Rules& rules_;
    bool sorted_;
    std::vector<std::vector<std::vector<Guard>>> guards_;  // by mode and rule
};

/// A packing is named by its volume and its load on the slow machine.
class LineAttack {
  public:
    LineAttack(const WholeRules& rules, const Problem& problem, int grid, const Budget& budget)
        : rules_(rules),
          machines_(problem.machines),
          model_(rules_of(problem.spec())),
          grid_(grid),
          budget_(budget),
          limits_(problem, grid),
          layers_(limits_.volume + 1),
          blank_{std::vector(capacity(0) + 1, unreached), std::vector(capacity(1) + 1, unreached)} {}

    GridLists run() {
        GridLists found;
        layers_[0].states = {{0, 0}};
        layers_[0].jobs = {0};
        try {
            for (int volume = 0; volume <= limits_.volume; ++volume) {
                if (volume > 0) fill(volume);
                if (volume > 0) judge(volume);
                found.states += layers_[volume].states.size();
                for (int state = 0; state < std::ssize(layers_[volume].states); ++state) launch(volume, state);
            }
        } catch (const Stopped& stop) {
            found.stopped = stop.what();
        }
        found.worst_ratio = worst_ratio_;
        for (const End& end : worst_) found.worst.push_back(list_to(end));
        if (unplaced_) found.unplaced = list_to(*unplaced_);
        return found;
    }

  private:
    struct State {
        int mode, slow;  // the online load of the slow machine
    };
    /// Jobs that go to `machine`, lead to `mode`, leave the other machine at `other`, and may grow to the volume
    /// `last`.
    struct Line {
        int mode, machine, other, last;
        auto operator<=>(const Line&) const = default;
    };
    /// The fewest jobs, with the growing one on the fast offline machine and on the slow one. The first array goes by
    /// the slow machine's load, and the second by the fast machine's free space.
    struct Growing {
        std::vector<JobCount> on_fast, on_slow;
    };
    struct Launch {
        Line line;
        int volume, state;
    };
    struct Layer {
        std::vector<State> states;
        std::vector<JobCount> jobs;    // by state, then by packing
        std::vector<Launch> launches;  // of the stretches whose first job ends here
    };
    /// A state with a packing, and perhaps a last job that found no rule.
    struct End {
        int jobs, volume, state, packing, last_job;
        auto operator<=>(const End&) const = default;
    };

    int capacity(int machine) const { return limits_.capacities[machine]; }
    int first_packing(int volume) const { return std::max(0, volume - capacity(1)); }
    int packings(int volume) const { return std::min(capacity(0), volume) - first_packing(volume) + 1; }
    std::span<const JobCount> jobs_of(int volume, int state) const {
        return std::span(layers_[volume].jobs)
            .subspan(static_cast<std::size_t>(state) * packings(volume), packings(volume));
    }

    /// Sends off each stretch of jobs that some reached packing has space for.
    void launch(int volume, int state) {
        const auto [mode, slow] = layers_[volume].states[state];
        const std::span<const JobCount> jobs = jobs_of(volume, state);
        const auto is_reached = [](JobCount count) { return count < unreached; };
        const int least =
            first_packing(volume) + static_cast<int>(std::ranges::find_if(jobs, is_reached) - jobs.begin());
        const int most = first_packing(volume) - 1 +
                         static_cast<int>(jobs.rend() - std::find_if(jobs.rbegin(), jobs.rend(), is_reached));
        const int largest =
            std::min(std::max(capacity(0) - least, capacity(1) - volume + most), limits_.volume - volume);
        for (int job = 1; job <= largest;) {
            WholeRules::Stretch stretch = rules_.from(mode, slow, volume - slow, job);
            while (stretch.last < largest) {
                const WholeRules::Stretch next = rules_.from(mode, slow, volume - slow, stretch.last + 1);
                if (next.machine != stretch.machine || next.mode != stretch.mode) break;
                stretch.last = next.last;
            }
            // Capacities end a stretch that the rules do not, and then it can share its line's array.
            const int last = stretch.last < largest ? volume + stretch.last : limits_.volume;
            if (stretch.machine == Rules::none) {
                note_unplaced(volume, state, job);
            } else {
                const Line line{stretch.mode, stretch.machine, stretch.machine == 0 ? volume - slow : slow, last};
                layers_[volume + job].launches.push_back({line, volume, state});
            }
            job = stretch.last + 1;
        }
    }

    void note_unplaced(int volume, int state, int job) {
        for (int packing = first_packing(volume); const JobCount jobs : jobs_of(volume, state)) {
            const End end{jobs, volume, state, packing++, job};
            const bool fits = end.packing + job <= capacity(0) || volume - end.packing + job <= capacity(1);
            if (fits && jobs < unreached && (!unplaced_ || end < *unplaced_)) unplaced_ = end;
        }
    }

    /// Where the packings of a volume begin in Growing::on_slow.
    int first_space(int volume) const { return capacity(1) - volume + first_packing(volume); }

    void fill(int volume) {
        Layer& layer = layers_[volume];
        for (const Launch& start : std::exchange(layer.launches, {})) {
            Growing& growing = growing_.try_emplace(start.line, blank_).first->second;
            const JobCount* jobs = jobs_of(start.volume, start.state).data();
            relax(jobs, &growing.on_fast[first_packing(start.volume)], packings(start.volume), 1);
            relax(jobs, &growing.on_slow[first_space(start.volume)], packings(start.volume), 1);
        }
        const int count = packings(volume);
        const auto any_reached = [&](const JobCount* jobs) {
            return std::any_of(jobs, jobs + count, [](JobCount value) { return value < unreached; });
        };
        std::vector<int> state_at;  // by the slow load, for the mode in hand; the lines come mode by mode
        layer.jobs.reserve(std::min<std::size_t>(growing_.size(), layers_[volume - 1].states.size() + 16) * count);
        for (auto entry = growing_.begin(); entry != growing_.end();) {
            budget_.check();
            const Line& line = entry->first;
            const JobCount *on_fast = &entry->second.on_fast[first_packing(volume)],
                           *on_slow = &entry->second.on_slow[first_space(volume)];
            if (line.last < volume || (!any_reached(on_fast) && !any_reached(on_slow))) {
                entry = growing_.erase(entry);
                continue;
            }
            if (layer.states.empty() || layer.states.back().mode != line.mode) state_at.assign(volume + 1, -1);
            const int slow = line.machine == 0 ? volume - line.other : line.other;
            if (state_at[slow] < 0) {
                state_at[slow] = static_cast<int>(layer.states.size());
                layer.states.push_back({line.mode, slow});
                layer.jobs.insert(layer.jobs.end(), on_fast, on_fast + count);
            } else {
                relax(on_fast, &layer.jobs[static_cast<std::size_t>(state_at[slow]) * count], count, 0);
            }
            relax(on_slow, &layer.jobs[static_cast<std::size_t>(state_at[slow]) * count], count, 0);
            ++entry;
        }
    }

    Number makespan(int volume, int slow) const {
        return std::max<Number>(slow, Number(volume - slow) / machines_.fastest()) / grid_;
    }

    /// Doubles skip what is clearly not the worst.
    void judge(int volume) {
        const double speed = machines_.fastest().to_double();
        const auto rough = [&](int slow) { return std::max<double>(slow, (volume - slow) / speed) / grid_; };
        std::vector<double> yardsticks(packings(volume));
        for (int at = 0; at < packings(volume); ++at)
            yardsticks[at] = model_.yardstick(rough(first_packing(volume) + at));
        const double least = std::ranges::min(yardsticks);
        for (int state = 0; state < std::ssize(layers_[volume].states); ++state) {
            const int slow = layers_[volume].states[state].slow;
            const double time = rough(slow) * (1 + 1e-9);
            if (time < rough_worst_ * least) continue;
            const std::span<const JobCount> jobs = jobs_of(volume, state);
            int best = -1;  // of those with the least yardstick; the two sides of the balance may tie
            for (int at = 0; at < std::ssize(jobs); ++at) {
                if (jobs[at] == unreached || time < rough_worst_ * yardsticks[at]) continue;
                const int order = best < 0 ? -1 : compare_yardsticks(volume, at, best, yardsticks);
                if (order < 0 || (order == 0 && jobs[at] < jobs[best])) best = at;
            }
            if (best < 0) continue;
            const End end{jobs[best], volume, state, first_packing(volume) + best, 0};
            offer(end, makespan(volume, slow) / model_.yardstick(makespan(volume, end.packing)));
        }
    }

    int compare_yardsticks(int volume, int a, int b, const std::vector<double>& rough) const {
        if (model_.optimum_is_one()) return 0;
        if (std::abs(rough[a] - rough[b]) > 1e-9 * rough[a]) return rough[a] < rough[b] ? -1 : 1;
        const auto exact = [&](int at) { return model_.yardstick(makespan(volume, first_packing(volume) + at)); };
        return (exact(a) - exact(b)).sign();
    }

    void offer(const End& end, const Number& ratio) {
        if (ratio < worst_ratio_) return;
        if (ratio > worst_ratio_) worst_.clear();
        worst_ratio_ = ratio;
        rough_worst_ = ratio.to_double();
        worst_.insert(std::ranges::upper_bound(worst_, end), end);
        if (worst_.size() > GridLists::most_kept) worst_.pop_back();
    }

    /// The list without its last job; the largest job that will do is taken as the last.
    End before(const End& end) const {
        const State& state = layers_[end.volume].states[end.state];
        for (int volume = 0; volume < end.volume; ++volume)
            for (int at = 0, job = end.volume - volume; at < std::ssize(layers_[volume].states); ++at) {
                const auto [mode, slow] = layers_[volume].states[at];
                if (slow != state.slow && slow + job != state.slow) continue;
                const WholeRules::Stretch way = rules_.from(mode, slow, volume - slow, job);
                if (way.machine != (slow == state.slow ? 1 : 0) || way.mode != state.mode) continue;
                for (const int packing : {end.packing - job, end.packing})
                    if (const int index = packing - first_packing(volume);
                        index >= 0 && index < packings(volume) && jobs_of(volume, at)[index] == end.jobs - 1)
                        return {end.jobs - 1, volume, at, packing, job};
            }
        throw std::logic_error("a state of the attack has no parent");
    }

    std::vector<int> list_to(const End& end) const {
        return jobs_up_to(end, [&](const End& later) { return before(later); });
    }

    const WholeRules& rules_;
    const Machines& machines_;
    ModelRules model_;
    int grid_;
    const Budget& budget_;
    PackingLimits limits_;
    std::vector<Layer> layers_;  // by volume
    Growing blank_;
    std::map<Line, Growing> growing_;
    Number worst_ratio_;
    double rough_worst_ = 0;
    std::vector<End> worst_;
    std::optional<End> unplaced_;
};

}  // namespace

std::optional<GridLists> search_two_machines(const Algorithm& algorithm, int grid, const Budget& budget) {
    const Problem& problem = algorithm.problem();
    if (problem.machines.count() != 2) return std::nullopt;
    const Rules greedy = greedy_rules(speed_terms(problem.machines), problem.spec());
    const Rules* rules = is_greedy(algorithm) ? &greedy : rules_in(algorithm);
    if (rules == nullptr || rules->uses_largest()) return std::nullopt;
    const std::optional<WholeRules> whole = WholeRules::make(*rules, problem.machines, grid);
    if (!whole) return std::nullopt;
    return LineAttack(*whole, problem, grid, budget).run();
}

}  // namespace stretchproof
