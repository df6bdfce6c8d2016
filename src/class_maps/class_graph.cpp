#include "class_maps/class_graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/ceilings.hpp"
#include "base/parallel.hpp"
#include "class_maps/class_setting.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

[[noreturn]] void refuse_classes(const ClassSetting& setting) {
    const ClassCounts counts = count_classes(setting);
    throw TooLarge(fmt::format(
        "a window of {} with {} jobs per size gives {} classes and {}^({}) maps, past the limit of {} classes up to "
        "the order of equal machines; choose a smaller window or fewer jobs per size",
        setting.window, setting.jobs_per_size, count_in_words(counts.classes), setting.machines(),
        count_in_words(counts.configurations), ClassGraph::most_tables));
}

/// Sorts `values` and removes repeats. Returns, for each old position, the new one.
template <class Value>
std::vector<ClassGraph::Index> replace_by_grades(std::vector<Value>& values, const Budget& budget) {
    std::vector<std::pair<Value, ClassGraph::Index>> order;
    order.reserve(values.size());
    for (Value& value : values) order.emplace_back(std::move(value), order.size());
    std::sort(order.begin(), order.end(), [&](const auto& a, const auto& b) {
        budget.check();
        return a.first < b.first;
    });
    std::vector<ClassGraph::Index> grades(values.size());
    values.clear();
    for (auto& [value, position] : order) {
        if (values.empty() || values.back() != value) values.push_back(std::move(value));
        grades[position] = values.size() - 1;
    }
    return grades;
}

}  // namespace

void for_each_table(ClassGraph::Index tables, const Budget& budget,
                    const std::function<void(ClassGraph::Index)>& work) {
    constexpr std::size_t batch = 1024;
    parallel_for(budget.threads(), (tables + batch - 1) / batch, [&](std::size_t index, int /*worker*/) {
        budget.check();
        for (std::size_t i = index * batch; i < std::min<std::size_t>((index + 1) * batch, tables); ++i)
            work(tables - 1 - i);
    });
}

ClassGraph::ClassGraph(const ClassSetting& setting, const Budget& budget)
    : setting_(setting), machines_(setting.machines()), ages_(setting.ages()) {
    // A table stands for at most one class for each symmetry.
    const ClassCounts counts = count_classes(setting);
    if (counts.classes - counts.symmetries > std::log10(most_tables)) refuse_classes(setting);
    setting.require_within_limit();
    for (int i = 0; i < machines_; ++i) like_previous_.push_back(i > 0 && setting.speeds[i] == setting.speeds[i - 1]);
    digit_.assign(ages_, 1);
    for (int age = ages_ - 2; age >= 0; --age) digit_[age] = digit_[age + 1] * (setting.jobs_per_size + 1);

    list_tables(budget);
    const std::size_t tables = tallies_.size() / machines_;
    budget.require_memory(static_cast<double>(tables) * (4 * machines_ * (ages_ + 1) + 64),
                          fmt::format("the graph of {} classes", tables));
    aged_.resize(tables);
    next_.assign(tables * ages_ * machines_, none);
    for_each_table(tables, budget, [this](Index table) { link(table); });
    grade_ratios(budget);
}

void ClassGraph::list_tables(const Budget& budget) {
    std::vector<Tally> table(machines_);
    extend(table, 0, 0, 0, budget);
    first_table_.assign(digit_[0] * (setting_.jobs_per_size + 1) + 1, 0);
    for (std::size_t at = 0; at < tallies_.size(); at += machines_) ++first_table_[tallies_[at] + 1];
    std::partial_sum(first_table_.begin(), first_table_.end(), first_table_.begin());
}

/// Lists the tables that agree with `table` before this machine and age; `used` is the sum of the tallies before.
void ClassGraph::extend(std::vector<Tally>& table, int machine, int age, Tally used, const Budget& budget) {
    if (machine == machines_) {
        budget.check();
        if (tallies_.size() == std::size_t{most_tables} * machines_) refuse_classes(setting_);
        tallies_.insert(tallies_.end(), table.begin(), table.end());
        return;
    }
    const Tally before = table[machine];
    const bool must_stay_empty = like_previous(machine) && table[machine - 1] == 0;
    if (age == ages_ || must_stay_empty) return extend(table, machine + 1, 0, used + before, budget);
    for (int left = setting_.jobs_per_size - count(used, age); left >= 0; --left, table[machine] += digit_[age]) {
        if (like_previous(machine) && table[machine] > table[machine - 1]) break;
        extend(table, machine, age + 1, used, budget);
    }
    table[machine] = before;
}

