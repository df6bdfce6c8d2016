#include "bound/greedy_match.hpp"

#include "check/check.hpp"

namespace stretchproof {

/// A job of s times all earlier ones has their total as its optimum. On the slow machine it reaches the ratio once that
/// machine holds the share ratio - s of them, and with exactly that share it does so on the fast machine too. So the
/// adversary lets the slow machine have one job, forces a filler onto the fast one to set the share, and ends. If the
/// first job goes to the fast machine, the second is one that the fast machine cannot take as well.
std::optional<AdversaryCertificate> match_greedy(const Problem& problem, const Number& ratio, const Budget& budget) {
    if (problem.machines.count() != 2) return std::nullopt;
    using Nodes = std::vector<AdversaryCertificate::Node>;
    constexpr int end = AdversaryCertificate::reached;
    const Number &s = problem.machines.fastest(), share = ratio - s;
    // Each tree comes with a bound on its optimum. The last is for speeds near 1, where the second job sets the share.
    std::vector<std::pair<Nodes, Number>> trees = {{{{1, {end, 1}}, {s, {end, end}}}, 1}};
    if (share.sign() > 0 && share < 1) {
        const Number second = (s + 1) / s, total = second / share;
        Nodes with_filler = {{1, {1, 3}}, {1 / share - 1, {end, 2}}, {s / share, {end, end}}}, without = with_filler;
        with_filler.insert(with_filler.end(),
                           {{second, {4, end}}, {total - second - 1, {end, 5}}, {s * total, {end, end}}});
        without.insert(without.end(), {{share / (1 - share), {4, end}}, {s / (1 - share), {end, end}}});
        trees = {{with_filler, total}, {without, total}};
    }
    for (auto& [nodes, optimum] : trees) {
        for (AdversaryCertificate::Node& node : nodes) node.job /= optimum;
        AdversaryCertificate adversary{problem, ratio, std::move(nodes)};
        try {
            check_adversary(adversary, budget);
            return adversary;
        } catch (const InputError&) {
            continue;  // this tree is for other speeds
        }
    }
    return std::nullopt;
}

}  // namespace stretchproof
