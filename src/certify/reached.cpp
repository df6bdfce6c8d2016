#include "certify/reached.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace stretchproof::certifier {

Reached::Reached(const RuleSystem& system)
    : system_(system), by_mode_(system.routes().size()), telling_(system.routes().size()) {
    for (const Quantity& speed : system.speeds()) speeds_.push_back(speed.at(system.speed()));
    send(start(1), 1, 0, few_orders);
}

Reached::State Reached::first_state(const Number& optimum) const {
    std::vector<Number> values(system_.columns());
    for (int i = 0; i < system_.machines(); ++i) values[system_.space(i)] = speeds_[i] * optimum;
    values[system_.optimum()] = optimum;
    return {0, Point(std::move(values)), system_.arrangements().front(), -1, 0, 0};
}

std::optional<Reached::State> Reached::next_state(const State& state, const Number& job, int space) const {
    Point point = state.point;
    point.values[system_.job()] = job;
    point.approximate();
    const Move move = system_.move_at(state.mode, point);
    if (move.route->machine == Rules::none) return std::nullopt;
    point.values[system_.space(space)] -= job;
    return State{move.route->to,     Point(system_.after(std::move(point.values), move)), state.owners, -1, job,
                 state.owners[space]};
}

Number Reached::ratio_of(const State& state) const {
    Number makespan;
    for (int i = 0; i < system_.machines(); ++i) makespan = std::max(makespan, state.point.values[i] / speeds_[i]);
    return makespan / state.point.values[system_.optimum()];
}

int Reached::keep(State state, std::size_t orders) {
    const int first = count();
    if (const Number ratio = ratio_of(state); ratio > worst_ratio_) {
        worst_ratio_ = ratio;
        worst_ = first;
    }
    const auto is_new = [&] {
        const std::vector<double>& rough = state.point.rough;
        const std::string_view bytes(reinterpret_cast<const char*>(rough.data()), rough.size() * sizeof(double));
        return seen_.insert(std::hash<std::string_view>()(bytes) + state.mode).second;
    };
    states_.push_back(state);
    if (!is_new() && wandering_) return first;
    by_mode_[state.mode].push_back(first);
    for (std::size_t at = 1; at < std::min(orders, system_.arrangements().size()); ++at) {
        const std::vector<int>& order = system_.arrangements()[at];
        for (int i = 0; i < system_.machines(); ++i) {
            state.point.values[system_.space(i)] = states_[first].point.values[system_.space(order[i])];
            state.point.rough[system_.space(i)] = states_[first].point.rough[system_.space(order[i])];
            state.owners[i] = states_[first].owners[order[i]];
        }
        if (!is_new()) continue;
        by_mode_[state.mode].push_back(count());
        states_.push_back(state);
    }
    return first;
}

int Reached::find(int mode, std::span<const SharedRow> rows) {
    std::vector<int>& states = by_mode_[mode];
    const auto found = std::ranges::find_if(states, [&](int state) { return all_hold(rows, states_[state].point); });
    looked_at_ += found - states.begin();
    if (found == states.end()) return -1;
    const int state = *found;
    if (const auto untold = states.begin() + telling_[mode]; found >= untold) {
        std::iter_swap(found, untold);
        ++telling_[mode];
    }
    return state;
}

int Reached::start(const Number& optimum) { return keep(first_state(optimum), 1); }

int Reached::send(int state, const Number& job, int space, std::size_t orders) {
    if (std::optional<State> next = next_state(states_[state], job, space)) {
        next->parent = state;
        return keep(std::move(*next), orders);
    }
    PackedList list = list_to(state);
    list.jobs.push_back(job);
    list.packing.push_back(states_[state].owners[space]);
    if (!stuck_ || list.jobs.size() < stuck_->jobs.size()) stuck_ = std::move(list);
    return -1;
}

void Reached::follow(const PackedList& list) {
    int state = start(list.optimum);
    for (std::size_t at = 0; at < list.jobs.size() && state >= 0; ++at)
        state = send(state, list.jobs[at], list.packing[at], few_orders);
}

PackedList Reached::list_to(int state) const {
    PackedList list{{}, {}, states_[state].point.values[system_.optimum()]};
    for (; states_[state].parent >= 0; state = states_[state].parent) {
        list.jobs.push_back(states_[state].job);
        list.packing.push_back(states_[state].packed);
    }
    std::ranges::reverse(list.jobs);
    std::ranges::reverse(list.packing);
    return list;
}

bool Reached::refutes(const Goal& goal) const {
    const Number ratio = goal.ratio.at(system_.speed());
    return stuck_ || (goal.strict ? worst_ratio_ >= ratio : worst_ratio_ > ratio);
}