ClassGraph::Index ClassGraph::find(std::span<const Tally> table) const {
    Index low = first_table_[table[0]], high = first_table_[table[0] + 1] - 1;
    while (low < high) {
        const Index middle = (low + high) / 2;
        if (std::ranges::lexicographical_compare(tallies(middle), table)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void ClassGraph::link(Index table) {
    const std::span<const Tally> own = tallies(table);
    std::array<Tally, ceiling::machines> storage{};
    const std::span<Tally> other(storage.data(), machines_);
    // Dropping the last digit keeps the tallies in order.
    std::ranges::transform(own, other.begin(), [this](Tally tally) { return tally / (setting_.jobs_per_size + 1); });
    aged_[table] = find(other);

    const Tally jobs = all_jobs(table);
    for (int age = 0; age < (is_schedule_class(table) ? ages_ : 1); ++age) {
        if (count(jobs, age) == setting_.jobs_per_size) continue;
        for (int machine = 0; machine < machines_; ++machine) {
            if (like_previous(machine) && own[machine] == own[machine - 1]) continue;
            std::ranges::copy(own, other.begin());
            other[machine] += digit_[age];
            for (int i = machine; like_previous(i) && other[i] > other[i - 1]; --i) std::swap(other[i], other[i - 1]);
            next_[(std::size_t{table} * ages_ + age) * machines_ + machine] = find(other);
        }
    }
}

/// Fills `times` with every time that a machine can need, ascending. Returns the makespan of each table as an index.
std::vector<ClassGraph::Index> ClassGraph::grade_makespans(std::vector<Rational>& times, const Budget& budget) {
    loads_ = {0};
    for (int age = ages_ - 1; age >= 0; --age) {
        const Rational size = (1 + setting_.eps).pow(-age);
        for (Tally tally = 0; tally < digit_[age] * setting_.jobs_per_size; ++tally) {
            budget.check();
            loads_.push_back(loads_[tally] + size);
        }
    }
    std::vector<std::size_t> start;  // by machine: where the times of its speed begin
    for (int machine = 0; machine < machines_; ++machine) {
        start.push_back(like_previous(machine) ? start.back() : times.size());
        if (like_previous(machine)) continue;
        for (const Rational& load : loads_) {
            budget.check();
            times.push_back(load / setting_.speeds[machine]);
        }
    }
    const std::vector<Index> time_grades = replace_by_grades(times, budget);
    std::vector<Index> makespans(tables());
    for_each_table(tables(), budget, [&](Index table) {
        for (int machine = 0; machine < machines_; ++machine)
            makespans[table] = std::max(makespans[table], time_grades[start[machine] + tallies(table)[machine]]);
    });
    return makespans;
}

void ClassGraph::grade_ratios(const Budget& budget) {
    std::vector<Rational> times;
    const std::vector<Index> makespans = grade_makespans(times, budget);
    // Every schedule of a set of jobs is a table, so the optimum is the least makespan among them.
    std::vector<Index> optima(loads_.size(), none);
    for (Index table = 0; table < tables(); ++table) {
        Index& optimum = optima[all_jobs(table)];
        optimum = std::min(optimum, makespans[table]);
    }
    for (const Index optimum : optima) optima_.push_back(times[optimum]);

    // Far fewer pairs of makespan and optimum than tables occur, and only those need exact division.
    std::vector<std::uint64_t> pairs(tables());
    for (Index table = 0; table < tables(); ++table)
        if (is_schedule_class(table)) pairs[table] = makespans[table] * times.size() + optima[all_jobs(table)];
    grades_ = replace_by_grades(pairs, budget);
    for (const std::uint64_t pair : pairs) {
        budget.check();
        ratios_.push_back(pair == 0 ? 1 : times[pair / times.size()] / times[pair % times.size()]);
    }
    const std::vector<Index> pair_grades = replace_by_grades(ratios_, budget);
    for (Index& grade : grades_) grade = pair_grades[grade];
}

ClassGraph::Tally ClassGraph::all_jobs(Index table) const {
    return std::accumulate(tallies(table).begin(), tallies(table).end(), Tally{0});
}

bool ClassGraph::is_schedule_class(Index table) const { return all_jobs(table) >= digit_[0]; }

Rational ClassGraph::ratio_with(Index table, const Rational& extra) const {
    Rational makespan;
    for (int machine = 0; machine < machines_; ++machine)
        makespan = std::max(makespan, (loads_[tallies(table)[machine]] + extra) / setting_.speeds[machine]);
    return makespan / optima_[all_jobs(table)];
}

ClassMap::Configuration ClassGraph::spell_out(Index configuration) const {
    ClassMap::Configuration result{{}, static_cast<int>(configuration % ages_)};
    std::ranges::copy(tallies(configuration / ages_), result.placed.begin());
    return result;
}

}  // namespace stretchproof
