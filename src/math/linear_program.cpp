#include "math/linear_program.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>

#include "math/float_simplex.hpp"
#include "math/sparse_system.hpp"

namespace stretchproof {
namespace {

/// Terlaky's criss-cross method. It starts from any basis, feasible or not, and its least-index rule makes it end. From
/// an optimal basis it takes no step: it only computes both solutions and sees that neither has a negative entry.
///
/// The variables are the columns and then one slack for each row.
class CrissCross {
  public:
    CrissCross(const LinearProgram& program, const Budget* budget)
        : objective_(program.objective), columns_(static_cast<int>(objective_.size())), budget_(budget) {
        for (const LinearProgram::Row& row : program.rows) {
            Equation<Number> merged{{}, row.bound};
            for (const LinearProgram::Term& term : row.terms) {
                if (term.column < 0 || term.column >= columns_) throw std::logic_error("a row names a missing column");
                merged.terms[term.column] += term.coefficient;
            }
            std::erase_if(merged.terms, [](const auto& term) { return term.second == 0; });
            rows_.push_back(std::move(merged));
        }
    }

    FloatProgram rounded() const {
        FloatProgram program;
        for (const Number& gain : objective_) program.objective.push_back(gain.to_double());
        for (const Equation<Number>& row : rows_) {
            program.rows.push_back({{}, row.value.to_double()});
            for (const auto& [column, value] : row.terms)
                program.rows.back().terms.emplace_back(column, value.to_double());
        }
        return program;
    }

    /// Nothing if the program is infeasible or unbounded.
    std::optional<LinearSolution> optimum(const Basis& start) {
        std::vector<Number> bounds;
        for (const Equation<Number>& row : rows_) bounds.push_back(row.value);
        std::vector<Number> gains = objective_;
        gains.resize(variables());
        for (basis_ = start;;) {
            const std::vector<Number> values = basic_values(bounds);
            if (values.size() != gains.size()) {  // only a proposed basis can be singular
                basis_ = {};
                continue;
            }
            const std::vector<Number> costs = reduced_costs(gains);
            int wrong = 0;
            while (wrong < variables() && values[wrong].sign() >= 0 && costs[wrong].sign() >= 0) ++wrong;
            if (wrong == variables()) return solution(values, costs);
            const int partner = values[wrong].sign() < 0 ? entering_for(wrong) : leaving_for(wrong);
            if (partner == variables()) return std::nullopt;
            toggle(wrong);
            toggle(partner);
        }
    }

  private:
    int variables() const { return columns_ + static_cast<int>(rows_.size()); }

    /// The matrix of the basis, or its transpose, with zero on the right.
    std::vector<Equation<Number>> square(bool transposed) const {
        std::vector<int> place(columns_, -1);
        for (std::size_t k = 0; k < basis_.columns.size(); ++k) place[basis_.columns[k]] = static_cast<int>(k);
        std::vector<Equation<Number>> equations(basis_.rows.size());
        for (int k = 0; k < std::ssize(basis_.rows); ++k)
            for (const auto& [column, value] : rows_[basis_.rows[k]].terms)
                if (const int at = place[column]; at >= 0)
                    equations[transposed ? at : k].terms.emplace(transposed ? k : at, value);
        return equations;
    }

    /// All variables, when the rows have these bounds and the variables outside the basis are zero. Empty if the basis
    /// is singular.
    std::vector<Number> basic_values(const std::vector<Number>& bounds) const {
        if (basis_.rows.size() != basis_.columns.size()) return {};
        std::vector<Equation<Number>> equations = square(false);
        for (std::size_t k = 0; k < equations.size(); ++k) equations[k].value = bounds[basis_.rows[k]];
        const std::optional<std::vector<Number>> solved = solve_equations(std::move(equations), budget_);
        if (!solved) return {};
        std::vector<Number> values(columns_);
        for (std::size_t k = 0; k < solved->size(); ++k) values[basis_.columns[k]] = (*solved)[k];
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (budget_ != nullptr) budget_->check();
            Number slack = bounds[i];
            for (const auto& [column, value] : rows_[i].terms) slack -= value * values[column];
            values.push_back(std::move(slack));
        }
        return values;
    }

