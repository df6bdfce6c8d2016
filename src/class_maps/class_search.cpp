#include "class_maps/class_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <optional>

#include "base/parallel.hpp"
#include "class_maps/class_setting.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

using ClassIndex = ClassGraph::Index;

/// By table, a grade that the adversary can force from there against every map. Each entry is true by itself and only
/// grows, so threads may share them without any order.
class ForcedGrades {
  public:
    explicit ForcedGrades(const ClassGraph& graph) : graph_(graph), grades_(graph.tables()) {
        for (ClassIndex table = 0; table < graph.tables(); ++table)
            grades_[table].store(graph.grade(table), std::memory_order_relaxed);
    }

    ClassIndex of(ClassIndex table) const {
        return table == ClassGraph::none ? ClassGraph::none : grades_[table].load(std::memory_order_relaxed);
    }
    /// The machine whose class has the least forced grade, and that grade.
    std::pair<int, ClassIndex> best(ClassIndex configuration) const {
        std::pair<int, ClassIndex> result(0, ClassGraph::none);
        for (int machine = 0; const ClassIndex next : graph_.successors(configuration)) {
            if (const ClassIndex grade = of(next); grade < result.second) result = {machine, grade};
            ++machine;
        }
        return result;
    }
    /// Returns whether `grade` was news.
    bool raise(ClassIndex table, ClassIndex grade) {
        ClassIndex known = of(table);
        while (known < grade)
            if (grades_[table].compare_exchange_weak(known, grade, std::memory_order_relaxed)) return true;
        return false;
    }

  private:
    const ClassGraph& graph_;
    std::vector<std::atomic<ClassIndex>> grades_;
};

/// Looks for a map that reaches no grade above a bound.
class MapProbe {
  public:
    MapProbe(const ClassGraph& graph, ForcedGrades& forced, const Budget& budget)
        : graph_(graph), forced_(forced), budget_(budget), evaluator_(graph) {
        map_.choices.resize(graph.configuration_slots());
    }

    /// The grade of the map found. If there is none, the forced grade of the empty table is now above `bound`.
    std::optional<ClassIndex> within(ClassIndex bound) {
        // A pass trusts the classes that it has entered and not yet left. If one of them fails afterwards, the map
        // may be bad; but then a forced grade has passed the bound, which happens only once for each class.
        while (true) {
            choose(bound);
            if (forced_.of(0) > bound) return std::nullopt;
            ++map_.evaluated;
            if (const ClassIndex grade = evaluator_.evaluate(map_.choices, budget_); grade <= bound) return grade;
        }
    }
    BestMap& map() { return map_; }

  private:
    /// One depth-first pass over the choices. Maps that differ only where they never get to have the same value, so
    /// only reached configurations branch. A class from which more than `bound` is forced is in no map within it.
    void choose(ClassIndex bound) {
        entered_.assign(graph_.tables(), false);
        std::vector<std::pair<ClassIndex, int>> path{{0, 0}};  // a class and its next move
        while (!path.empty()) {
            budget_.check();
            auto& [table, move] = path.back();
            if (move == graph_.moves() || forced_.of(table) > bound) {
                path.pop_back();
                continue;
            }
            const ClassIndex configuration = graph_.configuration(table, move);
            if (configuration == ClassGraph::none || choose_entered(configuration, bound)) {
                ++move;
            } else if (const auto [machine, grade] = forced_.best(configuration); grade > bound) {
                forced_.raise(table, grade);
            } else {
                const ClassIndex next = graph_.successors(configuration)[machine];
                entered_[next] = true;
                path.emplace_back(next, 0);
            }
        }
    }

    bool choose_entered(ClassIndex configuration, ClassIndex bound) {
        const std::span<const ClassIndex> options = graph_.successors(configuration);
        const auto found =
            std::ranges::find_if(options, [&](ClassIndex next) { return forced_.of(next) <= bound && entered_[next]; });
        if (found != options.end()) map_.choices[configuration] = found - options.begin();
        return found != options.end();
    }

    const ClassGraph& graph_;
    ForcedGrades& forced_;
    const Budget& budget_;
    MapEvaluator evaluator_;
    std::vector<bool> entered_;
    BestMap map_;
};

/// Numbers the maps of a graph: each configuration with a real choice is one digit.
class MapNumbering {
  public:
    explicit MapNumbering(const ClassGraph& graph) {
        for (ClassIndex slot = 0; slot < graph.configuration_slots(); ++slot) {
            Digit digit{slot, {}};
            for (std::size_t machine = 0; machine < graph.successors(slot).size(); ++machine)
                if (graph.successors(slot)[machine] != ClassGraph::none) digit.machines.push_back(machine);
            if (digit.machines.size() < 2) continue;
            count_ *= digit.machines.size();
            digits_.push_back(std::move(digit));
        }
    }
    std::uint64_t count() const { return count_; }
    void spell(std::uint32_t number, Choices& choices) const {
        for (const Digit& digit : digits_) {
            const auto base = static_cast<std::uint32_t>(digit.machines.size());
            choices[digit.configuration] = digit.machines[number % base];
            number /= base;
        }
    }

