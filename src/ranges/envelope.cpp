#include "ranges/envelope.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "check/own_proof.hpp"
#include "ranges/curve.hpp"
#include "trees/tree_formula.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {
namespace {

/// The sign of a - b at a speed where both hold. No arc is below every arc.
int compare_arcs(const ArcPtr& a, const ArcPtr& b, const Algebraic& speed) {
    return a && b ? speed.sign_of((a->ratio - b->ratio).sign_polynomial()) : (a != nullptr) - (b != nullptr);
}

class EnvelopeBuilder {
  public:
    EnvelopeBuilder(SpeedSpan span, const Budget& budget) : budget_(budget), span_(std::move(span)) {}

    /// Adds the tree's formula at this speed, if that beats the envelope there. False if it does not.
    bool offer(const Number& speed, const TunedTree& tree) {
        const std::vector<Number> speeds{1, speed};
        const TreeTuner tuner(speeds, budget_);
        const ArcPtr highest = highest_at(speed);
        TunedTree tuned = tuner.resized(tree);
        if (highest && tuned.value <= highest->ratio_near(speed) + TreeTuner::noise / 100) return false;
        while (std::optional<TunedTree> better = tuner.improved(tuned, 3)) tuned = std::move(*better);
        const ArcPtr arc = lower_arc(formula_of(tuned, speeds, budget_), budget_, tuned);
        if (!arc) return false;
        curve_.add(arcs_.emplace_back(arc));
        if (span_.from != span_.to) pieces_ = curve_.pieces(span_);
        return true;
    }

    /// A tree's value is continuous in the speed. So where the envelope jumps, the higher side's tree also beats the
    /// lower side for a while. False if every jump has been tried.
    bool mend_one_jump() {
        for (std::size_t k = 1; k < pieces_.size(); ++k) {
            const Algebraic at = pieces_[k].from;
            const int order = compare_arcs(pieces_[k - 1].lower, pieces_[k].lower, at);
            const ArcPtr high = pieces_[order > 0 ? k - 1 : k].lower;
            if (order == 0 || !mended_.emplace(at, high).second) continue;
            const Algebraic end = order > 0 ? pieces_[k].to.value() : pieces_[k - 1].from;
            for (double reach = 1e-4; reach > 1e-9; reach /= 30) {
                const Algebraic limit = Rational::from_double(at.to_double() + order * reach);
                if (offer(order > 0 ? rational_between(at, std::min(limit, end))
                                    : rational_between(std::max(limit, end), at),
                          high->tree.value()))
                    break;
            }
            return true;
        }
        return false;
    }

    /// The highest tree at the strategy's speed, polished and checked, if it beats the strategy.
    std::optional<AdversaryCertificate> improve(const AdversaryCertificate& strategy) const {
        const Machines& machines = strategy.problem.machines;
        const ArcPtr highest = highest_at(machines.fastest());
        if (!highest || highest->ratio.at(machines.fastest()) <= strategy.ratio) return std::nullopt;
        AdversaryCertificate best = strategy;
        keep_if_better(TreeTuner(machines.speeds(), budget_).resized(highest->tree.value()), best, budget_);
        require_own_proof([&] { check_adversary(best, budget_); });
        return best;
    }

    std::size_t size() const { return arcs_.size(); }

    /// Where several formulas have the same ratio, the one that reaches furthest is used, so that few are needed.
    Envelope result() const {
        Envelope envelope;
        std::map<ArcPtr, int> index;
        for (const Curve::Piece& piece : merged(pieces_))
            for (Algebraic at = piece.from; piece.lower && at < piece.to; at = envelope.segments.back().to) {
                const auto end_of = [&](const ArcPtr& arc) {
                    const bool fits = arc->ratio == piece.lower->ratio && arc->meets({at, at});
                    return fits ? std::min(piece.to, arc->to ? arc->to : piece.to).value() : at;
                };
                const ArcPtr best = std::ranges::max(arcs_, {}, end_of);
                if (index.emplace(best, index.size()).second) envelope.formulas.push_back(best);
                envelope.segments.push_back({at, end_of(best), index[best]});
            }
        return envelope;
    }

  private:
    ArcPtr highest_at(const Algebraic& speed) const {
        ArcPtr highest;
        for (const Curve::Piece& piece : pieces_)
            if (piece.meets({speed, speed}) && compare_arcs(piece.lower, highest, speed) > 0) highest = piece.lower;
        return highest;
    }

    const Budget& budget_;
    SpeedSpan span_;
    Curve curve_;
    std::vector<Curve::Piece> pieces_;
    std::vector<ArcPtr> arcs_;  // also those that are the best nowhere
    std::set<std::pair<Algebraic, ArcPtr>> mended_;
};

}  // namespace

Envelope formula_envelope(const std::vector<AdversaryCertificate>& strategies, const Budget& budget) {
    if (strategies.empty()) return {};
    const auto speed_of = [](const AdversaryCertificate& strategy) { return strategy.problem.machines.fastest(); };
    EnvelopeBuilder builder({speed_of(*std::ranges::min_element(strategies, {}, speed_of)),
                             speed_of(*std::ranges::max_element(strategies, {}, speed_of))},
                            budget);
    // Small trees go first, so that a large one is used only where it is better.
    std::multimap<std::size_t, const AdversaryCertificate*> by_size;
    for (const AdversaryCertificate& strategy : strategies) by_size.emplace(strategy.nodes.size(), &strategy);
    std::vector<AdversaryCertificate> improved;
    try {
        for (const auto& [size, strategy] : by_size)
            if (const auto unfolded = unfold(*strategy, true))
                builder.offer(speed_of(*strategy),
                              TreeTuner(strategy->problem.machines.speeds(), budget).start(*unfolded, strategy->ratio));
        while (builder.size() < 20 * strategies.size() + 100 && builder.mend_one_jump()) continue;
        for (const AdversaryCertificate& strategy : strategies)
            if (auto better = builder.improve(strategy)) improved.push_back(std::move(*better));
    } catch (const Stopped&) {
        // what has been checked so far stands
    }
    Envelope envelope = builder.result();
    envelope.improved = std::move(improved);
    return envelope;
}

}  // namespace stretchproof
