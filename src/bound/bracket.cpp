// Narrows the bracket from both sides, on ever finer grids. Neither game improves steadily with the grid, so many are
// tried; each first gets the one question whether it improves on the best so far.
#include <fmt/core.h>

#include <cmath>
#include <tuple>
#include <utility>

#include "algorithm/greedy.hpp"
#include "bound/greedy_match.hpp"
#include "bound/grid_choice.hpp"
#include "certify/certify.hpp"
#include "grid/search/prove.hpp"
#include "grid/search/team.hpp"
#include "math/algebraic.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"
#include "trees/nearby_trees.hpp"
#include "trees/polish.hpp"

namespace stretchproof {
namespace {

/// One game that is solved on ever finer grids.
struct Front {
    Side side;
    bool remembers_jobs = true;
    int Bracket::Progress::*done = &Bracket::Progress::upper_grid;
    double seconds = 0, seconds_at_last_gain = 0;
    std::string ended{};  // why no finer grid can be tried
    Failures failures{};
    bool leaps = false;  // it asks only for next_rung(), and not for every gain

    /// The front with the least of this goes next, so one that has stopped gaining gets a third of the time.
    double weighted_seconds() const {
        return ended.empty() ? seconds + (leaps ? 0 : 2 * (seconds - seconds_at_last_gain)) : INFINITY;
    }
};

class BracketSearch {
  public:
    BracketSearch(const Problem& problem, const BracketOptions& options, Mail* mail)
        : problem_(problem),
          options_(options),
          mail_(mail),
          budget_(options.limits),
          fronts_{{Side::lower, true, &Bracket::Progress::lower_grid}, {Side::upper}} {
        if (rules_of(problem.spec()).scale_free)
            fronts_.insert(fronts_.begin() + 1, {Side::upper, false, &Bracket::Progress::loads_grid});
        fronts_.back().leaps = skips_games(fronts_.back());
        if (!one_grid()) start_from(options.start);
    }

    Bracket run() {
        try {
            if (one_grid())
                for (Front& front : fronts_) improve(front, options_.grid);
            if (!one_grid() && rules_of(problem_.spec()).scale_free) start_from_greedy();
            while (!one_grid() && !narrow_enough())
                advance(*std::ranges::min_element(fronts_, {}, &Front::weighted_seconds));
            polish_small_tree();
            if (!one_grid() && options_.eps < BracketOptions().eps) borrow_nearby_trees();
        } catch (const Stopped& stop) {
            if (!narrow_enough()) bracket_.stopped = budget_.spent() ? budget_.reason() : stop.what();
        } catch (const std::bad_alloc&) {
            if (!narrow_enough()) bracket_.stopped = "memory ran out";
        }
        return bracket_;
    }

  private:
    /// Grids may be skipped only with the bounds that they gave. An upper bound shows how far its own game has come.
    void start_from(const Bracket& start) {
        bracket_ = {start.lower, start.upper, "", start.progress};
        if (!start.lower || !progress_.unpolished || *progress_.unpolished > start.lower->ratio) {
            progress_.lower_grid = 0;
            progress_.unpolished.reset();
        }
        if (!start.upper) progress_.upper_grid = progress_.loads_grid = 0;
        if (start.upper && progress_.*fronts_[1].done == 0) go_back_to_upper(fronts_[1]);
    }

    /// The front goes on from the grid that gave the upper bound, which may have more to give.
    void go_back_to_upper(const Front& front) { progress_.*front.done = std::max(bracket_.upper->grid - 1, 0); }

    /// Online, greedy is hard to beat, and on few machines it is often optimal. Short lists then prove that, so the
    /// lower game gets a few coarse grids to meet it exactly, however wide a bracket would do.
    void start_from_greedy() {
        const std::vector<Rules::Term> speeds = speed_terms(problem_.machines);
        const Budget slice(budget_.rest(std::max(2.0, options_.limits.seconds / 4)));
        const Certification greedy = certify({greedy_rules(speeds, problem_.spec()), speeds, {}},
                                             Interval::point(problem_.machines.fastest()), slice, 2);
        const SpeedFinding& found = greedy.findings.front();
        if (!found.upper || !found.certificate) return;
        offer(Side::upper, {found.upper->constant(), 0, Certificate::from_text(found.certificate->dump_lines())});
        if (std::optional<AdversaryCertificate> match = match_greedy(problem_, found.upper->constant(), budget_))
            offer(Side::lower, {found.upper->constant(), 0, Certificate(std::move(*match))});
        constexpr int most_machines = 3, most_grid = 6;
        if (problem_.machines.count() > most_machines) return;
        const Rational asked = std::exchange(eps_, 0);
        while (!narrow_enough() && progress_.lower_grid < most_grid && fronts_[0].ended.empty()) advance(fronts_[0]);
        eps_ = asked;
    }

