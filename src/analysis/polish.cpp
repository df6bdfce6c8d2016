#include "analysis/polish.hpp"

#include <algorithm>

#include "analysis/tree_sizes.hpp"
#include "base/ceilings.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

bool fits_in_a_file(const Number& value) {
    return std::max(value.rational_part().bits(), value.root_part().bits()) < ceiling::digits;
}

/// Replaces `best` if the tree's exact sizes force more, or as much with fewer nodes.
void keep_if_better(const TunedTree& tuned, AdversaryCertificate& best, const Budget& budget) {
    const Machines machines = best.problem.machines;
    std::optional<ExactTree> exact = exact_sizes(tuned, machines.speeds(), budget);
    if (!exact || exact->value < best.ratio || !std::ranges::all_of(exact->sizes, fits_in_a_file)) return;
    inherit_packings(exact->tree);
    const SizedTree<Number> small = cut_at<Number>(*exact, exact->value, machines.speeds());
    if (exact->value > best.ratio || small.sizes.size() < best.nodes.size()) best = fold(small, machines, exact->value);
}

}  // namespace

AdversaryCertificate polish(const AdversaryCertificate& certificate, const Budget& budget) {
    AdversaryCertificate best = certificate;
    const auto unfolded = unfold(certificate, most_polish_nodes, most_polish_depth, true);
    if (!unfolded || certificate.problem.machines.count() == 1) return best;
    try {
        const TreeTuner tuner(certificate.problem.machines.speeds(), budget);
        const int attempts = unfolded->tree.size() <= 500 ? 3 : 1;
        for (std::optional<TunedTree> tuned = tuner.start(*unfolded, certificate.ratio); tuned;
             tuned = tuner.improved(*tuned, attempts))
            keep_if_better(*tuned, best, budget);
    } catch (const Stopped&) {
        return best;
    }
    return best;
}

}  // namespace stretchproof