  private:
    struct Digit {
        ClassIndex configuration;
        std::vector<std::uint8_t> machines;
    };
    std::vector<Digit> digits_;
    std::uint64_t count_ = 1;
};

}  // namespace

ClassIndex MapEvaluator::evaluate(const Choices& choices, const Budget& budget) {
    for (const ClassIndex table : reached_) seen_[table] = 0;
    reached_.assign(1, 0);
    ClassIndex worst = 0;
    for (std::size_t at = 0; at < reached_.size(); ++at) {
        budget.check();
        for (int move = 0; move < graph_.moves(); ++move) {
            const ClassIndex configuration = graph_.configuration(reached_[at], move);
            if (configuration == ClassGraph::none) continue;
            const ClassIndex next = graph_.successors(configuration)[choices[configuration]];
            if (seen_[next] != 0) continue;
            seen_[next] = 1;
            reached_.push_back(next);
            worst = std::max(worst, graph_.grade(next));
        }
    }
    return worst;
}

double log_map_count(const ClassGraph& graph) {
    std::vector<double> with_choices(graph.successors(0).size() + 1);
    for (ClassIndex slot = 0; slot < graph.configuration_slots(); ++slot)
        ++with_choices[std::ranges::count_if(graph.successors(slot),
                                             [](auto next) { return next != ClassGraph::none; })];
    double logarithm = 0;
    for (std::size_t choices = 2; choices < with_choices.size(); ++choices)
        logarithm += with_choices[choices] * std::log10(choices);
    return logarithm;
}

BestMap enumerate_every_map(const ClassGraph& graph, const Budget& budget) {
    if (const double count = log_map_count(graph); count > std::log10(most_enumerated_maps))
        throw TooLarge(
            fmt::format("there are {} maps, past the limit of {} for evaluating every one; use the method "
                        "pruned or game",
                        count_in_words(count), most_enumerated_maps));
    const MapNumbering maps(graph);
    constexpr std::uint64_t batch = 4096;
    using Scored = std::pair<ClassIndex, std::uint64_t>;  // a grade, and the first map that has it
    std::vector<Scored> best((maps.count() + batch - 1) / batch, {ClassGraph::none, 0});
    parallel_for(budget.threads(), best.size(), [&](std::size_t index, int /*worker*/) {
        MapEvaluator evaluator(graph);
        Choices choices(graph.configuration_slots());
        for (std::uint64_t number = index * batch; number < std::min((index + 1) * batch, maps.count()); ++number) {
            maps.spell(number, choices);
            if (const Scored scored(evaluator.evaluate(choices, budget), number); scored < best[index])
                best[index] = scored;
        }
    });
    BestMap result{Choices(graph.configuration_slots()), maps.count()};
    maps.spell(std::ranges::min(best).second, result.choices);
    return result;
}

BestMap enumerate_pruned_maps(const ClassGraph& graph, const Budget& budget) {
    constexpr int most_probes = 8;  // each holds a map of its own, and more would hardly save a round
    ForcedGrades forced(graph);
    std::uint64_t evaluated = 1;
    ClassIndex high = MapEvaluator(graph).evaluate(Choices(graph.configuration_slots()), budget);
    std::mutex mutex;
    // The best grade lies in [forced.of(0), high]. Each thread takes the maps within one bound in between.
    while (forced.of(0) < high) {
        const std::uint64_t low = forced.of(0), width = high - low;
        const std::uint64_t probes = std::min<std::uint64_t>(std::min(budget.threads(), most_probes), width);
        parallel_for(budget.threads(), probes, [&](std::size_t index, int /*worker*/) {
            MapProbe probe(graph, forced, budget);
            const std::optional<ClassIndex> grade = probe.within(low + width * (index + 1) / (probes + 1));
            const std::lock_guard lock(mutex);
            high = std::min(high, grade.value_or(high));
            evaluated += probe.map().evaluated;
        });
    }
    // Which map a thread finds depends on what the others have learned, so the one to keep is found afresh.
    ForcedGrades fresh(graph);
    MapProbe probe(graph, fresh, budget);
    if (probe.within(high) != high) throw std::logic_error("the best map was not found again");
    probe.map().evaluated += evaluated;
    return std::move(probe.map());
}

BestMap solve_class_game(const ClassGraph& graph, const Budget& budget) {
    // The least fixed point of "the adversary takes the move whose best answer is worst". A job that keeps the phase
    // leads to a later table, so sweeping backwards settles a whole phase at once.
    ForcedGrades forced(graph);
    for (std::atomic<bool> changed = true; changed.exchange(false);) {
        for_each_table(graph.tables(), budget, [&](ClassIndex table) {
            if (table != 0 && !graph.is_schedule_class(table)) return;
            for (int move = 0; move < graph.moves(); ++move) {
                const ClassIndex configuration = graph.configuration(table, move);
                if (configuration != ClassGraph::none && forced.raise(table, forced.best(configuration).second))
                    changed.store(true, std::memory_order_relaxed);
            }
        });
    }
    BestMap result{Choices(graph.configuration_slots()), 1};
    for (ClassIndex slot = 0; slot < graph.configuration_slots(); ++slot) {
        budget.check();
        result.choices[slot] = forced.best(slot).first;
    }
    return result;
}

}  // namespace stretchproof
