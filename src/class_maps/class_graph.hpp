// Every equivalence class of a setting (Definition 6 of Megow and Wiese), and the moves between them.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/budget.hpp"
#include "formats/class_map.hpp"

namespace stretchproof {

/// A *table* counts the relevant jobs by machine and age, up to a permutation of equal machines, which changes neither
/// a makespan nor an optimum. Table 0 is empty. A table with a job of age 0 is a *schedule class*; the others are
/// what is left of a class when a new largest job arrives. A *configuration* is a table and the age of the new job.
class ClassGraph {
  public:
    using Index = std::uint32_t;
    static constexpr Index none = UINT32_MAX;
    static constexpr Index most_tables = 10'000'000;

    /// Throws TooLarge, with the count, before any long work.
    ClassGraph(const ClassSetting& setting, const Budget& budget);

    Index tables() const { return static_cast<Index>(aged_.size()); }
    /// One past the largest index of a configuration. Not every index is in use.
    Index configuration_slots() const { return tables() * ages_; }
    bool is_configuration(Index slot) const { return next_[std::size_t{slot} * machines_] != none; }
    bool is_schedule_class(Index table) const;

    /// The adversary's moves from a class: a job of each age, then a new largest job that is 1, 2, ... steps larger.
    /// The last leaves no old job relevant, and so stands for all that are larger still.
    int moves() const { return 2 * ages_; }
    /// The configuration after a move, or `none` if that size is used up.
    Index configuration(Index table, int move) const {
        if (move < ages_) return is_configuration(table * ages_ + move) ? table * ages_ + move : none;
        for (int step = ages_; step <= move; ++step) table = aged_[table];
        return table * ages_;
    }
    /// By machine, the class after the placement; `none` for a machine that is just like the one before it.
    std::span<const Index> successors(Index configuration) const {
        return std::span(next_).subspan(std::size_t{configuration} * machines_, machines_);
    }

    /// The place of a class's ratio, makespan over optimum, among all the different ratios in ascending order.
    Index grade(Index table) const { return grades_[table]; }
    const Rational& ratio(Index grade) const { return ratios_[grade]; }
    /// The ratio of a class if every machine also held the load `extra`. The largest job has size 1.
    Rational ratio_with(Index table, const Rational& extra) const;
    ClassMap::Configuration spell_out(Index configuration) const;

  private:
    /// As ClassMap::Tally. Tallies add like the jobs they count.
    using Tally = std::uint32_t;

    std::span<const Tally> tallies(Index table) const {
        return std::span(tallies_).subspan(std::size_t{table} * machines_, machines_);
    }
    Tally all_jobs(Index table) const;
    int count(Tally tally, int age) const {
        return static_cast<int>(tally / digit_[age] % (setting_.jobs_per_size + 1));
    }
    bool like_previous(int machine) const { return like_previous_[machine] != 0; }

    void list_tables(const Budget& budget);
    void extend(std::vector<Tally>& table, int machine, int age, Tally used, const Budget& budget);
    Index find(std::span<const Tally> table) const;
    void link(Index table);
    std::vector<Index> grade_makespans(std::vector<Rational>& times, const Budget& budget);
    void grade_ratios(const Budget& budget);

    ClassSetting setting_;
    int machines_, ages_;
    std::vector<char> like_previous_;  // by machine: it has the speed of the one before
    std::vector<Tally> digit_;         // by age: the tally of one job
    std::vector<Tally> tallies_;       // the tables, in lexicographic order
    std::vector<Index> first_table_;   // by tally: where the tables that begin with it start
    std::vector<Index> aged_;          // by table: every job one step older
    std::vector<Index> next_, grades_;
    std::vector<Rational> loads_, optima_;  // by tally
    std::vector<Rational> ratios_;
};

/// Calls `work` for every table, in parallel, roughly from the last to the first.
void for_each_table(ClassGraph::Index tables, const Budget& budget, const std::function<void(ClassGraph::Index)>& work);

}  // namespace stretchproof
