#include "report/boehm_simon.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/item_strategy.hpp"

namespace stretchproof {
namespace {

std::string joined_sizes(const ItemStrategy::Sizes& sizes, std::string_view between) {
    std::string text;
    for (const int size : sizes) text.append(text.empty() ? "" : between).append(std::to_string(size));
    return text;
}

std::string dot_packing(const std::vector<ItemStrategy::Sizes>& packing) {
    std::string text;
    for (const ItemStrategy::Sizes& bin : packing)
        text += fmt::format("{}{{{}}}", text.empty() ? "" : ", ", joined_sizes(bin, ","));
    return fmt::format(",optimal=\"({})\"", text);
}

/// Their checker has no empty bins in its lists of loads.
std::string coq_list(ItemStrategy::Sizes sizes) {
    std::erase(sizes, 0);
    return fmt::format("[{}]", joined_sizes(sizes, ";"));
}

/// Cuts the strategy into trees. A tree is a *record*, which other trees refer to by its loads and items.
class CoqWitness {
  public:
    CoqWitness(const ItemStrategy& strategy, const Budget& budget)
        : strategy_(strategy), budget_(budget), shapes_(strategy.positions.size()) {
        for (int at = static_cast<int>(shapes_.size()) - 1; at >= 0; --at) find_list(at);
        shapes_[0].parents = 1;
        for (std::size_t at = 0; at < shapes_.size(); ++at)
            if (shapes_[at].parents > 0 && shapes_[at].list.empty())
                for (const ItemStrategy::Move& move : strategy.positions[at].moves) ++shapes_[move.position].parents;
        for (int at = static_cast<int>(shapes_.size()) - 1; at > 0; --at) choose_record(at);
    }

    std::string text() const {
        const std::string name = fmt::format("{} {} {}", strategy_.bins, strategy_.target, strategy_.capacity);
        std::string file = name, parts;
        std::ranges::replace(file, ' ', '_');
        std::string out = fmt::format("(* witnesses/lb_{}.v, for the theorem Lower_bound {} *)\n", file, name);
        out += "Require Import binstretching.\nOpen Scope N_scope.\nDefinition lb_T :=\n";
        append_tree(0, out);
        out += ".\n";
        // A record may use only later ones, and moves lead to later positions.
        for (std::size_t at = 1, part = 1; at < shapes_.size(); ++part) {
            out += fmt::format("Definition lb_R_{} : RecordN := [", part);
            at = append_records(at, out);
            out += "].\n";
            parts += fmt::format("lb_R_{} ++ ", part);
        }
        return out + fmt::format("Definition lb_R : RecordN := {}[].\nClose Scope N_scope.\n", parts);
    }

  private:
    // Coq reads a term by recursion and in more than linear time, so trees and definitions are kept small.
    static constexpr int most_tree_nodes = 100, most_part_nodes = 500;

    struct Shape {
        ItemStrategy::Sizes list;  // the items to come, in order, if they do not depend on the algorithm
        int last_items = 0;        // the item set after the whole list
        int parents = 0, nodes = 1;
        bool is_record = false;
    };

    /// A list makes one leaf of a whole subtree. Their checker tries bins^length placements, so it must be short.
    void find_list(int at) {
        budget_.check();
        const ItemStrategy::Position& position = strategy_.positions[at];
        Shape longest{{}, position.after};
        for (const ItemStrategy::Move& move : position.moves) {
            const Shape& child = shapes_[move.position];
            const auto [in_child, in_longest] = std::ranges::mismatch(child.list, longest.list);
            if (child.list.empty() || (in_child != child.list.end() && in_longest != longest.list.end())) return;
            if (in_child != child.list.end()) longest = child;
        }
        if (std::ssize(longest.list) >= std::min(strategy_.bins, 5)) return;
        longest.list.insert(longest.list.begin(), position.item);
        shapes_[at] = std::move(longest);
    }

    void choose_record(int at) {
        Shape& shape = shapes_[at];
        if (shape.list.empty())
            for (const ItemStrategy::Move& move : strategy_.positions[at].moves)
                shape.nodes += shapes_[move.position].is_record ? 0 : shapes_[move.position].nodes;
        shape.is_record = shape.parents > 1 || (shape.parents == 1 && shape.nodes > most_tree_nodes);
    }

    /// Writes records from position `at` on, until the definition is full. Returns where to go on.
    std::size_t append_records(std::size_t at, std::string& out) const {
        for (int nodes = 0; at < shapes_.size() && nodes < most_part_nodes; ++at) {
            if (!shapes_[at].is_record) continue;
            out += fmt::format("{}\nrecN {} (", nodes == 0 ? "" : ";",
                               coq_list(strategy_.item_sets[strategy_.positions[at].before].items));
            append_tree(static_cast<int>(at), out);
            out += ')';
            nodes += shapes_[at].nodes;
        }
        return at;
    }

    void append_tree(int at, std::string& out) const {
        budget_.check();
        const ItemStrategy::Position& position = strategy_.positions[at];
        if (const Shape& shape = shapes_[at]; !shape.list.empty()) {
            std::string bins;
            for (const ItemStrategy::Sizes& bin : strategy_.item_sets[shape.last_items].packing)
                bins.append(bins.empty() ? "" : ";").append(coq_list(bin));
            out += fmt::format("lf {} {} [ {} ]", coq_list(position.loads), coq_list(shape.list), bins);
            return;
        }
        out += fmt::format("nd {} {} ", coq_list(position.loads), position.item);
        bool any = false;
        for (const ItemStrategy::Move& move : position.moves) {
            if (shapes_[move.position].is_record) continue;
            out += any ? ";\n" : "[[\n";
            any = true;
            append_tree(move.position, out);
        }
        out += any ? " ]]" : "leafN";
    }

    const ItemStrategy& strategy_;
    const Budget& budget_;
    std::vector<Shape> shapes_;  // by position
};

}  // namespace

std::string boehm_simon_dot(const AdversaryCertificate& certificate, const Budget& budget) {
    const ItemStrategy strategy = ItemStrategy::unfold(certificate, budget);
    // Their reader goes by lines, and expects this order of labels and no blanks between them.
    std::string out =
        fmt::format("strict digraph binstretch_lower_bound {{\noverlap = none;\nBINS = {};\nR = {};\nS = {};\n",
                    strategy.bins, strategy.target, strategy.capacity);
    for (int vertex = 0; const ItemStrategy::Position& position : strategy.positions) {
        budget.check();
        const std::string loads = joined_sizes(position.loads, " ");
        out += fmt::format(
            "{0} [loads=\"{2}\",player=adv];\n{0} -> {1} [next={3}]\n{1} "
            "[loads=\"{2}\",next_item={3},player=alg{4}];\n",
            vertex, vertex + 1, loads, position.item,
            position.moves.empty() ? dot_packing(strategy.item_sets[position.after].packing) : "");
        for (const ItemStrategy::Move& move : position.moves)
            out += fmt::format("{} -> {} [bin={}]\n", vertex + 1, 2 * move.position, move.bin + 1);
        vertex += 2;
    }
    return out + "}\n";
}

std::string boehm_simon_coq(const AdversaryCertificate& certificate, const Budget& budget) {
    return CoqWitness(ItemStrategy::unfold(certificate, budget), budget).text();
}

}  // namespace stretchproof