    bool one_grid() const { return options_.grid > 0; }
    bool narrow_enough() const {
        return !one_grid() && bracket_.lower && bracket_.upper &&
               bracket_.upper->ratio <= bracket_.lower->ratio * (1 + eps_);
    }
    /// The online upper game gains steadily with the grid, and has too many different ratios to try them all.
    bool is_steady(const Front& front) const {
        return front.side == Side::upper && rules_of(problem_.spec()).scale_free;
    }
    /// On two machines the grids are cheap, and a lucky one may lead to the exact ratio, so all that can gain are
    /// tried.
    bool skips_games(const Front& front) const {
        return !one_grid() && !is_steady(front) && problem_.machines.count() > 2;
    }
    /// The ratio to beat. For the lower game it is the one before polishing, since a better tree may start below that.
    std::optional<Number> best(Side side) const {
        if (side == Side::lower) return progress_.unpolished;
        return bracket_.upper ? std::optional(bracket_.upper->ratio) : std::nullopt;
    }

    void advance(Front& front) {
        budget_.check();
        if (!front.ended.empty()) throw Stopped(front.ended);
        // The work grows with a high power of the grid, and the higher the more machines there are.
        const int machines = problem_.machines.count();
        int& done = progress_.*front.done;
        const int first = done + 1 + done / (is_steady(front) ? 2 * machines : machines <= 2 ? 16 : 48);
        const int grid = best_fitting_grid(problem_.machines, front.side, first, first + first / 16);
        const double start = budget_.elapsed();
        const std::optional<Number> before = best(front.side);
        try {
            improve(front, grid);
            if (!narrow_enough()) done = grid;  // or else the grid may have more to give
        } catch (const TooLarge& refusal) {
            if (first == 1 && front.side == Side::lower) throw;  // nothing at all can be proved
            give_up(front, refusal.what());
        } catch (const Stopped& stop) {
            budget_.check();
            give_up(front, stop.what());
        }
        // A quick grid counts by its size and not by the clock, so that a short run gives the same bracket each
        // time.
        const double spent = budget_.elapsed() - start;
        front.seconds += spent > 0.5 ? spent : 1e-6 * grid * grid;
        if (!too_large_to_polish_) polish_small_tree();
        if (grid >= 300) borrow_nearby_trees();  // from here on, a grid costs more than that does
        if (best(front.side) != before) front.seconds_at_last_gain = front.seconds;
    }

    /// A leap was too far. The grids that it passed over may still gain a little.
    void give_up(Front& front, const std::string& why) {
        if (std::exchange(front.leaps, false) && bracket_.upper) {
            go_back_to_upper(front);
        } else {
            front.ended = why;
        }
    }

    void improve(Front& front, int grid) {
        if (!best(front.side) && !find_first(front, grid)) return;
        const bool lower = front.side == Side::lower;
        const std::optional<Bound>& opposite = lower ? bracket_.upper : bracket_.lower;
        Number out_of_reach = opposite ? opposite->ratio : lower ? problem_.machines.count() + 1 : 1;
        const auto part_way = [&](const Rational& part) {
            const Number from = *best(front.side), step = (out_of_reach - from) * part;
            const Number near = from + step * Rational(7, 8), far = from + step * Rational(9, 8);
            return lower ? rational_between(near, far) : rational_between(far, near);
        };
        const auto is_open = [&] {
            return !narrow_enough() && (lower ? best(front.side) < out_of_reach : best(front.side) > out_of_reach);
        };
        if (is_steady(front) && !one_grid()) {
            while (is_open() && !attempt(front, part_way(Rational(1, 6)), grid)) {
            }
            return;
        }
        if (front.leaps && opposite) {
            while (is_open() && !attempt(front, next_rung(opposite->ratio, *best(front.side), eps_), grid)) {
            }
            return;
        }
        // Most grids gain nothing, which the nearest ratio shows at once. Otherwise bisect.
        if (!is_open() || attempt(front, part_way(Rational(1, 1'000'000)), grid)) return;
        while (is_open())
            if (const auto failed = attempt(front, part_way(Rational(1, 2)), grid)) out_of_reach = *failed;
    }

    /// A first bound for this side. The fastest machine alone is within a factor of the machine count.
    bool find_first(Front& front, int grid) {
        if (front.side == Side::lower) return !attempt(front, 1, grid);
        for (Rational ratio = 2; ratio <= 8 * problem_.machines.count(); ratio *= Rational(3, 2))
            if (!attempt(front, ratio, grid)) return true;
        return false;
    }

