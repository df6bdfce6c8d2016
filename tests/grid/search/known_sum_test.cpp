#include <map>

#include "grid/search/minimax.hpp"
#include "stretchproof/bound.hpp"
#include "support/small_games.hpp"

namespace stretchproof::test {
namespace {

/// The games with a known total size, straight from their definition: a position is the loads and the list of jobs,
/// and the optimum is found by trying every packing. With `real_jobs`, those are levels and buckets.
class NaiveKnownSum {
  public:
    NaiveKnownSum(const Machines& machines, Number ratio, int grid, bool real_jobs)
        : machines_(machines),
          ratio_(std::move(ratio)),
          grid_(grid),
          real_jobs_(real_jobs),
          total_(machines.total_speed() * grid) {}

    bool adversary_wins() { return wins(List(machines_.count()), {}); }

  private:
    using List = std::vector<int>;

    Number optimum(const List& jobs, std::size_t placed, List& loads) const {
        std::optional<Number> best;
        for (int i = 0; i < machines_.count(); ++i) {
            if (placed == jobs.size()) {
                best = std::max(best.value_or(0), loads[i] / machines_.speed(i));
                continue;
            }
            loads[i] += jobs[placed];
            const Number found = optimum(jobs, placed + 1, loads);
            best = std::min(best.value_or(found), found);
            loads[i] -= jobs[placed];
        }
        return best.value_or(0);
    }
    const Number& final_optimum(const List& jobs) {
        const auto [known, fresh] = optima_.try_emplace(jobs);
        if (List loads(machines_.count()); fresh) known->second = std::max<Number>(grid_, optimum(jobs, 0, loads));
        return known->second;
    }

    bool wins_after(List loads, int machine, int rise, const List& jobs) {
        loads[machine] += rise;
        if (!possible(loads, 0)) return false;
        const Number allowed = ratio_ * machines_.speed(machine) * final_optimum(jobs);
        if (real_jobs_ ? loads[machine] > allowed : loads[machine] >= allowed) return true;
        return rise > 0 && wins(loads, jobs);
    }
    bool possible(const List& loads, int job) const {
        for (const int load : loads) job += real_jobs_ ? std::max(load - 1, 0) : load;
        return real_jobs_ ? job < total_ : job <= total_;
    }
    bool wins(const List& loads, const List& jobs) {
        if (const auto known = memo_.find({loads, jobs}); known != memo_.end()) return known->second;
        bool result = false;
        for (int job = real_jobs_ ? 0 : 1; !result && possible(loads, job); ++job) {
            List more = jobs;
            if (job > 0) more.insert(std::ranges::upper_bound(more, job), job);
            result = true;
            for (int i = machines_.count() - 1; result && i >= 0; --i)
                result = (real_jobs_ && wins_after(loads, i, job + 1, more)) ||
                         ((!real_jobs_ || loads[i] > 0) && wins_after(loads, i, job, more));
        }
        return memo_[{loads, jobs}] = result;
    }

