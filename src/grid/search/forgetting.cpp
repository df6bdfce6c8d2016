#include "grid/search/forgetting.hpp"

#include <array>
#include <numeric>

namespace stretchproof {
namespace {

constexpr int use_bonus = 4;      // a lesson that has been used counts as one of 2^4 times the effort
constexpr int percent_kept = 85;  // most lessons are needed again, so to forget little and often is quickest
constexpr std::int64_t least_words = 1 << 15;  // with fewer, it is not the lessons that fill the memory

int worth_of(const Lesson& lesson) { return lesson.effort + (lesson.used != 0 ? use_bonus : 0); }

}  // namespace

bool forget(Tables& tables, bool spare_prover) {
    const auto is_spared = [&](const Lesson& lesson) { return spare_prover && lesson.winner() == tables.prover(); };
    const std::int64_t all = tables.learned.words_in_use();
    std::int64_t unspared = all;
    std::array<std::int64_t, 64 + use_bonus> words{};  // by worth
    tables.learned.for_each([&](const Lesson& lesson) {
        if (is_spared(lesson)) {
            unspared -= lesson.words();
        } else {
            words.at(worth_of(lesson)) += lesson.words();
        }
    });
    if (unspared < std::max(least_words, all / 8)) return false;

    // Lessons of the worth at which the cut falls go from the oldest on.
    std::int64_t to_drop = std::reduce(words.begin(), words.end()) - unspared * percent_kept / 100;
    int cut = 0;
    while (to_drop > words.at(cut)) to_drop -= words.at(cut++);
    tables.learned.keep_only([&](const Lesson& lesson) {
        if (is_spared(lesson) || worth_of(lesson) > cut) return true;
        return worth_of(lesson) == cut && (to_drop -= lesson.words()) < 0;
    });
    return true;
}

}  // namespace stretchproof
