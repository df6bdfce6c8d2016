// The optimal ratio at one speed. The search runs in rounds; after each, what it has gained is made exact and checked.
// Rounds are measured in effort and not in seconds, so that one thread with one seed repeats itself.
#include <utility>

#include "base/parallel.hpp"
#include "check/book.hpp"
#include "check/own_proof.hpp"
#include "formats/header.hpp"
#include "grid/game/game.hpp"
#include "gridless/proof.hpp"
#include "gridless/speed_bracket.hpp"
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
          best_(speed_),
          solvers_(seeded_solvers(budget_.threads(), options.seed)) {}

    Bracket run() {
        try {
            take(options_.start);
            certify_both();
            head_start();
            if (!is_exact() && is_searched()) {
                const auto pass_on = [&](const Bracket& so_far) { offer_better(so_far); };
                take(bracket(problem_, {.limits = budget_.rest(), .on_progress = pass_on}));
            }
            for (int round = 0, stalls = 0; !is_exact() && stalls < 5; ++round) {
                if (round > 0 && is_searched()) borrow(round);
                stalls += search(effort_of_a_second + effort_given_ / 4, true) ? 0 : 1;
            }
            if (!is_exact()) bracket_.stopped = "the two bounds differ by less than the search can tell apart";
        } catch (const Stopped&) {
            certify_after_stop(Side::lower);
            certify_after_stop(Side::upper);
            if (!is_exact()) bracket_.stopped = budget_.reason();
        }
        return bracket_;
    }

  private:
    static constexpr std::int64_t effort_of_a_second = 4'000;  // roughly, on one core

    /// Most speeds close within a second. For the others the grids get their turn, so that they never do better.
    void head_start() {
        const double limit = options_.limits.seconds;
        const auto all = static_cast<std::int64_t>(effort_of_a_second * (limit > 0 ? std::min(1.0, limit / 20) : 1));
        for (bool last = false; !last && !is_exact();) {
            const std::int64_t effort = std::max(effort_given_, effort_of_a_second / 8);
            last = effort_given_ + effort >= all;
            search(std::min(effort, all - effort_given_), last, limit / 10);
        }
    }

    bool is_exact() const { return bracket_.lower && bracket_.upper && bracket_.lower->ratio == bracket_.upper->ratio; }

    bool is_searched() const { return best_.speed() == speed_; }

    /// A tree that barely wins here, or only with very many jobs, wins clearly a little further along its own curve.
    void borrow(int round) {
        const Number speed = speed_ + Rational((round % 2 == 0 ? 3 : -3) * (1 + (round - 1) / 2 % 4), 1'000);
        SpeedBracket near(std::max<Number>(speed, 1));
        near.offer(best_.root());
        narrow(near, solvers_, 10'000, budget_);
        best_.offer(near.root());
        if (near.tree() == nullptr) return;
        best_.offer(*near.tree(), budget_);
        try_sand(*near.tree());
    }

    /// One round. False if the bracket closed in floats but not exactly. The search then starts afresh.
    bool search(std::int64_t effort, bool tries_sand, double most_seconds = 0) {
        effort_given_ += effort;
        narrow(best_, solvers_, effort, Budget(budget_.rest(most_seconds)));
        certify_both();
        if (!is_exact() && (tries_sand || best_.closed()) && best_.tree() != nullptr)
            try_sand(TunedTree(*best_.tree()));
        if (is_exact() || !best_.closed()) return true;
        best_ = SpeedBracket(speed_);
        for (gridless::Solver& solver : solvers_) solver.clear_lessons();
        return false;
    }

    void certify_both() {
        budget_.check();
        certify_upper(budget_);
        certify_lower(budget_);
    }

    /// Wherever the stop came, the last gains get a moment for their check. A side without a bound has no gains yet, so
    /// its check is short, and is not cut off.
    void certify_after_stop(Side side) {
        const Budget moment({budget_.threads(), (side == Side::lower ? bracket_.lower : bracket_.upper) ? 0.5 : 0});
        try {
            side == Side::lower ? certify_lower(moment) : certify_upper(moment);
        } catch (const Stopped&) {
            return;  // the bound before those gains stands
        }
    }

    void certify_upper(const Budget& budget) {
        const std::optional<RationalFunction> formula = least_ratio(*best_.root(), speed_);
        if (!formula || (bracket_.upper && bracket_.upper->ratio <= formula->at(speed_))) return;
        LessonsCertificate lessons = certificate_of(best_.root());
        lessons.single = {speed_, formula->at(speed_)};
        const Book::Start start{.lesson = book_.add(lessons.lessons)[lessons.starts[0].lesson]};
        const std::vector<int> used = book_.under({start.lesson});
        parallel_for(budget.threads(), used.size(),
                     [&](std::size_t k, int /*worker*/) { book_.fault(used[k], budget); });
        require_own_proof([&] { book_.check(start, budget, lessons.single); });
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
        if (ratio.is_rational() && ratio.rational().bits() <= RationalFunction::most_bits)
            formula->ratio = ratio.rational();
        require_own_proof([&] { return check_formula(formula->to_json(), budget_); });
        offer(bracket_.lower, {ratio, 0, Certificate::from_text(formula->to_json().dump_lines())});
    }

    void offer(std::optional<Bound>& side, Bound bound) {
        side = std::move(bound);
        if (bracket_.lower && bracket_.upper && bracket_.upper->ratio < bracket_.lower->ratio)
            throw std::logic_error("an upper bound is below a lower bound");
        if (options_.on_progress) options_.on_progress(bracket_);
    }

    void offer_better(const Bracket& other) {
        if (other.lower && (!bracket_.lower || other.lower->ratio > bracket_.lower->ratio))
            offer(bracket_.lower, *other.lower);
        if (other.upper && (!bracket_.upper || other.upper->ratio < bracket_.upper->ratio))
            offer(bracket_.upper, *other.upper);
    }

    /// Takes checked bounds from elsewhere, and lets the search go on from their trees and lessons.
    void take(const Bracket& other) {
        offer_better(other);
        if (is_exact()) return;
        const bool lower = other.lower && bracket_.lower && other.lower->ratio == bracket_.lower->ratio;
        const bool upper = other.upper && bracket_.upper && other.upper->ratio == bracket_.upper->ratio;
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
    std::int64_t effort_given_ = 0;  // to each solver
    Book book_;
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
    require_exact_range({problem.machines.fastest()});
}

Bracket exact_bracket(const Problem& problem, const ExactOptions& options) {
    require_exact_problem(problem);
    return ExactSearch(problem, options).run();
}

}  // namespace stretchproof
