#include "certify/system.hpp"

#include <fmt/core.h>

#include <numeric>

#include "stretchproof/error.hpp"

namespace stretchproof::certifier {

bool Route::is_guard(const Row& row) const {
    const auto is_in = [&](const std::vector<SharedRow>& rows) {
        return std::ranges::count(rows, &row, &SharedRow::get) > 0;
    };
    return is_in(guards) || std::ranges::any_of(missed, is_in, &Conjunction::negations);
}

RuleSystem::RuleSystem(const Rules& rules, RuleValues values, Number speed)
    : rules_(rules),
      model_(rules_of(rules.model)),
      values_(std::move(values)),
      speed_(std::move(speed)),
      total_speed_(std::accumulate(speeds().begin(), speeds().end(), Quantity())),
      tracks_largest_(rules.uses_largest()),
      routes_(rules.modes.size()) {
    for (auto& mode : values_.guards) {
        guards_.emplace_back();
        for (std::vector<Inequality>& guards : mode) {
            for (Inequality& guard : guards) {  // from the order L1, ..., x, largest into that of the columns
                guard.coefficients.resize(columns());
                const Quantity of_job = std::exchange(guard.coefficients[machines()], 0);
                guard.coefficients[largest()] = std::exchange(guard.coefficients[machines() + 1], 0);
                guard.coefficients[job()] = of_job;
            }
            guards_.back().push_back(conjunction(guards));
        }
    }
    std::size_t count = 0;
    for (int mode = 0; mode < std::ssize(routes_); ++mode) add_routes({mode, Rules::none, mode, {}, {}}, mode, count);

    constexpr std::size_t most_arrangements = 120;
    arrangements_ = {first_columns(machines())};
    for (int machine = 1; machine < machines(); ++machine) {
        const std::size_t known = arrangements_.size();
        for (int other = machine; as_previous(other) && arrangements_.size() + known <= most_arrangements; --other)
            for (std::size_t at = 0; at < known; ++at) {
                std::vector<int> order = arrangements_[at];
                std::swap(order[machine], order[other - 1]);
                arrangements_.push_back(std::move(order));
            }
    }

    std::vector<int> everything = first_columns(machines());
    everything.push_back(job());
    job_rows_ = {row(sum({}, {job()}, 0, true)), row(sum({job()}, {}, speeds().back())),
                 row(sum(everything, {}, total_speed_))};
    if (caps_total()) job_rows_.push_back(row({sum(everything, {}).coefficients, total_speed_, false}));
}

void RuleSystem::add_routes(Route route, int mode, std::size_t& count) {
    const auto keep = [&](Route complete) {
        if ((count += 1 + complete.missed.size()) > Rules::most_route_steps)
            throw TooLarge(
                fmt::format("the routes through the rules are past the limit of {} steps", Rules::most_route_steps));
        routes_[complete.from].push_back(std::move(complete));
    };
    for (std::size_t at = 0; at < guards_[mode].size(); ++at) {
        const Rules::Rule& rule = rules_.modes[mode].rules[at];
        Route taken = route;
        taken.guards.insert(taken.guards.end(), guards_[mode][at].rows.begin(), guards_[mode][at].rows.end());
        taken.machine = rule.machine;
        taken.to = rule.next == Rules::none ? mode : rule.next;
        if (rule.machine == Rules::none) {
            add_routes(std::move(taken), rule.next, count);
        } else {
            keep(std::move(taken));
        }
        if (rule.guards.empty()) return;
        route.missed.push_back(&guards_[mode][at]);
    }
    keep(std::move(route));
}

std::vector<int> RuleSystem::first_columns(int count) const {
    std::vector<int> columns(count);
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
}

bool RuleSystem::mentions_spaces(const Row& row) const {
    const auto spaces = std::span(row.general().coefficients).subspan(space(0), machines());
    return !std::ranges::all_of(spaces, &Quantity::is_zero);
}

std::vector<Move> RuleSystem::moves_into(int mode) const {
    std::vector<Move> moves;
    for (const std::vector<Route>& routes : routes_)
        for (const Route& route : routes) {
            if (route.machine == Rules::none || route.to != mode) continue;
            for (int place = route.machine;; --place) {
                moves.push_back({&route, place, false});
                if (tracks_largest_) moves.push_back({&route, place, true});
                if (!may_overtake(place)) break;
            }
        }
    return moves;
}

Conjunction RuleSystem::conjunction(const std::vector<Inequality>& rows) const {
    Conjunction result;
    for (const Inequality& general : rows) {
        result.rows.push_back(row(general));
        result.negations.push_back(row(general.negated()));
    }
    return result;
}

Inequality RuleSystem::sum(const std::vector<int>& added, const std::vector<int>& subtracted, const Quantity& optima,
                           bool strict) const {
    Inequality result{std::vector<Quantity>(columns()), 0, strict};
    for (const int column : added) result.coefficients[column] += 1;
    for (const int column : subtracted) result.coefficients[column] -= 1;
    if (knows_optimum()) {
        result.bound = optima;
    } else {
        result.coefficients[optimum()] -= optima;
    }
    return result;
}

std::vector<SharedRow> RuleSystem::state_rows(const Goal& goal) const {
    std::vector<SharedRow> rows;
    rows.reserve(3 * machines() + 3);
    for (int i = 0; i < machines(); ++i) rows.push_back(row(sum({i}, {}, goal.ratio * speeds()[i], goal.strict)));
    for (int i = 0; i < machines(); ++i) rows.push_back(row(sum({space(i)}, {}, speeds()[i])));
    rows.push_back(row(sum(first_columns(2 * machines()), {}, total_speed_)));
    rows.push_back(row(sum({largest()}, {}, speeds().back())));
    for (int i = 0; i < machines(); ++i)
        if (may_overtake(i)) rows.push_back(row(sum({i}, {i - 1})));
    if (!knows_optimum())
        rows.push_back(row({sum({}, {optimum()}).coefficients, -model_.least_optimum(), model_.scale_free}));
    return rows;
}

SharedRow RuleSystem::start_row() const {
    std::vector<int> used = first_columns(machines());
    used.push_back(largest());
    return row(sum(used, {}));
}

SharedRow RuleSystem::failure_row(int machine, const Goal& goal) const {
    return row(sum({machine, job()}, {}, goal.ratio * speeds()[machine], goal.strict).negated());
}

std::vector<SharedRow> RuleSystem::choice_rows(const Move& move) const {
    std::vector<SharedRow> rows;
    const int machine = move.route->machine;
    if (move.place < machine) rows.push_back(row(sum({move.place}, {machine, job()}, 0, true)));
    if (may_overtake(move.place)) rows.push_back(row(sum({machine, job()}, {move.place - 1})));
    if (move.is_largest) rows.push_back(row(sum({largest()}, {job()}, 0, true)));
    if (tracks_largest_ && !move.is_largest) rows.push_back(row(sum({job()}, {largest()})));
    return rows;
}

Inequality RuleSystem::before(const Inequality& after, const Move& move, int packed) const {
    Inequality result = after;
    std::vector<Quantity>& of = result.coefficients;
    const int machine = move.route->machine;
    std::rotate(of.begin() + move.place, of.begin() + move.place + 1, of.begin() + machine + 1);
    of[job()] = of[machine];
    if (move.is_largest) of[job()] += std::exchange(of[largest()], 0);
    if (packed != Rules::none) of[job()] -= of[space(packed)];
    return result;
}

/// The routes are in the order of the rules, so the first whose own guards hold is the one that is taken.
Move RuleSystem::move_at(int mode, const Point& point) const {
    const Route& route =
        *std::ranges::find_if(routes_[mode], [&](const Route& tried) { return all_hold(tried.guards, point); });
    const std::vector<Number>& values = point.values;
    Move move{&route, route.machine, tracks_largest_ && values[job()] > values[largest()]};
    while (may_overtake(move.place) && values[route.machine] + values[job()] > values[move.place - 1]) --move.place;
    return move;
}

}  // namespace stretchproof::certifier
