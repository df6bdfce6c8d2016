#include "certify/proof_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "math/sparse_system.hpp"

namespace stretchproof::certifier {
namespace {

Inequality weighted_sum(const Contradiction& found, const std::vector<Quantity>& weights) {
    Inequality sum;
    for (std::size_t at = 0; at < weights.size(); ++at)
        if (!weights[at].is_zero()) sum.add(found.rows[at]->general(), weights[at]);
    return sum;
}

/// The weights that cancel the same columns at every speed, as polynomials.
std::vector<Quantity> general_weights(const Contradiction& found, const Number& speed) {
    std::vector<Equation<Quantity>> equations;
    for (const int column : found.cancelled) {
        Equation<Quantity>& equation = equations.emplace_back();
        equation.value = -found.rows[0]->general().coefficients[column];
        for (int at = 1; at < std::ssize(found.rows); ++at)
            if (const Quantity& term = found.rows[at]->general().coefficients[column]; !term.is_zero())
                equation.terms.emplace(at - 1, term);
    }
    std::optional<std::vector<Quantity>> weights = solve_equations(std::move(equations), nullptr);
    if (!weights) throw std::logic_error("the multipliers of a case are not determined");
    weights->insert(weights->begin(), 1);
    for (std::size_t at = 0; at < weights->size(); ++at) {
        const Polynomial below = (*weights)[at].function().denominator();
        const Quantity factor(RationalFunction(below * below.at(speed).sign()));
        for (Quantity& weight : *weights) weight = weight * factor;
    }
    return std::move(*weights);
}

class ProofWriter {
  public:
    ProofWriter(const RuleSystem& system, const Induction& induction, NarrowingInterval& interval, const Budget& budget)
        : system_(system), induction_(induction), interval_(interval), budget_(budget) {}

    std::optional<Json> write() {
        Json::Array lemmas;
        for (const int number : induction_.needed) {
            const Lemma& lemma = induction_.lemmas[number];
            if (number != 0) lemmas.push_back(lemma_text(lemma));
            for (const Case& current : lemma.cases) {
                rows_ = current.rows;
                write(current.argument.value_or(Argument()));
            }
        }
        if (too_long_) return std::nullopt;
        return Json::object({{"lemmas", std::move(lemmas)}, {"proof", std::move(steps_)}});
    }

  private:
    std::string text_of(const Quantity& value) {
        if (!value.varies()) return value.str();
        const RationalFunction function = value.function();
        for (const Polynomial* part : {&function.numerator(), &function.denominator()})
            too_long_ = too_long_ || part->degree() > RationalFunction::most_degree ||
                        part->bits() > RationalFunction::most_bits / 4;
        interval_.require_finite(value);
        return value.str();
    }

    std::string name_of(int column) const {
        if (column < system_.space(0)) return fmt::format("L{}", column + 1);
        if (column < system_.largest()) return fmt::format("F{}", column - system_.space(0) + 1);
        return column == system_.largest() ? "largest" : "T";
    }

    Json lemma_text(const Lemma& lemma) {
        Json::Array rows;
        for (const Inequality& row : lemma.rows) {
            Json left = Json::object();
            for (int column = 0; column < system_.job(); ++column)
                if (!row.coefficients[column].is_zero()) left[name_of(column)] = text_of(row.coefficients[column]);
            rows.emplace_back(Json::Array{std::move(left), row.strict ? "<" : "<=", text_of(row.bound)});
        }
        return Json::object({{"mode", lemma.mode}, {"rows", std::move(rows)}});
    }

    Json step_of(const Argument& argument) {
        switch (argument.kind) {
            case Argument::Kind::contradiction:
                return multipliers(argument.contradiction);
            case Argument::Kind::missed_rule:
                return Json::object({{"missed", argument.number}});
            case Argument::Kind::pack:
                return "pack";
            case Argument::Kind::lemma:
                break;
        }
        const std::vector<int>& needed = induction_.needed;
        Json step = Json::object({{"lemma", std::ranges::find(needed, argument.number) - needed.begin() - 1}});
        Json::Array spaces;
        for (const int machine : system_.arrangements()[argument.arrangement]) spaces.emplace_back(machine + 1);
        if (argument.arrangement != 0) step["spaces"] = std::move(spaces);
        return step;
    }

    void write(const Argument& argument) {
        budget_.check();
        steps_.push_back(step_of(argument));
        for (const Argument& branch : argument.branches) {
            rows_.insert(rows_.end(), branch.added.begin(), branch.added.end());
            write(branch);
            rows_.resize(rows_.size() - branch.added.size());
        }
    }

    Json multipliers(const Contradiction& found) {
        std::vector<Quantity> weights(found.weights.begin(), found.weights.end());
        Inequality sum = weighted_sum(found, weights);
        if (std::ranges::any_of(found.cancelled, [&](int column) { return sum.coefficients[column].varies(); })) {
            weights = general_weights(found, system_.speed());
            sum = weighted_sum(found, weights);
        }
        for (const Quantity& coefficient : sum.coefficients) interval_.require_positive(coefficient, true);
        // If the bound can be 0, one strict row must keep a positive weight. A constant weight is the safest.
        const Quantity* strict = nullptr;
        Json::Array step;
        for (std::size_t at = 0; at < weights.size(); ++at) {
            interval_.require_positive(weights[at], true);
            if (found.weights[at].sign() == 0) continue;  // then it is 0 on all that is left of the reach
            if (found.rows[at]->strict() && (strict == nullptr || strict->varies())) strict = &weights[at];
            const auto row = std::ranges::find(rows_, found.rows[at]) - rows_.begin();
            step.emplace_back(Json::Array{row, text_of(weights[at])});
        }
        if (strict != nullptr && sum.bound.at(system_.speed()).sign() < 0 && strict->varies()) strict = nullptr;
        interval_.require_positive(-sum.bound, strict != nullptr);
        if (strict != nullptr) interval_.require_positive(*strict, false);
        return step;
    }

    const RuleSystem& system_;
    const Induction& induction_;
    NarrowingInterval& interval_;
    const Budget& budget_;
    std::vector<SharedRow> rows_;
    Json::Array steps_;
    bool too_long_ = false;
};

}  // namespace

std::optional<Json> proof_text(const RuleSystem& system, const Induction& induction, NarrowingInterval& interval,
                               const Budget& budget) {
    return ProofWriter(system, induction, interval, budget).write();
}

}  // namespace stretchproof::certifier
