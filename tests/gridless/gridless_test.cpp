#include <cmath>
#include <numeric>
#include <random>
#include <set>

#include "check/lessons.hpp"
#include "gridless/job_elimination.hpp"
#include "gridless/proof.hpp"
#include "gridless/solver.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

using namespace gridless;

bool satisfies(const std::vector<Row>& rows, const std::vector<int>& point) {
    return std::ranges::all_of(
        rows, [&](const Row& row) { return std::inner_product(point.begin(), point.end(), row.begin(), 0) <= 0; });
}

/// Follows every line of play, with real packings.
bool really_loses(const Loss& loss, std::array<double, 2> free, const std::vector<std::array<double, 2>>& packings) {
    const Loss step = first_step(loss);
    std::vector<std::array<double, 2>> next;
    for (const auto& [first, second] : packings)
        for (const std::array left : {std::array{first - step.job, second}, std::array{first, second - step.job}})
            if (std::min(left[0], left[1]) > -1e-9) next.push_back(left);
    for (const int machine : {0, 1}) {
        std::array after = free;
        after[machine] -= step.job;
        if (step.next[machine] ? !really_loses(*step.next[machine], after, next) : after[machine] > 1e-9) return false;
    }
    return !next.empty();
}

gridless::Outcome solved(Solver& solver, const Situation& start) {
    const Budget budget({.threads = 1});
    for (;;)
        if (gridless::Outcome outcome = solver.attempt(start, 2'000, budget); outcome.lesson || outcome.loss)
            return outcome;
}

}  // namespace

TEST_CASE("the marks are what the packings of the jobs so far leave on a machine") {
    std::mt19937 random(1);
    for (int game = 0; game < 50; ++game) {
        Situation situation = Situation::start(1 + static_cast<double>(random() % 100) / 70, 1.4);
        std::set<std::pair<double, double>> packings{{situation.marks[1], situation.marks[2]}};
        for (int round = 0; round < 6; ++round) {
            const double job = snapped(situation.top() * std::uniform_real_distribution(0.01, 0.6)(random));
            situation = situation.after(static_cast<int>(random() % 2), job);
            std::set<double> left{0};
            for (const auto& [first, second] : std::exchange(packings, {}))
                for (const auto& [a, b] : {std::pair(first - job, second), std::pair(first, second - job)})
                    if (a >= 0 && b >= 0) {
                        packings.emplace(a, b);
                        left.insert({a, b});
                    }
            CHECK(std::ranges::is_sorted(situation.marks));
            CHECK(std::set(situation.marks.begin(), situation.marks.end()) == left);
        }
    }
}

TEST_CASE("carving leaves exactly the points where some job fits") {
    std::mt19937 random(2);
    const auto draw = [&](int least, int most) { return least + static_cast<int>(random() % (most - least + 1)); };
    int inside = 0, outside = 0;
    for (int system = 0; system < 40; ++system) {
        std::vector<Row> rows(6);
        for (Row& row : rows) {
            row = {draw(-8, 0), draw(-2, 2), draw(-2, 2), draw(0, 2), draw(0, 2)};
            row[job_column] = draw(-1, 1);
        }
        JobElimination elimination(2, {}, {Values{1}, Values{1}});
        elimination.add_conditions(rows);
        elimination.add_bounds(rows, rows);
        CHECK(elimination.eliminate().empty());  // coefficients this small are not rounded
        for (int trial = 0; trial < 60; ++trial) {
            std::vector point{1, draw(0, 4), draw(0, 4), draw(0, 2), draw(2, 4)};
            point.resize(job_column + 1);
            const bool kept = satisfies(elimination.rows(), point);
            bool fits = false;
            for (point[job_column] = -40; point[job_column] <= 40; ++point[job_column])
                fits = fits || satisfies(rows, point);
            CHECK(kept == fits);
            ++(fits ? inside : outside);
        }
    }
    CHECK(std::min(inside, outside) > 200);
}

TEST_CASE("the solver wins just above the optimal ratio and loses just below, with proofs") {
    Solver solver(3);  // the same lessons and traps serve all speeds
    for (const auto& [speed, ratio] :
         {std::pair("1", "4/3"), {"1.2", "22/17"}, {"29/20", "185/136"}, {"1.57", "1185/871"}, {"2", "4/3"}}) {
        const std::string name = speed;
        INFO(name);
        const double s = num(speed).to_double(), r = num(ratio).to_double();
        const LessonPtr root = solved(solver, Situation::start(s, r + 1e-7)).lesson;
        REQUIRE(root);
        LessonsCertificate certificate = certificate_of(root);
        certificate.single = {num(speed), least_ratio(*root, num(speed)).value().at(num(speed))};
        CHECK(check_lessons(certificate, Budget()).ratio == ratio);
        CHECK(rough_ratio(*root, s) == doctest::Approx(r).epsilon(1e-12));
        CHECK(certificate_of(root_of(certificate)).to_json().dump() == certificate_of(root).to_json().dump());

        const Situation below = Situation::start(s, r - 1e-5);
        const LossPtr loss = solved(solver, below).loss;
        REQUIRE(loss);
        CHECK(really_loses(*loss, below.free, {{below.marks[1], below.marks[2]}}));
    }
}

}  // namespace stretchproof::test
