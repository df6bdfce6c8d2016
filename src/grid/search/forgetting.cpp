#include "grid/search/forgetting.hpp"

#include <array>
#include <numeric>

namespace stretchproof {
namespace {

constexpr int use_bonus = 4;                   // a memo that has been used counts as one of 2^4 times the effort
constexpr int percent_kept = 85;               // most memos are needed again, so to forget little and often is quickest
constexpr std::int64_t least_words = 1 << 15;  // with fewer, it is not the memos that fill the memory

int worth_of(const Memo& memo) { return memo.effort + (memo.used != 0 ? use_bonus : 0); }

}  // namespace

bool forget(Tables& tables, bool spare_prover) {
    const auto is_spared = [&](const Memo& memo) { return spare_prover && memo.winner() == tables.prover(); };
    const std::int64_t all = tables.learned.words_in_use();
    std::int64_t unspared = all;
    std::array<std::int64_t, 64 + use_bonus> words{};  // by worth
    tables.learned.for_each([&](const Memo& memo) {
        if (is_spared(memo)) {
            unspared -= memo.words();
        } else {
            words.at(worth_of(memo)) += memo.words();
        }
    });
    if (unspared < std::max(least_words, all / 8)) return false;

    // Memos of the worth at which the cut falls go from the oldest on.
    std::int64_t to_drop = std::reduce(words.begin(), words.end()) - unspared * percent_kept / 100;
    int cut = 0;
    while (to_drop > words.at(cut)) to_drop -= words.at(cut++);
    tables.learned.keep_only([&](const Memo& memo) {
        if (is_spared(memo) || worth_of(memo) > cut) return true;
        return worth_of(memo) == cut && (to_drop -= memo.words()) < 0;
    });
    return true;
}

}  // namespace stretchproof
