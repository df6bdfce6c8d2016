// States that real job lists reach. They are the certifier's evidence: a lemma may be guessed only if it has none of
// them inside, and one that is past the goal is a counterexample.
#pragma once

#include <deque>
#include <optional>
#include <random>
#include <span>
#include <unordered_set>
#include <vector>

#include "base/budget.hpp"
#include "certify/system.hpp"

namespace stretchproof::certifier {

/// Jobs, with a packing in which no machine takes longer than `optimum`.
struct PackedList {
    std::vector<Number> jobs;
    std::vector<int> packing;
    Number optimum;
};

class Reached {
  public:
    struct State {
        int mode;
        Point point;
        std::vector<int> owners;  // for each space, its machine in the packing
        int parent;               // -1 at the start
        Number job;               // the last one
        int packed;               // its machine in the packing
    };

    explicit Reached(const RuleSystem& system);

    int count() const { return static_cast<int>(states_.size()); }
    const State& operator[](int state) const { return states_[state]; }
    /// The states of a mode that have refuted a guess before. They are few, and refute most later ones too.
    std::span<const int> telling(int mode) const { return std::span(by_mode_[mode]).first(telling_[mode]); }
    /// A state of the mode in which all rows hold; it counts as telling from now on. -1 if there is none.
    int find(int mode, std::span<const SharedRow> rows);
    /// How many states find() has looked at so far.
    std::int64_t looked_at() const { return looked_at_; }

    /// Each of these adds states. send() returns -1 if no rule applies; it adds the state with its spaces in up to
    /// `orders` arrangements.
    int start(const Number& optimum);
    int send(int state, const Number& job, int space, std::size_t orders);
    void follow(const PackedList& list);
    /// Adds the states of some random lists. The sequence of lists is the same in every run.
    void wander(int lists, const Budget& budget);

    /// A list whose last job finds no rule.
    const std::optional<PackedList>& stuck() const { return stuck_; }
    /// The list with the largest ratio so far, which its last job reaches.
    PackedList worst() const { return list_to(worst_); }
    const Number& worst_ratio() const { return worst_ratio_; }
    bool refutes(const Goal& goal) const;
    /// The list without the jobs that it does not need to be as bad.
    PackedList shortened(PackedList list, const Budget& budget) const;
    /// The list with each job cut in two that leaves it as bad.
    PackedList halved(PackedList list, const Budget& budget) const;

  private:
    /// Ends the list at the first job that reaches the ratio or, if there is a stuck list, that finds no rule. False if
    /// there is no such job.
    bool cut_short(PackedList& list, const Number& ratio) const;
    State first_state(const Number& optimum) const;
    std::optional<State> next_state(const State& state, const Number& job, int space) const;
    Number ratio_of(const State& state) const;
    int keep(State state, std::size_t orders);
    PackedList list_to(int state) const;
    Number random_optimum();
    Number random_job(const State& state, const Number& most, int grid);
    int below(std::size_t end) { return static_cast<int>(random_() % end); }

    static constexpr std::size_t few_orders = 6;

    const RuleSystem& system_;
    std::vector<Number> speeds_;
    std::deque<State> states_;
    std::vector<std::vector<int>> by_mode_;  // the telling ones first
    std::vector<std::size_t> telling_;
    std::int64_t looked_at_ = 0;
    bool wandering_ = false;
    std::unordered_set<std::size_t> seen_;  // hashes; a collision costs no more than one random state
    std::optional<PackedList> stuck_;
    int worst_ = 0;
    Number worst_ratio_;
    std::mt19937 random_{1};
};

}  // namespace stretchproof::certifier
