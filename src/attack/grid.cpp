// Against one fixed algorithm the adversary has no opponent, so it may follow a single offline packing. A state of the
// algorithm therefore needs only, for each packing, the fewest jobs with which the two are reached together.
#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <unordered_map>

#include "algorithm/schedule.hpp"
#include "attack/attack.hpp"
#include "attack/grid_lists.hpp"
#include "attack/symmetry.hpp"
#include "base/parallel.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

class GridAttack {
  public:
    GridAttack(const Algorithm& algorithm, int grid, const Budget& budget)
        : algorithm_(algorithm),
          machines_(algorithm.problem().machines),
          model_(rules_of(algorithm.problem().spec())),
          grid_(grid),
          budget_(budget),
          packings_(algorithm.problem(), grid, budget),
          first_alike_(first_interchangeable(algorithm)),
          layers_(packings_.volume() + 1) {
        for (int job = 0; job <= packings_.volume(); ++job) sizes_.emplace_back(Rational(job, grid));
    }

    GridLists run() {
        GridLists result;
        layers_[0].states.push_back({algorithm_.start(), {}, {0}, 0, 0});
        try {
            for (int volume = 0; volume <= packings_.volume(); ++volume) {
                const int block_end = std::min((volume / block_layers + 1) * block_layers, packings_.volume() + 1);
                if (volume % block_layers == 0) expand(0, volume, block_end);
                result.states += layers_[volume].states.size();
                judge(volume);
                expand(volume, volume + 1, block_end);
            }
        } catch (const Stopped& stop) {
            result.stopped = stop.what();
        }
        result.worst_ratio = worst_ratio_;
        for (const End& end : worst_)
            if (result.worst.empty() || (!budget_.spent() && model_.optimum_is_one()))
                result.worst.push_back(list_to(end));
        if (unplaced_) result.unplaced = list_to(*unplaced_);
        return result;
    }

  private:
    struct State {
        std::unique_ptr<Run> run;
        GridLoads loads;
        std::vector<JobCount> jobs;  // by packing
        int largest_job;             // the largest job that some reached packing can take
        int parent_volume;           // the least volume from which it was reached
    };
    struct Layer {
        std::vector<State> states;
        std::unordered_map<std::string, int> index;
        int largest_job = 0;  // the largest of its states'
    };
    /// The end of a sequence: a state with a packing, and perhaps a last job that found no rule.
    struct End {
        int jobs = 0, volume = 0, state = 0, packing = 0, last_job = 0;

        auto order() const { return std::tie(jobs, volume, state, packing, last_job); }
        bool operator<(const End& other) const { return order() < other.order(); }
    };

    std::string key_of(GridLoads loads, const Run& run) const {
        sort_interchangeable(loads, first_alike_);
        return std::string(reinterpret_cast<const char*>(loads.data()), machines_.count() * sizeof loads[0]) +
               run.memory();
    }

    /// The state after one more job, without its packings. Its run is null if no rule applies.
    State after(const State& state, int job) const {
        State next{state.run->clone(), state.loads, {}, 0, 0};
        if (const std::optional<int> machine = require_machine(next.run->place(sizes_[job]), machines_.count())) {
            next.loads[*machine] += job;
        } else {
            next.run.reset();
        }
        return next;
    }

    Number makespan(const GridLoads& loads) const {
        Number longest;
        for (int i = 0; i < machines_.count(); ++i) longest = std::max(longest, Number(loads[i]) / machines_.speed(i));
        return longest;
    }

