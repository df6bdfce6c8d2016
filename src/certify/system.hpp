// A rule file as a system of linear inequalities: the states that it can be in, and the moves between them.
//
// A state is a mode and a point. The point has the loads, the space that one fixed optimal packing still has on each
// machine, the largest job so far, and the optimum. docs/formats/cases.md gives the order of all rows and moves, which
// the checker follows with code of its own.
#pragma once

#include <algorithm>
#include <vector>

#include "certify/rows.hpp"
#include "formats/rule_values.hpp"
#include "problem/model.hpp"

namespace stretchproof::certifier {

/// Rows that all hold, with the negation of each.
struct Conjunction {
    std::vector<SharedRow> rows, negations;

    /// The negation of the first row that is false at the point. One must be.
    const SharedRow& first_negation_at(const Point& point) const {
        return *std::ranges::find_if(negations, [&](const SharedRow& row) { return row->holds(point); });
    }
};

/// One way for a job through the rules, from the mode that it arrives in to a machine, or to no rule.
struct Route {
    int from = 0, machine = Rules::none, to = 0;
    std::vector<SharedRow> guards;           // of the rules that it takes
    std::vector<const Conjunction*> missed;  // the rules that it goes past

    /// Whether the row is one of `guards`, or the negation of a guard in `missed`.
    bool is_guard(const Row& row) const;
};

/// A route, with the two choices that make the next state a linear function of the last one and the job.
struct Move {
    const Route* route = nullptr;
    int place = 0;  // the machine's number once the loads are sorted again
    bool is_largest = false;
};

/// The ratio to prove. If `strict`, even reaching it is a failure.
struct Goal {
    Quantity ratio;
    bool strict = false;
};

class RuleSystem {
  public:
    /// `speed` is where the search runs. Throws TooLarge if there are too many routes.
    RuleSystem(const Rules& rules, RuleValues values, Number speed);
    RuleSystem(const RuleSystem&) = delete;
    RuleSystem& operator=(const RuleSystem&) = delete;

    // The columns of a point. The loads come first, by machine.
    int machines() const { return rules_.machines; }
    int space(int machine) const { return machines() + machine; }
    int largest() const { return 2 * machines(); }
    int optimum() const { return largest() + 1; }
    int job() const { return largest() + 2; }
    int columns() const { return largest() + 3; }
    bool mentions_spaces(const Row& row) const;

    const Rules& rules() const { return rules_; }
    const Number& speed() const { return speed_; }
    const std::vector<Quantity>& speeds() const { return values_.speeds; }
    /// Whether the optimum is 1, and so no unknown.
    bool knows_optimum() const { return model_.optimum_is_one(); }
    /// Whether the jobs add up to at most the total speed, whatever their optimum.
    bool caps_total() const { return model_.optimum_may_pass_one; }
    /// The orders in which the spaces can be listed without changing a speed; the first changes nothing. If there are
    /// very many, these are only some.
    const std::vector<std::vector<int>>& arrangements() const { return arrangements_; }
    /// By mode, in the order in which the rules are tried.
    const std::vector<std::vector<Route>>& routes() const { return routes_; }
    std::vector<Move> moves_into(int mode) const;

    SharedRow row(Inequality general) const { return std::make_shared<const Row>(std::move(general), speed_); }
    Conjunction conjunction(const std::vector<Inequality>& rows) const;
    /// The sum of `added` less that of `subtracted`, compared with `optima` times the optimum.
    Inequality sum(const std::vector<int>& added, const std::vector<int>& subtracted, const Quantity& optima = 0,
                   bool strict = false) const;

    /// What holds in every state before the first failure.
    std::vector<SharedRow> state_rows(const Goal& goal) const;
    /// What holds for every job.
    const std::vector<SharedRow>& job_rows() const { return job_rows_; }
    SharedRow start_row() const;
    /// The job takes the machine past the goal.
    SharedRow failure_row(int machine, const Goal& goal) const;
    /// The conditions for the move's two choices.
    std::vector<SharedRow> choice_rows(const Move& move) const;
    /// A row about the state after the move, as a row about the state before it and the job. The job takes space on the
    /// machine `packed`, unless that is Rules::none.
    Inequality before(const Inequality& after, const Move& move, int packed) const;

    /// The move that the rules make with the job at this point.
    Move move_at(int mode, const Point& point) const;
    /// The point after the move, with no job. `Value` is a number, or anything else that adds up.
    template <class Value>
    std::vector<Value> after(std::vector<Value> point, const Move& move) const {
        const int machine = move.route->machine;
        point[machine] += point[job()];
        std::rotate(point.begin() + move.place, point.begin() + machine, point.begin() + machine + 1);
        if (move.is_largest) point[largest()] = point[job()];
        point[job()] = Value();
        return point;
    }

  private:
    void add_routes(Route route, int mode, std::size_t& count);
    bool as_previous(int machine) const { return machine > 0 && speeds()[machine] == speeds()[machine - 1]; }
    bool may_overtake(int machine) const { return rules_.sorted && as_previous(machine); }
    std::vector<int> first_columns(int count) const;

    const Rules& rules_;
    ModelRules model_;
    RuleValues values_;
    Number speed_;
    Quantity total_speed_;
    bool tracks_largest_;
    std::vector<std::vector<Conjunction>> guards_;  // by mode and rule
    std::vector<std::vector<Route>> routes_;
    std::vector<std::vector<int>> arrangements_;
    std::vector<SharedRow> job_rows_;
};

}  // namespace stretchproof::certifier
