#include "gridless/generalise.hpp"

#include <algorithm>

#include "gridless/cover.hpp"

namespace stretchproof::gridless {
namespace {

/// The indices of the marks in the first half that the chain uses, with the outermost and the middle one.
std::vector<int> used_notches(const Chain& chain, int last) {
    std::vector<int> used{0, last / 2};
    for (const Link& link : chain.links)
        for (const int source : link.sources) used.push_back(std::min(source, last - source));
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    return used;
}

Situation with_notches(const Situation& situation, const std::vector<int>& notches) {
    Situation part{situation.free, Marks(2 * notches.size() - 1)};
    for (std::size_t k = 0; k < notches.size(); ++k) {
        part.marks[k] = situation.marks[notches[k]];
        part.marks[part.last() - k] = situation.marks[situation.last() - notches[k]];
    }
    return part;
}

/// Drops the marks that the chain does not use.
void compact(Situation& situation, Chain& chain) {
    const int last = situation.last();
    const std::vector<int> used = used_notches(chain, last);
    situation = with_notches(situation, used);
    for (Link& link : chain.links)
        for (int& source : link.sources) {
            const auto index =
                static_cast<int>(std::ranges::find(used, std::min(source, last - source)) - used.begin());
            source = 2 * source <= last ? index : situation.last() - index;
        }
}

}  // namespace

LessonPtr generalise(const Situation& situation, const Chain& chain, LessonIndex& index) {
    Situation part = situation;
    Chain best = chain;
    compact(part, best);
    // The narrowest notches say least, so they are tried first.
    std::vector<double> tried;
    for (;;) {
        int weakest = 0;
        const auto width = [&](int k) { return -part.marks[k] - part.marks[part.last() - k]; };
        for (int k = 1; 2 * k < part.last(); ++k)
            if (std::ranges::find(tried, part.marks[k]) == tried.end() && (weakest == 0 || width(k) < width(weakest)))
                weakest = k;
        if (weakest == 0) break;
        tried.push_back(part.marks[weakest]);
        std::vector<int> notches;
        for (int k = 0; 2 * k <= part.last(); ++k)
            if (k != weakest) notches.push_back(k);
        Cover cover(with_notches(part, notches));
        if (std::optional<Chain> found = cover.extend(index)) {
            part = cover.situation();
            best = std::move(*found);
            compact(part, best);
        }
    }
    return part.last() <= most_marks ? learn(part, best) : nullptr;
}

}  // namespace stretchproof::gridless
