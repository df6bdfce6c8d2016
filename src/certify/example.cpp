#include "certify/example.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "offline/optimum.hpp"
#include "problem/model.hpp"

namespace stretchproof::certifier {
namespace {

class Tidier {
  public:
    Tidier(const Algorithm& algorithm, const Number& ratio, bool or_equal, const Budget& budget)
        : algorithm_(algorithm),
          model_(rules_of(algorithm.problem().spec())),
          ratio_(ratio),
          or_equal_(or_equal),
          budget_(budget) {}

    /// Every list that is kept has been replayed, so the work can end at any point.
    Witness tidy(Witness witness) {
        if (!refutes(witness)) throw std::logic_error("a job list of the certifier does not replay");
        try {
            budget_.check();
            if (witness.jobs.size() > most_tidied) return with_announced_total(algorithm_, witness, budget_);
            improve(witness);
        } catch (const OptimumOutOfReach&) {
        } catch (const Stopped&) {
        }
        return best_.value_or(witness);
    }

  private:
    static constexpr std::size_t most_tidied = 64;

    void improve(Witness& witness) {
        shorten(witness);
        if (model_.scale_free) witness = counterexample(scaled(witness)).value_or(witness);
        offer(witness);
        int offered = 0;  // rounded sizes are easier to check by hand
        for (std::int64_t grid = 1; grid <= 1'000'000'000 && offered < 6; grid = grid < 100 ? grid + 1 : grid * 10) {
            std::vector<Number> rounded;
            for (const Number& job : witness.jobs)
                rounded.emplace_back((job * grid + Number(Rational(1, 2))).floor() / grid);
            std::erase(rounded, Number());
            if (const std::optional<Witness> still = counterexample(std::move(rounded))) {
                offer(*still);
                ++offered;
            }
        }
    }

    bool refutes(const Witness& witness) const {
        return !witness.online.complete || (or_equal_ ? witness.online.ratio >= ratio_ : witness.online.ratio > ratio_);
    }

    static std::vector<Number> scaled(const Witness& witness) {
        std::vector<Number> jobs = witness.jobs;
        for (Number& job : jobs) job /= witness.offline.makespan;
        return jobs;
    }

    std::optional<Witness> counterexample(std::vector<Number> jobs) const {
        try {
            std::optional<Witness> witness = replay(algorithm_, std::move(jobs), budget_);
            return witness && !witness->jobs.empty() && refutes(*witness) ? witness : std::nullopt;
        } catch (const OptimumOutOfReach&) {
            return std::nullopt;  // a list whose optimum is out of reach cannot be replayed
        }
    }

    /// Drops a job, or merges it into the one before, while that leaves a counterexample.
    void shorten(Witness& witness) const {
        for (std::size_t before = 0; before != witness.jobs.size();) {
            before = witness.jobs.size();
            for (std::size_t job = before; job-- > 0;) {
                std::vector<Number> jobs = witness.jobs;
                jobs.erase(jobs.begin() + job);
                std::optional<Witness> shorter = counterexample(jobs);
                if (!shorter && job > 0) {
                    jobs[job - 1] += witness.jobs[job];
                    shorter = counterexample(jobs);
                }
                if (shorter) witness = std::move(*shorter);
            }
        }
    }

    /// Best is a list that `schedule` runs to its end, then a short one, then one that is short to write.
    static std::tuple<bool, std::size_t, std::size_t> awkwardness(const Witness& witness) {
        std::size_t letters = 0;
        for (const Number& job : witness.jobs) letters += job.str().size();
        return {!witness.online.complete, witness.jobs.size(), letters};
    }

    void offer(const Witness& witness) {
        const auto better = [&](const Witness& tried) {
            return refutes(tried) && (!best_ || awkwardness(tried) < awkwardness(*best_));
        };
        const std::vector<Number>& capacities = algorithm_.problem().machines.speeds();
        if (model_.optimum_is_one()) {
            while (auto filled = with_optimum_one(algorithm_, witness, capacities, better, budget_))
                best_ = std::move(filled);
        } else if (Witness filled = with_announced_total(algorithm_, witness, budget_); better(filled)) {
            best_ = std::move(filled);
        }
    }

    const Algorithm& algorithm_;
    ModelRules model_;
    const Number& ratio_;
    bool or_equal_;
    const Budget& budget_;
    std::optional<Witness> best_;
};

}  // namespace

std::optional<Witness> tidy_example(const Algorithm& algorithm, const std::vector<Number>& jobs, const Number& ratio,
                                    bool or_equal, const Budget& budget, const Budget& tidying) {
    try {
        std::optional<Witness> given = replay(algorithm, jobs, budget);
        if (!given) throw std::logic_error("a job list of the certifier is not allowed in its model");
        return Tidier(algorithm, ratio, or_equal, tidying).tidy(std::move(*given));
    } catch (const OptimumOutOfReach&) {
        return std::nullopt;
    }
}

}  // namespace stretchproof::certifier