    Machines machines_;
    Number ratio_;
    int grid_;
    bool real_jobs_;
    Number total_;
    std::map<List, Number> optima_;
    std::map<std::pair<List, List>, bool> memo_;
};

/// The best lower bound, in steps of 1/60.
Bound best_on_grid(const Problem& problem, int grid) {
    Rational ratio = 2;
    for (;; ratio -= Rational(1, 60))
        if (ProofResult result = prove_lower(problem, ratio, grid, {{.threads = 1}}); result.certificate)
            return {ratio, grid, *result.certificate};
}

bool valid_as(const Certificate& certificate, Model model) {
    Json file = Json::parse(certificate.text());
    file["model"] = model_name(model);
    return verify(file.dump()).valid;
}

}  // namespace

TEST_CASE("with a known total size, both games agree with a naive minimax") {
    std::mt19937 random(10);
    std::map<std::pair<bool, bool>, int> seen;
    for (int round = 0; round < 80; ++round) {
        const bool upper = round % 2 == 1;
        const Problem problem{random_small_machines(random, 3), Model::known_sum};
        const int most_units = problem.machines.count() == 2 ? 9 : upper ? 6 : 7;  // the naive way is slow
        const int grid = std::max<int>((most_units / problem.machines.total_speed()).floor().to_int64(), 1);
        const Number ratio = Rational(24 + random() % (upper ? 30 : 12), 24);
        INFO(problem.str(), ", ratio ", ratio.str(), ", grid ", grid, ", upper ", upper);
        const bool adversary_wins = NaiveKnownSum(problem.machines, ratio, grid, upper).adversary_wins();
        const ProofResult result =
            (upper ? prove_upper : prove_lower)(problem, ratio, grid, {{.threads = 1 + round / 2 % 2}});
        CHECK(result.verdict == (adversary_wins != upper ? Verdict::proved : Verdict::not_proved));
        if (result.certificate) CHECK(verify(result.certificate->text()).valid);
        ++seen[{upper, adversary_wins}];
    }
    REQUIRE(seen.size() == 4);
    for (const auto& [outcome, count] : seen) CHECK(count >= 6);
    // On this grid the adversary needs an optimum above 1.
    CHECK(prove_lower({Machines::equal(3), Model::known_sum}, num("18/13"), 13).verdict == Verdict::proved);
    CHECK(prove_lower({Machines::equal(3)}, num("18/13"), 13).verdict == Verdict::not_proved);
}

TEST_CASE("knowing the total size is never better than knowing the optimum, nor worse than knowing nothing" *
          doctest::skip(sanitized)) {
    std::mt19937 random(11);
    for (int round = 0; round < 10; ++round) {
        const Machines machines = random_small_machines(random, 3);
        INFO(machines.str());
        const auto on_grid = [&](Model model, int finest) {
            return bracket({machines, model},
                           {.grid = finest - static_cast<int>(random() % (finest / 2)), .polish = false});
        };
        const int finest = machines.count() == 2 ? 30 : 6;
        const Bracket optimum = on_grid(Model::known_opt, finest), total = on_grid(Model::known_sum, finest);
        const Bracket nothing = on_grid(Model::online, 2);
        REQUIRE((optimum.lower && total.lower && total.upper && nothing.upper));
        CHECK(optimum.lower->ratio <= total.upper->ratio);
        CHECK(total.lower->ratio <= total.upper->ratio);
        CHECK(total.lower->ratio <= nothing.upper->ratio);
    }
}

TEST_CASE("known total size: the published ratio for two equal machines, and the published lower bound for three") {
    const Bracket two = bracket({Machines::equal(2), Model::known_sum}, {.limits = {}});
    REQUIRE((two.lower && two.upper));
    CHECK(two.lower->ratio == num("4/3"));
    CHECK(two.upper->ratio == num("4/3"));
    const Bracket three = bracket({Machines::equal(3), Model::known_sum}, {.eps = Rational(1, 60), .limits = {}});
    REQUIRE((three.lower && three.upper));
    const Number published = num("1+(sqrt(129)-9)/6");
    CHECK(three.lower->ratio > published - num("1e-6"));
    CHECK(three.upper->ratio >= published);
    CHECK(three.upper->ratio < num("27/19"));
}

TEST_CASE("an adversary that is relabelled with another model is valid only if its grid forces the ratio there") {
    std::mt19937 random(12);
    std::map<std::pair<Model, Model>, std::array<int, 2>> verdicts;
    for (int round = 0; round < 24; ++round) {
        const Machines machines = round < 3 ? Machines::equal(2) : random_small_machines(random, 3);
        const Model own = all_models.at(round % 3);
        const int grid = machines.count() == 2 ? 3 + round / 3 % 3 : 2;
        const Bound bound = best_on_grid({machines, own}, grid);
        for (const Model model : all_models) {
            const bool valid = valid_as(bound.certificate, model);
            ++verdicts[{own, model}].at(valid ? 1 : 0);
            if (!valid) continue;
            CHECK((model == Model::known_sum ? NaiveKnownSum(machines, bound.ratio, grid, false).adversary_wins()
                                             : Minimax({machines, model}, bound.ratio, grid, false).adversary_wins()));
        }
    }
    CHECK(verdicts[{Model::known_opt, Model::known_sum}][0] == 0);  // a list of optimum 1 can be filled up to the total
    CHECK(verdicts[{Model::online, Model::known_sum}][0] > 0);
    CHECK_FALSE(valid_as(best_on_grid({Machines::equal(3), Model::known_sum}, 13).certificate, Model::known_opt));
}

TEST_CASE("a map that is relabelled with a model in which its ratio is too low is rejected") {
    const auto map = [](Model model, const char* ratio, int grid) {
        return prove_upper({Machines::equal(3), model}, num(ratio), grid).certificate;
    };
    const std::optional<Certificate> optimum = map(Model::known_opt, "25/18", 36),
                                     total = map(Model::known_sum, "3/2", 10);
    REQUIRE((optimum && total));
    CHECK(valid_as(*optimum, Model::known_opt));
    CHECK_FALSE(valid_as(*optimum, Model::known_sum));  // 25/18 is below 1.3929
    CHECK_FALSE(valid_as(*optimum, Model::online));
    CHECK(valid_as(*total, Model::known_sum));
    CHECK_FALSE(valid_as(*total, Model::online));  // 3/2 is below 5/3
}

}  // namespace stretchproof::test
