// Checks an algorithm map: pair 0 holds at the start, and every pair leads only to pairs that hold.
#include <atomic>
#include <climits>

#include "base/parallel.hpp"
#include "check/check.hpp"
#include "check/map_referee.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {

Claim check_map(const MapCertificate& certificate, const Budget& budget) {
    const MapReferee referee(certificate, budget);
    constexpr int batch = 128;
    const int pairs = static_cast<int>(certificate.pairs.size());
    std::atomic<int> first_failure = INT_MAX;  // so that the message does not depend on the threads
    parallel_for(pairs < 8 * batch ? 1 : budget.threads(), (pairs + batch - 1) / batch, [&](std::size_t index, int) {
        const int first = static_cast<int>(index) * batch;
        for (int pair = first; pair < std::min(pairs, first + batch) && pair < first_failure; ++pair) {
            budget.check();
            try {
                referee.require_closed(pair);
            } catch (const Invalid&) {
                for (int known = first_failure; pair < known && !first_failure.compare_exchange_weak(known, pair);) {
                }
            }
        }
    });
    if (first_failure != INT_MAX) referee.require_closed(first_failure);
    return {upper_bound_claim(certificate.problem, certificate.ratio), certificate.ratio.str()};
}

}  // namespace stretchproof
