#include "trees/polish.hpp"

#include "stretchproof/error.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {

AdversaryCertificate polish(const AdversaryCertificate& certificate, const Budget& budget) {
    AdversaryCertificate best = certificate;
    const auto unfolded = unfold(certificate);
    if (!unfolded || certificate.problem.machines.count() == 1) return best;
    try {
        const TreeTuner tuner(certificate.problem.machines.speeds(), budget);
        // An attempt at other packings costs several programs, and those of a large tree take seconds.
        const int attempts = unfolded->tree.size() <= 400 ? 3 : unfolded->tree.size() <= 1'000 ? 1 : 0;
        for (std::optional<TunedTree> tuned = tuner.start(*unfolded, certificate.ratio); tuned;
             tuned = tuner.improved(*tuned, attempts))
            keep_if_better(*tuned, best, budget);
    } catch (const Stopped&) {
        return best;
    }
    return best;
}

}  // namespace stretchproof
