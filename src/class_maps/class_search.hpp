// Three ways to the best algorithm map on a graph of classes. docs/method/maps.md says why they agree.
#pragma once

#include <cstdint>
#include <vector>

#include "class_maps/class_graph.hpp"

namespace stretchproof {

/// An algorithm map: by configuration, a machine. Machine 0 is always a choice, so all zeros is a map.
using Choices = std::vector<std::uint8_t>;

/// Lemma 12 of Megow and Wiese: a map is as good as the worst class it reaches.
class MapEvaluator {
  public:
    explicit MapEvaluator(const ClassGraph& graph) : graph_(graph), seen_(graph.tables()) {}

    /// The highest grade that the map reaches.
    ClassGraph::Index evaluate(const Choices& choices, const Budget& budget);
    /// The empty table, then the classes that the last map reached.
    const std::vector<ClassGraph::Index>& reached() const { return reached_; }

  private:
    const ClassGraph& graph_;
    std::vector<char> seen_;
    std::vector<ClassGraph::Index> reached_;
};

/// The choices do not depend on the number of threads.
struct BestMap {
    Choices choices;
    std::uint64_t evaluated = 0;  ///< how many maps were evaluated on the way
};

inline constexpr std::uint64_t most_enumerated_maps = 1'000'000'000;

/// The decimal logarithm of the number of maps on the graph.
double log_map_count(const ClassGraph& graph);

/// Evaluates every map. Throws TooLarge, with the count, past most_enumerated_maps.
BestMap enumerate_every_map(const ClassGraph& graph, const Budget& budget);
/// Enumerates by branch and bound, on the configurations that a map reaches.
BestMap enumerate_pruned_maps(const ClassGraph& graph, const Budget& budget);
/// Solves the game between the adversary and the algorithm on all classes.
BestMap solve_class_game(const ClassGraph& graph, const Budget& budget);

}  // namespace stretchproof