    /// Notes the layer's worst sequences. All its states are complete, since every job adds volume.
    void judge(int volume) {
        Layer& layer = layers_[volume];
        layer.index = {};
        const std::vector<GridLoads>& packings = packings_.of_volume(volume);
        std::vector<Number> optima;
        std::vector<int> gaps, order(packings.size());
        for (const GridLoads& packing : packings) {
            optima.push_back(model_.yardstick(makespan(packing) / grid_) * grid_);
            gaps.push_back(packings_.largest_job(packing));
        }
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](int packing) -> const Number& { return optima[packing]; });
        for (int at = 0; at < std::ssize(layer.states); ++at) {
            budget_.check();
            State& state = layer.states[at];
            for (std::size_t packing = 0; packing < packings.size(); ++packing)
                if (state.jobs[packing] < unreached) state.largest_job = std::max(state.largest_job, gaps[packing]);
            layer.largest_job = std::max(layer.largest_job, state.largest_job);
            if (volume == 0) continue;
            auto best = std::ranges::find_if(order, [&](int packing) { return state.jobs[packing] < unreached; });
            const Number &optimum = optima[*best], ratio = makespan(state.loads) / optimum;
            if (ratio < worst_ratio_) continue;
            if (ratio > worst_ratio_) worst_.clear();
            worst_ratio_ = ratio;
            End end{unreached, volume, at, 0, 0};
            for (; best != order.end() && optima[*best] == optimum; ++best)
                end = std::min(end, {state.jobs[*best], volume, at, *best, 0});
            worst_.insert(std::upper_bound(worst_.begin(), worst_.end(), end), end);
            if (worst_.size() > GridLists::most_kept) worst_.pop_back();
        }
    }

    /// Sends jobs from the layers [first, middle) to the layers [middle, end). Each target belongs to one thread, so
    /// the threads share nothing that they write, and it stays in that thread's cache while the sources stream past.
    void expand(int first, int middle, int end) {
        std::vector<std::optional<End>> unplaced(end - middle);
        parallel_for(budget_.threads(), unplaced.size(), [&](std::size_t at, int) {
            for (int source = first; source < middle; ++source)
                keep_shorter(unplaced[at], send(source, middle + static_cast<int>(at) - source));
        });
        for (const std::optional<End>& found : unplaced) keep_shorter(unplaced_, found);
    }

    static void keep_shorter(std::optional<End>& kept, const std::optional<End>& other) {
        if (other && (!kept || *other < *kept)) kept = other;
    }

    /// Sends the job to each state of the layer. Returns the shortest sequence in which it found no rule.
    std::optional<End> send(int volume, int job) {
        if (job > layers_[volume].largest_job) return std::nullopt;
        const std::vector<OfflinePackings::Move> moves = packings_.moves(volume, job);
        Layer& target = layers_[volume + job];
        std::optional<End> unplaced;
        for (int at = 0; at < std::ssize(layers_[volume].states); ++at) {
            const State& state = layers_[volume].states[at];
            if (job > state.largest_job) continue;
            budget_.check();
            State next = after(state, job);
            if (!next.run) {
                for (const OfflinePackings::Move& move : moves) {
                    const auto first = state.jobs.begin(),
                               least = std::min_element(first + move.from, first + move.from + move.count);
                    keep_shorter(unplaced, End{*least, volume, at, static_cast<int>(least - first), job});
                }
                continue;
            }
            const auto [entry, fresh] = target.index.try_emplace(key_of(next.loads, *next.run), target.states.size());
            if (fresh) {
                next.jobs.assign(packings_.of_volume(volume + job).size(), unreached);
                next.parent_volume = volume;
                target.states.push_back(std::move(next));
            }
            JobCount* jobs = target.states[entry->second].jobs.data();
            for (const OfflinePackings::Move& move : moves)
                relax(&state.jobs[move.from], jobs + move.to, move.count, 1);
        }
        return unplaced;
    }

    /// The sequence without its last job; the largest job that will do is taken as the last.
    End before(const End& end) const {
        const State& state = layers_[end.volume].states[end.state];
        const std::string key = key_of(state.loads, *state.run);
        for (int volume = state.parent_volume; volume < end.volume; ++volume) {
            const int job = end.volume - volume;
            for (const OfflinePackings::Move& move : packings_.moves(volume, job)) {
                if (end.packing < move.to || end.packing >= move.to + move.count) continue;
                const int packing = move.from + end.packing - move.to;
                for (int at = 0; at < std::ssize(layers_[volume].states); ++at) {
                    if (layers_[volume].states[at].jobs[packing] != end.jobs - 1) continue;
                    const State next = after(layers_[volume].states[at], job);
                    if (next.run && key_of(next.loads, *next.run) == key)
                        return {end.jobs - 1, volume, at, packing, job};
                }
            }
        }
        throw std::logic_error("a state of the attack has no parent; is the algorithm deterministic?");
    }

    std::vector<int> list_to(const End& end) const {
        return jobs_up_to(end, [&](const End& later) { return before(later); });
    }

    static constexpr int block_layers = 16;  // filled together from all earlier ones

    const Algorithm& algorithm_;
    const Machines& machines_;
    ModelRules model_;
    int grid_;
    const Budget& budget_;
    OfflinePackings packings_;
    std::vector<int> first_alike_;
    std::vector<Layer> layers_;  // by volume
    std::vector<Number> sizes_;  // by job
    Number worst_ratio_;
    std::vector<End> worst_;  // the shortest sequences of that ratio
    std::optional<End> unplaced_;
};

/// In the known-opt model, gaps are filled so that the optimum is exactly 1, where the result is `acceptable`.
Witness replayed(const Algorithm& algorithm, int grid, const std::vector<int>& list,
                 const std::function<bool(const Witness&)>& acceptable, const Budget& budget) {
    const auto sizes_of = [&](const std::vector<int>& units) {
        std::vector<Number> sizes;
        sizes.reserve(units.size());
        for (const int size : units) sizes.emplace_back(Rational(size, grid));
        return sizes;
    };
    const std::optional<Witness> witness = replay(algorithm, sizes_of(list), budget);
    if (!witness || !acceptable(*witness))
        throw std::logic_error("a sequence of the attack does not replay; is the algorithm deterministic?");
    if (!rules_of(algorithm.problem().spec()).optimum_is_one())
        return with_announced_total(algorithm, *witness, budget);
    const std::vector<Number> capacities = sizes_of(PackingLimits(algorithm.problem(), grid).capacities);
    return with_optimum_one(algorithm, *witness, capacities, acceptable, budget).value_or(*witness);
}

}  // namespace

AttackResult attack_on_grid(const Algorithm& algorithm, int grid, const Budget& budget) {
    std::optional<GridLists> quick = search_two_machines(algorithm, grid, budget);
    const GridLists found = quick ? std::move(*quick) : GridAttack(algorithm, grid, budget).run();
    AttackResult result{{}, {}, found.states, found.stopped};
    const Budget grace;  // what has been found is worth reporting, even after a limit
    const auto is_worst = [&](const Witness& tried) { return tried.online.ratio >= found.worst_ratio; };
    const auto is_stuck = [](const Witness& tried) { return !tried.online.complete; };
    const auto awkwardness = [fills = rules_of(algorithm.problem().spec()).optimum_is_one()](const Witness& witness) {
        return std::pair(fills && witness.offline.makespan != 1, witness.jobs.size());
    };
    for (const std::vector<int>& list : found.worst) {
        if (result.worst && (budget.spent() || awkwardness(*result.worst) <= std::pair(false, list.size()))) break;
        Witness witness = replayed(algorithm, grid, list, is_worst, grace);
        if (!result.worst || awkwardness(witness) < awkwardness(*result.worst)) result.worst = std::move(witness);
    }
    if (!found.unplaced.empty()) result.unplaced = replayed(algorithm, grid, found.unplaced, is_stuck, grace);
    return result;
}

}  // namespace stretchproof