    /// By how much gains·variables falls when a variable outside the basis rises by one.
    std::vector<Number> reduced_costs(std::vector<Number> gains) const {
        const auto substitute = [&](int row, const Number& weight) {  // adds weight times (slack + terms - bound)
            gains[columns_ + row] += weight;
            for (const auto& [column, value] : rows_[row].terms) gains[column] += weight * value;
        };
        for (int row = 0; row < std::ssize(rows_); ++row)
            if (gains[columns_ + row] != 0) substitute(row, -gains[columns_ + row]);
        std::vector<Equation<Number>> equations = square(true);
        for (std::size_t k = 0; k < equations.size(); ++k) equations[k].value = gains[basis_.columns[k]];
        const std::optional<std::vector<Number>> prices = solve_equations(std::move(equations), budget_);
        if (!prices) throw std::logic_error("the basis is singular");
        for (std::size_t k = 0; k < prices->size(); ++k) substitute(basis_.rows[k], -(*prices)[k]);
        for (Number& gain : gains) gain = -gain;
        return gains;
    }

    /// The first variable whose rise lifts this negative one.
    int entering_for(int leaving) const {
        std::vector<Number> gains(variables());
        gains[leaving] = 1;
        const std::vector<Number> costs = reduced_costs(std::move(gains));
        return static_cast<int>(std::ranges::find(costs, -1, &Number::sign) - costs.begin());
    }

    /// The first variable that falls when this profitable one rises.
    int leaving_for(int entering) const {
        std::vector<Number> change(rows_.size());
        if (entering >= columns_) change[entering - columns_] = -1;
        for (std::size_t i = 0; i < rows_.size(); ++i)
            if (const auto term = rows_[i].terms.find(entering); term != rows_[i].terms.end())
                change[i] = -term->second;
        const std::vector<Number> rates = basic_values(change);
        return static_cast<int>(std::ranges::find(rates, -1, &Number::sign) - rates.begin());
    }

    void toggle(int variable) {
        std::vector<int>& list = variable < columns_ ? basis_.columns : basis_.rows;
        const int index = variable < columns_ ? variable : variable - columns_;
        if (std::erase(list, index) == 0) list.insert(std::ranges::lower_bound(list, index), index);
    }

    LinearSolution solution(const std::vector<Number>& values, const std::vector<Number>& costs) const {
        LinearSolution result;
        result.primal.assign(values.begin(), values.begin() + columns_);
        result.dual.assign(costs.begin() + columns_, costs.end());
        result.basis = basis_;
        for (int j = 0; j < columns_; ++j) result.value += objective_[j] * values[j];
        return result;
    }

    std::vector<Number> objective_;
    int columns_;
    std::vector<Equation<Number>> rows_;
    const Budget* budget_;
    Basis basis_;
};

/// Lets every row exceed its bound by a last variable, and minimises that. This program always has an optimum, which is
/// below zero exactly if `program` is infeasible; its dual solution is then the proof.
LinearProgram least_violation(LinearProgram program) {
    const int excess = static_cast<int>(program.objective.size());
    program.objective.assign(excess, 0);
    program.objective.emplace_back(-1);
    for (LinearProgram::Row& row : program.rows) row.terms.push_back({excess, -1});
    return program;
}

/// `propose` gives a FloatSolution for a CrissCross and a starting basis.
template <class Propose>
LinearSolution solve_with_proposals(const LinearProgram& program, const Budget* budget, const Basis& start,
                                    const Propose& propose) {
    CrissCross exact(program, budget);
    const FloatSolution proposal = propose(exact, start);
    if (proposal.optimal)
        if (std::optional<LinearSolution> optimum = exact.optimum(proposal.basis)) return std::move(*optimum);

    CrissCross relaxed(least_violation(program), budget);
    std::optional<LinearSolution> nearest = relaxed.optimum(propose(relaxed, {}).basis);
    if (!nearest) throw std::logic_error("the least violation has no optimum");
    if (nearest->value.sign() < 0) return {LinearSolution::Status::infeasible, {}, {}, std::move(nearest->dual), {}};
    if (std::optional<LinearSolution> optimum = exact.optimum(proposal.basis)) return std::move(*optimum);
    nearest->primal.pop_back();
    return {LinearSolution::Status::unbounded, {}, std::move(nearest->primal), {}, {}};
}

}  // namespace

LinearSolution solve(const LinearProgram& program, const Budget* budget, const Basis& start) {
    return solve_with_proposals(program, budget, start, [&](const CrissCross& exact, const Basis& basis) {
        return solve_in_floats(exact.rounded(), budget, basis);
    });
}

LinearSolution solve_by_exact_pivots(const LinearProgram& program) {
    return solve_with_proposals(program, nullptr, {}, [](const CrissCross&, const Basis&) { return FloatSolution(); });
}

}  // namespace stretchproof