    /// Takes the bound if it is proved. If not, returns the most modest ratio that is not worth another try on this
    /// grid.
    std::optional<Number> attempt(Front& front, const Number& ratio, int grid) {
        Game game(problem_, front.side, ratio, grid);
        game.remembers_jobs = front.remembers_jobs;
        const Number below = std::max<Number>(game.ratio_below, 1), above = game.ratio_above.value_or(ratio);
        const bool lower = front.side == Side::lower;
        const Number& claimed = lower ? above : below;
        if (is_hopeless(front, game, claimed)) return lower ? below : above;
        // One search may not use up the time of the other fronts.
        Limits limits = budget_.rest();
        const bool shares = !one_grid() && limits.seconds > 0 && std::ranges::count(fronts_, "", &Front::ended) > 1;
        if (shares) limits.seconds /= 2;
        ProofResult result = prove_game(game, claimed, {limits}, {}, mail_);
        if (result.verdict == Verdict::unknown && shares && result.search_seconds >= limits.seconds)
            throw Stopped(
                fmt::format("a search used up its share of the time limit of {:.6g} s", limits.stated_seconds));
        if (result.verdict == Verdict::unknown) throw Stopped(result.stopped);
        if (!result.certificate) {
            front.failures.add(game);
            return lower ? below : above;
        }
        if (lower) unpolished_nodes_ = result.certificate->adversary()->nodes.size();
        const Bound bound{claimed, grid, std::move(*result.certificate)};
        if (lower) std::tie(progress_.unpolished, progress_.unpolished_grid) = std::pair(above, grid);
        offer(front.side, bound);
        return std::nullopt;
    }

    bool is_hopeless(const Front& front, const Game& game, const Number& claimed) const {
        const std::optional<Bound>& opposite = front.side == Side::lower ? bracket_.upper : bracket_.lower;
        if (!opposite) return false;
        if (front.side == Side::lower ? claimed > opposite->ratio : claimed < opposite->ratio) return true;
        // A lower game must beat the bound before polishing, and its margin is judged by that one too.
        const std::optional<Number> lower = front.side == Side::lower ? best(Side::lower) : opposite->ratio;
        return skips_games(front) && lower && bracket_.upper &&
               front.failures.speak_against(game, *lower, bracket_.upper->ratio);
    }

    void offer(Side side, const Bound& bound) {
        std::optional<Bound>& held = side == Side::lower ? bracket_.lower : bracket_.upper;
        if (held && (side == Side::lower ? bound.ratio <= held->ratio : bound.ratio >= held->ratio)) return;
        held = bound;
        if (bracket_.lower && bracket_.upper && bracket_.upper->ratio < bracket_.lower->ratio)
            throw std::logic_error("an upper bound is below a lower bound");
        if (options_.on_progress) options_.on_progress(bracket_);
    }

    /// On three or more machines a large tree takes seconds, and in some problems no tree gains anything. Until one
    /// has, the large ones wait until those seconds are a small part of the run.
    bool is_polishing_due() const {
        constexpr std::size_t few_nodes = 50;
        return one_grid() || problem_.machines.count() <= 2 || polishing_has_gained_ ||
               unpolished_nodes_ <= few_nodes || budget_.elapsed() > 16;
    }

    /// Finds the best grid strategy again as a small tree, and gives its jobs their best exact sizes.
    void polish_small_tree() {
        if (!options_.polish || !progress_.unpolished || polished_ == progress_.unpolished || !is_polishing_due())
            return;
        polished_ = progress_.unpolished;
        const Budget slice(budget_.rest(std::max(2.0, budget_.elapsed() / 2)));
        try {
            Limits one_thread = slice.rest();
            one_thread.threads = 1;
            const std::optional<AdversaryCertificate> tree = find_adversary(
                problem_, *polished_, progress_.unpolished_grid, {JobOrder::Kind::largest_first}, one_thread);
            too_large_to_polish_ = std::ssize(tree.value().nodes) > most_polish_nodes;
            offer_polished(polish(tree.value(), slice));
        } catch (const Stopped&) {
            too_large_to_polish_ = true;
            budget_.check();
        }
    }

    void borrow_nearby_trees() {
        if (!options_.polish || !bracket_.lower || bracket_.lower->certificate.adversary() == nullptr ||
            std::exchange(borrowed_, true))
            return;
        offer_polished(best_of_nearby_speeds(*bracket_.lower->certificate.adversary(), budget_));
    }

    void offer_polished(AdversaryCertificate polished) {
        if (polished.ratio <= bracket_.lower->ratio) return;
        polishing_has_gained_ = true;
        const Bound bound{polished.ratio, progress_.unpolished_grid, Certificate(std::move(polished))};
        require_accepted(bound.certificate, budget_);
        offer(Side::lower, bound);
    }

    const Problem& problem_;
    const BracketOptions& options_;
    Mail* mail_;
    Rational eps_ = options_.eps;
    Budget budget_;
    std::vector<Front> fronts_;
    Bracket bracket_;
    Bracket::Progress& progress_ = bracket_.progress;
    std::optional<Number> polished_;
    std::size_t unpolished_nodes_ = 0;
    bool too_large_to_polish_ = false, polishing_has_gained_ = false, borrowed_ = false;
};

}  // namespace

Bracket bracket(const Problem& problem, const BracketOptions& options) {
    if (options.grid <= 0 && options.eps <= 0) throw InputError("eps must be positive");
    const Team team(options.ranks, "bound for " + problem.str(), options.limits);
    return team.leads() ? BracketSearch(problem, options, team.mail()).run() : Bracket{};
}

}  // namespace stretchproof