bool Reached::cut_short(PackedList& list, const Number& ratio) const {
    std::optional<State> state = first_state(list.optimum);
    for (std::size_t at = 0; state && at < list.jobs.size(); ++at) {
        state = next_state(*state, list.jobs[at], list.packing[at]);
        if (stuck_ ? state.has_value() : !state || ratio_of(*state) < ratio) continue;
        list.jobs.resize(at + 1);
        list.packing.resize(at + 1);
        return true;
    }
    return false;
}

PackedList Reached::halved(PackedList list, const Budget& budget) const {
    std::optional<State> end = first_state(list.optimum);
    for (std::size_t at = 0; end && at < list.jobs.size(); ++at)
        end = next_state(*end, list.jobs[at], list.packing[at]);
    for (std::size_t job = list.jobs.size(); end && job-- > 0;) {
        budget.check();
        if (job >= list.jobs.size()) continue;
        PackedList finer = list;
        finer.jobs.insert(finer.jobs.begin() + job, Number(finer.jobs[job] /= 2));
        finer.packing.insert(finer.packing.begin() + job, list.packing[job]);
        if (cut_short(finer, ratio_of(*end))) list = std::move(finer);
    }
    return list;
}

PackedList Reached::shortened(PackedList list, const Budget& budget) const {
    for (std::size_t job = list.jobs.size(); job-- > 0;) {
        budget.check();
        if (job >= list.jobs.size()) continue;
        PackedList dropped = list;
        dropped.jobs.erase(dropped.jobs.begin() + job);
        dropped.packing.erase(dropped.packing.begin() + job);
        PackedList merged = dropped;
        std::size_t earlier = job;
        while (earlier > 0 && list.packing[earlier - 1] != list.packing[job]) --earlier;
        if (earlier > 0) merged.jobs[earlier - 1] += list.jobs[job];
        if (cut_short(dropped, worst_ratio_)) {
            list = std::move(dropped);
        } else if (earlier > 0 && cut_short(merged, worst_ratio_)) {
            list = std::move(merged);
        }
    }
    return list;
}

Number Reached::random_optimum() {
    if (system_.knows_optimum() || below(2) == 0) return 1;
    return system_.caps_total() ? Rational(12 + below(13), 12) : Rational(2).pow(below(9) - 4);
}

/// Most jobs are on the border of a guard or just beside it, since that is where proofs are tight.
Number Reached::random_job(const State& state, const Number& most, int grid) {
    const Number unit = state.point.values[system_.optimum()] / grid;
    const int kind = below(8);
    if (kind == 0) return most;
    const std::vector<Route>& routes = system_.routes()[state.mode];
    if (const Route& route = routes[below(routes.size())]; kind < 5 && !route.guards.empty()) {
        const Row& guard = *route.guards[below(route.guards.size())];
        if (const Number rate = guard.coefficient(system_.job()); rate.sign() != 0) {
            Number job = (guard.bound() - guard.left(state.point.values)) / rate + unit * (below(3) - 1) / 16;
            if (job.sign() > 0 && job <= most) return job;
        }
    }
    return std::min(most, unit * (1 + below(kind == 7 ? 1 : grid)));
}

void Reached::wander(int lists, const Budget& budget) {
    const int machines = system_.machines();
    const std::array grids{machines, 4, 6, 12, 24, 60};
    const Number total_speed = std::accumulate(speeds_.begin(), speeds_.end(), Number());
    for (wandering_ = true; lists > 0; --lists) {
        const int grid = grids.at(below(grids.size()));
        int state = start(random_optimum());
        // Some lists open with equal small jobs, which fill the packing's machines in turn.
        int sand = below(3) == 0 ? below(1 + std::min(machines * grid, 16 * machines)) : 0;
        if (grid == machines && below(2) == 0) sand = machines * (machines - 1);
        for (int left = sand + 3 * machines; left > 0 && state >= 0; --left, --sand) {
            budget.check();
            const std::span<const Number> values = states_[state].point.values,
                                          spaces = values.subspan(system_.space(0), machines);
            const Number grain = values[system_.optimum()] / grid;
            auto space = std::ranges::find_if(spaces, [&](const Number& free) { return free >= grain; });
            if (sand <= 0 || space == spaces.end()) space = spaces.begin() + below(machines);
            if (space->sign() == 0) space = std::ranges::max_element(spaces);
            const int machine = static_cast<int>(space - spaces.begin());
            Number most = *space;
            if (system_.caps_total())
                most =
                    std::min(most, total_speed - std::accumulate(values.begin(), values.begin() + machines, Number()));
            if (most.sign() == 0) break;
            if (const auto end = next_state(states_[state], most, machine); !end || ratio_of(*end) > worst_ratio_)
                send(state, most, machine, 1);
            const Number job = sand > 0 ? std::min(most, grain) : random_job(states_[state], most, grid);
            state = send(state, job, machine, machines <= 4 ? few_orders : 1);
        }
    }
    wandering_ = false;
}

}  // namespace stretchproof::certifier
