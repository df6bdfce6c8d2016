// The optimal ratio at one speed. The search runs in rounds; after each, what it has gained is made exact and checked.
#include <utility>

#include "check/lessons.hpp"
#include "check/own_proof.hpp"
#include "formats/header.hpp"
#include "gridless/proof.hpp"
#include "gridless/squeeze.hpp"
#include "problem/model.hpp"
#include "stretchproof/exact.hpp"
#include "trees/sand.hpp"
#include "trees/tree_sizes.hpp"

namespace stretchproof {
namespace {

class ExactSearch {
  public:
    ExactSearch(const Problem& problem, const ExactOptions& options)
        : problem_(problem),
          speed_(problem.machines.fastest()),
          options_(options),
          budget_(options.limits),
          best_(speed_) {
        for (int thread = 0; thread < budget_.threads(); ++thread) solvers_.emplace_back(thread);
    }

    Bracket run() {
        try {
            take(options_.start);
            // Most speeds close at once. For the others the grids get their turn, so that they never do better.
            const double head_start = options_.limits.seconds > 0 ? std::min(1.0, options_.limits.seconds / 20) : 1;
            search(head_start);
            if (!is_exact() && is_searched()) take(bracket(problem_, {.limits = budget_.rest()}));
            for (int round = 0, stalls = 0; !is_exact() && stalls < 5; ++round) {
                if (round > 0 && is_searched()) borrow(round);
                stalls += search(1 + budget_.elapsed() / 4) ? 0 : 1;
            }
            if (!is_exact()) bracket_.stopped = "the two bounds differ by less than the search can tell apart";
        } catch (const Stopped&) {
            if (!is_exact()) bracket_.stopped = budget_.reason();
        }
        return bracket_;
    }

  private:
    bool is_exact() const { return bracket_.lower && bracket_.upper && bracket_.lower->ratio == bracket_.upper->ratio; }

    bool is_searched() const { return best_.speed() == speed_; }

