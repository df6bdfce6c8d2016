#include "certify/guess.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace stretchproof::certifier {
namespace {

/// A row about the state alone, which follows from the given rows.
struct Candidate {
    SharedRow row;
    SharedRow upper, lower;               // if set, `row` is their sum without the job, at the search's speed only
    int merit = 0;                        // those of the least merit are dropped first
    std::size_t tested = 0;               // of the telling states
    std::vector<std::size_t> excluded{};  // among those
};

Inequality without_job(const Inequality& upper, const Inequality& lower, int job) {
    Inequality sum;
    sum.add(upper, -lower.coefficients[job]);
    sum.add(lower, upper.coefficients[job]);
    return sum;
}

/// Eliminates the job, as Fourier and Motzkin do. A sum has the lesser merit of its two rows.
std::vector<Candidate> projection(const RuleSystem& system, const std::vector<Candidate>& rows) {
    std::vector<Candidate> result;
    for (const Candidate& upper : rows) {
        const int sign = upper.row->coefficient(system.job()).sign();
        if (sign == 0) result.push_back(upper);
        for (const Candidate& lower : rows)
            if (sign > 0 && lower.row->coefficient(system.job()).sign() < 0)
                result.push_back({system.row(without_job(upper.row->frozen(), lower.row->frozen(), system.job())),
                                  upper.row, lower.row, std::min(upper.merit, lower.merit)});
    }
    return result;
}

/// A size that solves the rows in this state; there must be one. An end of the interval is taken if it is allowed.
Number job_for(const RuleSystem& system, std::span<const SharedRow> rows, Point point) {
    Number least;
    std::optional<Number> most;
    for (const SharedRow& row : rows) {
        const Number rate = row->coefficient(system.job());
        if (rate.sign() == 0) continue;
        const Number end = (row->bound() - row->left(point.values)) / rate;
        if (rate.sign() < 0) least = std::max(least, end);
        if (rate.sign() > 0) most = std::min(most.value_or(end), end);
    }
    const Number top = most.value_or(least);
    for (const Number& end : {top, least}) {
        point.values[system.job()] = end;
        point.approximate();
        if (all_hold(rows, point)) return end;
    }
    return rational_between(top - (top - least) / 8, top);
}

/// A weaker row whose numbers are multiples of 1/grid times its largest coefficient. Rounding the coefficients down is
/// sound because no unknown is negative.
Inequality rounded(const RuleSystem& system, const Row& row, int grid) {
    Number unit;
    for (const Row::Term& term : row.terms())
        if (term.column != system.optimum()) unit = std::max({unit, term.value, -term.value});
    unit = (unit.sign() == 0 ? 1 : unit) / grid;
    const Number bound = (row.bound() / unit).ceil();
    Inequality result{std::vector<Quantity>(system.columns()), bound, row.strict() || bound * unit > row.bound()};
    for (const Row::Term& term : row.terms()) result.coefficients[term.column] = Number((term.value / unit).floor());
    return result;
}

/// The row for every speed, divided by the size of a coefficient so that its numbers stay small.
Inequality finished(const RuleSystem& system, const Candidate& candidate) {
    Inequality row = candidate.upper ? without_job(candidate.upper->general(), candidate.lower->general(), system.job())
                                     : candidate.row->general();
    row.coefficients[system.job()] = 0;
    Quantity unit;
    for (const Row::Term& term : candidate.row->terms())
        if (unit.is_zero() || unit.varies()) unit = row.coefficients[term.column] * term.value.sign();
    Inequality scaled;
    scaled.add(row, unit.is_zero() ? 1 : 1 / unit);
    return scaled;
}

std::vector<SharedRow> rows_of(const std::vector<const Candidate*>& candidates) {
    std::vector<SharedRow> rows;
    rows.reserve(candidates.size());
    for (const Candidate* candidate : candidates) rows.push_back(candidate->row);
    return rows;
}

/// Rows that exclude all the states. Each row that the others can do without is dropped, the least useful first.
std::vector<const Candidate*> fewest_rows(const RuleSystem& system, const Reached& reached, std::span<const int> states,
                                          std::vector<Candidate>& candidates) {
    std::vector<int> excluders(states.size());
    std::vector<const Candidate*> order, kept;
    for (Candidate& candidate : candidates) {
        for (; candidate.tested < states.size(); ++candidate.tested)
            if (!candidate.row->holds(reached[states[candidate.tested]].point))
                candidate.excluded.push_back(candidate.tested);
        for (const std::size_t state : candidate.excluded) ++excluders[state];
        order.push_back(&candidate);
    }
    std::ranges::stable_sort(order, {}, [&](const Candidate* candidate) {
        return std::tuple(candidate->merit, !system.mentions_spaces(*candidate->row), candidate->excluded.size());
    });
    for (const Candidate* candidate : order) {
        if (std::ranges::any_of(candidate->excluded, [&](std::size_t state) { return excluders[state] == 1; })) {
            kept.push_back(candidate);
        } else {
            for (const std::size_t state : candidate->excluded) --excluders[state];
        }
    }
    return kept;
}

}  // namespace

std::variant<std::vector<Inequality>, Step> guess_lemma(const RuleSystem& system, Reached& reached, const Route& route,
                                                        std::span<const SharedRow> rows, bool rounding) {
    std::vector<Candidate> given;
    for (const SharedRow& row : rows) {
        given.push_back({row, nullptr, nullptr, 1});
        // A rule that stays in its mode may place a whole heap of small jobs. For the heap, the row holds only with the
        // job counted like the load that it joins. That weaker row is the better one: it covers any number of steps.
        if (route.machine == Rules::none || route.to != route.from || !route.is_guard(*row)) continue;
        if (row->coefficient(system.job()) <= std::max<Number>(0, row->coefficient(route.machine))) continue;
        Inequality for_heap = row->general();
        for_heap.coefficients[system.job()] = for_heap.coefficients[route.machine];
        for_heap.strict = true;
        given.back().merit = 0;
        given.push_back({system.row(std::move(for_heap)), nullptr, nullptr, 1});
    }
    std::vector<Candidate> candidates = projection(system, given);
    // No reached state violates a row with no positive coefficient and a positive bound.
    std::erase_if(candidates, [](const Candidate& candidate) {
        const auto is_negative = [](const Row::Term& term) { return term.value.sign() < 0; };
        return candidate.row->bound().sign() > 0 && std::ranges::all_of(candidate.row->terms(), is_negative);
    });

    std::vector<const Candidate*> chosen;
    chosen.reserve(candidates.size());
    for (const Candidate& candidate : candidates) chosen.push_back(&candidate);
    if (const int state = reached.find(route.from, rows_of(chosen)); state >= 0)
        return Step{state, job_for(system, rows, reached[state].point)};
    constexpr std::array grids{720, 60, 12, 2};
    for (std::size_t at = 0, exact = candidates.size(); rounding && at < exact; ++at)
        for (int merit = 2; const int grid : grids)
            candidates.push_back({system.row(rounded(system, *candidates[at].row, grid)), nullptr, nullptr, merit++});
    do {
        chosen = fewest_rows(system, reached, reached.telling(route.from), candidates);
    } while (reached.find(route.from, rows_of(chosen)) >= 0);
    std::vector<Inequality> lemma;
    lemma.reserve(chosen.size());
    for (const Candidate* candidate : chosen) lemma.push_back(finished(system, *candidate));
    return lemma;
}

}  // namespace stretchproof::certifier
