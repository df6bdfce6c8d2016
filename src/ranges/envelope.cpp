#include "ranges/envelope.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "trees/tree_formula.hpp"

#include "check/own_proof.hpp"
#include "math/skyline.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {
namespace {

class EnvelopeBuilder {
  public:
    EnvelopeBuilder(const Number& from, const Number& to, const Budget& budget)
        : budget_(budget), to_(to), skyline_(Skyline::Best::highest, from) {
        read_segments();
    }

    /// Adds the tree's formula at this speed, if that beats the envelope there.
    void offer(const Number& speed, const TunedTree& tree) {
        const std::vector<Number> speeds{1, speed};
        const TreeTuner tuner(speeds, budget_);
        const int highest = highest_at(speed);
        TunedTree tuned = tuner.resized(tree);
        if (highest != none && tuned.value <= formulas_[highest].ratio.at(speed).to_double() + TreeTuner::noise / 100)
            return;
        while (std::optional<TunedTree> better = tuner.improved(tuned, 3)) tuned = std::move(*better);
        std::optional<FormulaCertificate> formula = formula_of(tuned, speeds, budget_);
        if (!formula) return;
        try {
            require_own_proof([&] { check_formula(formula->to_json(), budget_); });
        } catch (const TooLarge&) {
            return;  // past the format's limits
        }
        formulas_.push_back(std::move(*formula));
        trees_.push_back(std::move(tuned));
        skyline_.add(formulas_.back().ratio, formulas_.back().from, formulas_.back().to);
        read_segments();
    }

    /// A tree's value is continuous in the speed. So where the envelope jumps, the higher side's tree also beats the
    /// lower side for a while. False if every jump has been tried.
    bool mend_one_jump() {
        for (std::size_t k = 1; k < segments_.size(); ++k) {
            const Algebraic at = segments_[k].from;
            const int order = skyline_.compare(segments_[k - 1].formula, segments_[k].formula, at);
            const Envelope::Segment &high = segments_[order > 0 ? k - 1 : k], &low = segments_[order > 0 ? k : k - 1];
            if (order == 0 || !mended_.emplace(at, high.formula).second) continue;
            const TunedTree tree = trees_[high.formula];
            const Envelope::Segment rest = low;
            const std::size_t before = formulas_.size();
            for (double reach = 1e-4; reach > 1e-9 && formulas_.size() == before; reach /= 30) {
                const Algebraic limit = Rational::from_double(at.to_double() + order * reach);
                offer(order > 0 ? rational_between(at, std::min(limit, rest.to))
                                : rational_between(std::max(limit, rest.from), at),
                      tree);
            }
            return true;
        }
        return false;
    }

    /// The highest tree at the strategy's speed, polished and checked, if it beats the strategy.
    std::optional<AdversaryCertificate> improve(const AdversaryCertificate& strategy) const {
        const Machines& machines = strategy.problem.machines;
        const int formula = highest_at(machines.fastest());
        if (formula == none || formulas_[formula].ratio.at(machines.fastest()) <= strategy.ratio) return std::nullopt;
        AdversaryCertificate best = strategy;
        keep_if_better(TreeTuner(machines.speeds(), budget_).resized(trees_[formula]), best, budget_);
        require_own_proof([&] { check_adversary(best, budget_); });
        return best;
    }

    std::size_t size() const { return formulas_.size(); }

    /// Where several formulas have the same ratio, the one that reaches furthest is used, so that few are needed.
    Envelope result() const {
        Envelope envelope;
        std::map<int, int> index;
        for (std::size_t k = 0; k < segments_.size(); ++k) {
            if (segments_[k].formula == none) continue;
            const RationalFunction& ratio = formulas_[segments_[k].formula].ratio;
            Algebraic at = segments_[k].from;
            while (k + 1 < segments_.size() && segments_[k + 1].formula != none &&
                   formulas_[segments_[k + 1].formula].ratio == ratio)
                ++k;
            for (const Algebraic& end = segments_[k].to; at < end; at = envelope.segments.back().to) {
                const int best = furthest(ratio, at, end);
                if (index.emplace(best, index.size()).second) envelope.formulas.push_back(formulas_[best]);
                envelope.segments.push_back({at, std::min(end, formulas_[best].to.value_or(end)), index[best]});
            }
        }
        return envelope;
    }

  private:
    static constexpr int none = Skyline::none;

    int furthest(const RationalFunction& ratio, const Algebraic& at, const Algebraic& end) const {
        int best = none;
        const auto reach = [&](int formula) { return std::min(end, formulas_[formula].to.value_or(end)); };
        for (int k = 0; k < std::ssize(formulas_); ++k)
            if (formulas_[k].ratio == ratio && formulas_[k].covers(at) && (best == none || reach(k) > reach(best)))
                best = k;
        return best;
    }

    int highest_at(const Algebraic& speed) const {
        int highest = none;
        for (const auto& [from, to, owner] : segments_)
            if (from <= speed && speed <= to && skyline_.compare(owner, highest, speed) > 0) highest = owner;
        return highest;
    }

    void read_segments() {
        segments_.clear();
        for (const auto& [from, owner] : skyline_.owners()) {
            if (from >= to_) return;
            if (!segments_.empty()) segments_.back().to = from;
            segments_.push_back({from, to_, owner});
        }
    }

    const Budget& budget_;
    Algebraic to_;
    Skyline skyline_;
    std::vector<FormulaCertificate> formulas_;
    std::vector<TunedTree> trees_;             // by formula
    std::vector<Envelope::Segment> segments_;  // they tile the range
    std::set<std::pair<Algebraic, int>> mended_;
};

}  // namespace

Envelope formula_envelope(const std::vector<AdversaryCertificate>& strategies, const Budget& budget) {
    if (strategies.empty()) return {};
    const auto speed_of = [](const AdversaryCertificate& strategy) { return strategy.problem.machines.fastest(); };
    EnvelopeBuilder builder(speed_of(*std::ranges::min_element(strategies, {}, speed_of)),
                            speed_of(*std::ranges::max_element(strategies, {}, speed_of)), budget);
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
