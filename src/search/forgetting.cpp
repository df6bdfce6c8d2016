#include "search/forgetting.hpp"

#include <array>
#include <numeric>

namespace stretchproof {
namespace {

constexpr int use_bonus = 4;      // a lesson that has been used counts as one of 2^4 times the effort
constexpr int percent_kept = 85;  // most lessons are needed again, so to forget little and often is quickest
constexpr std::int64_t least_words = 1 << 15;  // with fewer, it is not the lessons that fill the memory

int worth_of(const Lesson& lesson) { return lesson.effort + (lesson.used != 0 ? use_bonus : 0); }

}  // namespace

Forgotten forget(Tables& tables, bool spare_prover) {
    using ByWorth = std::array<std::int64_t, 72>;
    ByWorth provers{}, words{};
    tables.learned.for_each([&](const Lesson& lesson) {
        (lesson.winner() == tables.prover() ? provers : words).at(worth_of(lesson)) += lesson.words();
    });
    const std::int64_t all = tables.learned.words_in_use();
    const std::int64_t proof = std::reduce(provers.begin(), provers.end());
    const bool both_sides = proof > all / 8 * 7;
    if ((both_sides && spare_prover) || all < least_words) return Forgotten::too_little;
    if (both_sides) std::ranges::transform(words, provers, words.begin(), std::plus());

    // Lessons of the worth at which the cut falls go from the oldest on.
    std::int64_t to_drop = std::reduce(words.begin(), words.end()) - (both_sides ? all : all - proof) * percent_kept / 100;
    int cut = 0;
    while (to_drop > words.at(cut)) to_drop -= words.at(cut++);
    tables.learned.keep_only([&](const Lesson& lesson) {
        if ((!both_sides && lesson.winner() == tables.prover()) || worth_of(lesson) > cut) return true;
        return worth_of(lesson) == cut && (to_drop -= lesson.words()) < 0;
    });
    return both_sides ? Forgotten::both_sides : Forgotten::opponents;
}

}  // namespace stretchproof