    /// A tree that barely wins here, or only with very many jobs, wins clearly a little further along its own curve.
    void borrow(int round) {
        const Number speed = speed_ + Rational((round % 2 == 0 ? 3 : -3) * (1 + (round - 1) / 2 % 4), 1'000);
        SpeedBracket near(std::max<Number>(speed, 1));
        near.offer(best_.root());
        squeeze(near, solvers_, 10'000, budget_);
        best_.offer(near.root());
        if (near.tree() == nullptr) return;
        best_.offer(*near.tree(), budget_);
        try_sand(*near.tree());
    }

    /// False if the bracket closed in floats but not exactly. The search then starts afresh.
    bool search(double seconds) {
        budget_.check();
        if (!is_exact()) squeeze(best_, solvers_, INT64_MAX / 2, Budget(budget_.rest(seconds)));
        // After a stop, the last gains still get a moment for their check.
        const Budget checking(budget_.spent() ? Limits{budget_.threads(), 0.5} : budget_.rest());
        certify_upper(checking);
        certify_lower(checking);
        if (!is_exact() && !budget_.spent() && best_.tree() != nullptr) try_sand(TunedTree(*best_.tree()));
        if (is_exact() || !best_.closed()) return true;
        best_ = SpeedBracket(speed_);
        for (gridless::Solver& solver : solvers_) solver.clear_lessons();
        return false;
    }

    void certify_upper(const Budget& budget) {
        const std::optional<RationalFunction> formula = least_ratio(*best_.root(), speed_);
        if (!formula || (bracket_.upper && bracket_.upper->ratio <= formula->at(speed_))) return;
        LessonsCertificate lessons = certificate_of(best_.root());
        lessons.single = {speed_, formula->at(speed_)};
        require_own_proof([&] { return check_lessons(lessons, budget); });
        offer(bracket_.upper, {lessons.single->ratio, 0, Certificate::from_text(lessons.to_json().dump_lines())});
    }

    void certify_lower(const Budget& budget) {
        // One job as large as the optimum allows shows the ratio 1.
        AdversaryCertificate best{
            problem_, 1, {{speed_, {AdversaryCertificate::reached, AdversaryCertificate::reached}}}};
        if (best_.tree() != nullptr && is_searched()) keep_if_better(*best_.tree(), best, budget);
        if (bracket_.lower && best.ratio <= bracket_.lower->ratio) return;
        require_own_proof([&] { return check_adversary(best, budget); });
        offer(bracket_.lower, {best.ratio, 0, Certificate(best)});
    }

    /// Plain jobs are preferred to sand, since more programs can read their certificate.
    void try_sand(const TunedTree& tree) {
        std::optional<FormulaCertificate> formula = with_sand(tree, speed_, is_searched() ? best_.low() : 1, budget_);
        const Number ratio = formula ? formula->ratio.at(speed_) : 0;
        if (!formula || !bracket_.lower || ratio <= bracket_.lower->ratio) return;
        if (const std::optional<SizedTree<Number>> jobs = without_sand(*formula, speed_)) {
            try {
                const AdversaryCertificate plain = fold(*jobs, problem_.machines, ratio);
                check_adversary(plain, budget_);
                return offer(bracket_.lower, {ratio, 0, Certificate(plain)});
            } catch (const Invalid&) {
                if (jobs->tree.size() <= 600 && is_searched())
                    best_.offer(TreeTuner({1, speed_}, budget_).start(*jobs, ratio), budget_);
            }
            certify_lower(budget_);
            if (ratio <= bracket_.lower->ratio) return;
        }
        formula->to = formula->from = speed_;
        if (ratio.is_rational()) formula->ratio = ratio.rational();
        require_own_proof([&] { return check_formula(formula->to_json(), budget_); });
        offer(bracket_.lower, {ratio, 0, Certificate::from_text(formula->to_json().dump_lines())});
    }

    void offer(std::optional<Bound>& side, Bound bound) {
        side = std::move(bound);
        if (bracket_.lower && bracket_.upper && bracket_.upper->ratio < bracket_.lower->ratio)
            throw std::logic_error("an upper bound is below a lower bound");
        if (options_.on_progress) options_.on_progress(bracket_);
    }

    /// Takes checked bounds from elsewhere, and lets the search go on from their trees and lessons.
    void take(const Bracket& other) {
        const bool lower = other.lower && (!bracket_.lower || other.lower->ratio > bracket_.lower->ratio);
        const bool upper = other.upper && (!bracket_.upper || other.upper->ratio < bracket_.upper->ratio);
        if (lower) offer(bracket_.lower, *other.lower);
        if (upper) offer(bracket_.upper, *other.upper);
        if (is_exact()) return;
        if (const AdversaryCertificate* adversary =
                lower && is_searched() ? other.lower->certificate.adversary() : nullptr)
            if (const auto tree = unfold(*adversary, true))
                best_.offer(TreeTuner({1, speed_}, budget_).start(*tree, adversary->ratio), budget_);
        if (!upper || other.upper->grid > 0) return;
        const Json file = Json::parse(other.upper->certificate.text(), &budget_);
        if (format_of(file) != LessonsCertificate::format) return;
        if (const gridless::LessonPtr root = gridless::root_of(LessonsCertificate::from_json(file))) best_.offer(root);
    }

    const Problem& problem_;
    Number speed_;
    const ExactOptions& options_;
    Budget budget_;
    SpeedBracket best_;
    std::vector<gridless::Solver> solvers_;
    Bracket bracket_;
};

}  // namespace

void require_exact_problem(const Problem& problem) {
    if (problem.machines.count() != 2)
        throw InputError(
            "the exact search is for two machines only: on more, what is left of an optimal packing is no "
            "longer one sorted list of numbers. Leave out --exact for a bracket from grids");
    require_model(
        problem.spec(), Model::known_opt, "the exact search",
        "its situations rest on a packing that fits within time 1; leave out --exact for a bracket from grids");
}

Bracket exact_bracket(const Problem& problem, const ExactOptions& options) {
    require_exact_problem(problem);
    return ExactSearch(problem, options).run();
}

}  // namespace stretchproof
