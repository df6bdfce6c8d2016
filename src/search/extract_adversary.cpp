#include <unordered_map>

#include "search/extract.hpp"

namespace stretchproof {
namespace {

constexpr std::size_t hints_from = 200;  // nodes; a smaller certificate is quick to check and better left readable

/// The lessons that `root` reaches, each before all of its replies.
std::vector<LessonId> strategy_in_order(const Tables& tables, LessonId root, std::unordered_map<LessonId, int>& node_of,
                                        const Budget& budget) {
    std::vector<std::vector<LessonId>> by_volume(tables.game.most_volume + 1);
    std::vector<LessonId> order;
    by_volume[0].push_back(root);
    for (std::size_t volume = 0; volume < by_volume.size(); ++volume) {
        budget.check();
        for (const LessonId id : by_volume[volume]) {
            if (!node_of.try_emplace(id, static_cast<int>(order.size())).second) continue;
            order.push_back(id);
            const Lesson& lesson = tables.learned[id];
            for (const LessonId reply : std::span(lesson.replies(), tables.game.machines()))
                if (reply != 0) by_volume.at(volume + lesson.job).push_back(reply);
        }
        by_volume[volume] = {};
    }
    return order;
}

}  // namespace

AdversaryCertificate extract_adversary(const Tables& tables, LessonId root, const Number& ratio, const Budget& budget) {
    const Game& game = tables.game;
    std::unordered_map<LessonId, int> node_of{};
    const std::vector<LessonId> order = strategy_in_order(tables, root, node_of, budget);
    AdversaryCertificate certificate{game.problem, ratio, {}};
    certificate.nodes.reserve(order.size());
    if (order.size() >= hints_from) certificate.hint_grid = game.grid;
    for (const LessonId id : order) {
        budget.check();
        const Lesson& lesson = tables.learned[id];
        AdversaryCertificate::Node& node = certificate.nodes.emplace_back();
        node.job = Rational(lesson.job, game.grid);
        node.next.reserve(game.machines());
        for (const LessonId reply : std::span(lesson.replies(), game.machines()))
            node.next.push_back(reply == 0 ? AdversaryCertificate::reached : node_of.at(reply));
        if (certificate.hint_grid == 0) continue;
        std::vector<int>& hints = certificate.hints.emplace_back();
        hints.reserve(lesson.size * game.machines());
        for (const Room packing : lesson.rooms())
            for (int i = 0; i < game.machines(); ++i) hints.push_back(game.layout.get(packing, i));
    }
    return certificate;
}

}  // namespace stretchproof
