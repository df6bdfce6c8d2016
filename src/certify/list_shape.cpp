#include "certify/list_shape.hpp"

#include <stdexcept>

#include "math/linear_program.hpp"
#include "math/sparse_system.hpp"

namespace stretchproof::certifier {
namespace {

/// A sum of jobs, by their numbers.
struct JobSum {
    std::vector<int> jobs;

    JobSum& operator+=(const JobSum& other) {
        jobs.insert(jobs.end(), other.jobs.begin(), other.jobs.end());
        return *this;
    }
};

Quantity inner_product(const std::vector<Quantity>& coefficients, const std::vector<Quantity>& values) {
    Quantity sum;
    for (std::size_t at = 0; at < std::min(coefficients.size(), values.size()); ++at)
        sum += coefficients[at] * values[at];
    return sum;
}

void require_solution(const std::vector<Inequality>& rows, const std::vector<Quantity>& values, bool closure,
                      NarrowingInterval& interval) {
    for (const Quantity& value : values) interval.require_positive(value, true);
    for (const Inequality& row : rows)
        interval.require_positive(row.bound - inner_product(row.coefficients, values), closure || !row.strict);
}

}  // namespace

ListShape::ListShape(const RuleSystem& system, PackedList list, const Budget& budget)
    : system_(system), list_(std::move(list)), budget_(budget) {
    const int count = static_cast<int>(list_.jobs.size()), unit = count;
    const Inequality empty{Values(count + 1), 0, false};
    std::vector<JobSum> sums(system.columns());
    // Divided by the optimum, a row has a constant in its place, and 1/optimum is the last unknown.
    const auto add = [&](const SharedRow& about_state) {
        const Inequality& general = about_state->general();
        Inequality& row = rows_.emplace_back(empty);
        for (int column = 0; column < system.columns(); ++column)
            for (const int job : sums[column].jobs) row.coefficients[job] += general.coefficients[column];
        row.bound = system.knows_optimum() ? general.bound : -general.coefficients[system.optimum()];
        if (!system.knows_optimum()) row.coefficients[unit] = -general.bound;
        row.strict = general.strict;
    };
    Point point(std::vector<Number>(system.columns()));
    for (int job = 0, mode = 0; job < count; ++job) {
        point.values[system.job()] = list_.jobs[job];
        point.approximate();
        sums[system.job()] = {{job}};
        const Move move = system.move_at(mode, point);
        for (const SharedRow& row : move.route->guards) add(row);
        for (const Conjunction* rule : move.route->missed) add(rule->first_negation_at(point));
        for (const SharedRow& row : std::span(system.job_rows()).first(job + 1 < count ? 1 : system.job_rows().size()))
            add(row);
        if (move.route->machine == Rules::none) break;
        for (const SharedRow& row : job + 1 < count ? system.choice_rows(move) : std::vector<SharedRow>()) add(row);
        point.values = system.after(std::move(point.values), move);
        sums = system.after(std::move(sums), move);
        mode = move.route->to;
        if (job + 1 < count) continue;
        ratio_ = empty.coefficients;
        for (const int placed : sums[move.place].jobs) ratio_[placed] = 1 / system.speeds()[move.place];
    }
    for (int machine = 0; machine < system.machines(); ++machine) {
        Inequality& fits = rows_.emplace_back(Inequality{empty.coefficients, system.speeds()[machine], false});
        for (int job = 0; job < count; ++job) fits.coefficients[job] = list_.packing[job] == machine ? 1 : 0;
    }
    rows_.emplace_back(Inequality{empty.coefficients, 0, true}).coefficients[unit] = -1;
    if (system.caps_total()) rows_.emplace_back(Inequality{empty.coefficients, 1, false}).coefficients[unit] = 1;
}

/// Of the closure of the rows, which must have one. It is found at the search's speed, and returned for every speed.
ListShape::Values ListShape::best_vertex(const std::vector<Inequality>& rows, const Values& objective) const {
    const Number& speed = system_.speed();
    LinearProgram program;
    for (const Quantity& gain : objective) program.objective.push_back(gain.at(speed));
    for (const Inequality& row : rows) {
        LinearProgram::Row& added = program.rows.emplace_back(LinearProgram::Row{{}, row.bound.at(speed)});
        for (int column = 0; column < std::ssize(row.coefficients); ++column)
            if (!row.coefficients[column].is_zero())
                added.terms.push_back({column, row.coefficients[column].at(speed)});
    }
    const LinearSolution solved = solve(program, &budget_);
    if (solved.status != LinearSolution::Status::optimal) throw std::logic_error("a job list's shape has no optimum");
    const std::vector<int>& columns = solved.basis.columns;
    std::vector<Equation<Quantity>> equations;
    for (const int tight : solved.basis.rows) {
        Equation<Quantity>& equation = equations.emplace_back(Equation<Quantity>{{}, rows[tight].bound});
        for (int at = 0; at < std::ssize(columns); ++at)
            if (const Quantity& term = rows[tight].coefficients[columns[at]]; !term.is_zero())
                equation.terms.emplace(at, term);
    }
    const std::optional<Values> basic = solve_equations(std::move(equations), &budget_);
    if (!basic) throw std::logic_error("an optimal basis is singular");
    Values values(objective.size());
    for (std::size_t at = 0; at < columns.size(); ++at) values[columns[at]] = (*basic)[at];
    return values;
}

/// A solution whose strict rows hold by the widest margin, if there is one. The closure must have a solution.
std::optional<ListShape::Values> ListShape::inside(std::vector<Inequality> rows) const {
    for (Inequality& row : rows) row.coefficients.emplace_back(row.strict ? 1 : 0);
    Values objective(rows.front().coefficients.size());
    objective.back() = 1;
    Values values = best_vertex(rows, objective);
    if (values.back().at(system_.speed()).sign() == 0) return std::nullopt;
    values.pop_back();
    return values;
}

std::vector<Inequality> ListShape::rows_with(const Goal& goal) const {
    std::vector<Inequality> rows = rows_;
    if (!ratio_.empty()) rows.push_back(Inequality{ratio_, goal.ratio, goal.strict}.negated());
    return rows;
}

PackedList ListShape::list_of(const Values& values) const {
    PackedList list{{}, list_.packing, system_.knows_optimum() ? 1 : 1 / values.back().at(system_.speed())};
    for (const Quantity& job : std::span(values).first(values.size() - 1))
        list.jobs.push_back(job.at(system_.speed()) * list.optimum);
    return list;
}

/// Between a vertex of the closure and a solution, every point but the vertex is a solution.
Quantity ListShape::supremum(NarrowingInterval& interval) const {
    const Values vertex = best_vertex(rows_, ratio_);
    require_solution(rows_, vertex, true, interval);
    if (!interval.speeds().is_point()) require_solution(rows_, inside(rows_).value_or(Values()), false, interval);
    return inner_product(ratio_, vertex);
}

PackedList ListShape::nearly_worst(const Rational& gap) const {
    const Quantity most = inner_product(ratio_, best_vertex(rows_, ratio_));
    std::optional<Values> values = inside(rows_with({most, true}));
    if (!values) values = inside(rows_with({most - Number(gap), true}));
    return values ? list_of(*values) : list_;
}

PackedList ListShape::limit() const {
    Values vertex = best_vertex(rows_, ratio_);
    if (vertex.back().at(system_.speed()).sign() == 0) vertex.back() = 1;
    const PackedList all = list_of(vertex);
    PackedList list{{}, {}, all.optimum};
    for (std::size_t job = 0; job < all.jobs.size(); ++job) {
        if (all.jobs[job].sign() == 0) continue;
        list.jobs.push_back(all.jobs[job]);
        list.packing.push_back(all.packing[job]);
    }
    return list;
}

Number ListShape::ratio_of(const PackedList& list) const {
    return inner_product(ratio_, {list.jobs.begin(), list.jobs.end()}).at(system_.speed()) / list.optimum;
}

PackedList ListShape::failing(const Goal& goal, NarrowingInterval& interval) const {
    const std::vector<Inequality> rows = rows_with(goal);
    const std::optional<Values> values = inside(rows);
    if (!values) throw std::logic_error("a failing job list is not of its own shape");
    require_solution(rows, *values, false, interval);
    return list_of(*values);
}

}  // namespace stretchproof::certifier
