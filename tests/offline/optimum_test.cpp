#include "offline/optimum.hpp"

#include <numeric>
#include <random>

#include "offline/patterns.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

Number least_makespan_of_all(const Machines& machines, const std::vector<Number>& sizes, std::vector<Number>& loads,
                             std::size_t job = 0) {
    if (job == sizes.size()) return makespan_of(machines, loads);
    Number least = -1;
    for (Number& load : loads) {
        load += sizes[job];
        const Number makespan = least_makespan_of_all(machines, sizes, loads, job + 1);
        load -= sizes[job];
        if (least < 0 || makespan < least) least = makespan;
    }
    return least;
}

/// Small whole sizes with many ties; fractions; sizes that differ only after 50 digits; and irrational ones.
std::vector<Number> random_sizes(std::mt19937& random, int kind, int count) {
    const auto below = [&](int end) { return static_cast<int>(random() % end); };
    std::vector<Number> sizes;
    for (int job = 0; job < count; ++job) {
        if (kind == 0) sizes.emplace_back(below(7));
        if (kind == 1) sizes.emplace_back(Rational(1 + below(1000), 1 + below(1000)));
        if (kind == 2) sizes.emplace_back(below(3) + Rational(10).pow(-50) * below(20));
        if (kind == 3) sizes.push_back(below(4) + below(3) * Number::sqrt(3));
    }
    return sizes;
}

Number checked_makespan(const Machines& machines, const std::vector<Number>& sizes) {
    const Packing packing = optimum(machines, sizes);
    CHECK(makespan_of(machines, loads_of(machines, sizes, packing.machines)) == packing.makespan);
    return packing.makespan;
}

}  // namespace

TEST_CASE("the optimum equals the best of all packings") {
    std::mt19937 random(1);
    const std::vector<Machines> parks = {
        Machines::equal(1), Machines::equal(2),  Machines::pair(num("1.72")),        Machines::pair(num("sqrt(3)")),
        Machines::equal(3), Machines({1, 1, 2}), Machines({1, 2, 2, num("sqrt(3)")})};
    for (const Machines& machines : parks)
        for (int round = 0; round < 40; ++round) {
            const std::vector<Number> sizes = random_sizes(random, round % 4,
                                                           round % (machines.count() == 4   ? 6
                                                                    : machines.count() == 3 ? 7
                                                                                            : 11));
            std::vector<Number> loads(machines.count());
            CHECK(checked_makespan(machines, sizes) == least_makespan_of_all(machines, sizes, loads));
        }
}

TEST_CASE("branch and bound from a poor start agrees with the two-machine methods") {
    std::mt19937 random(2);
    for (int round = 0; round < 60; ++round) {
        const Machines machines = Machines::pair(round % 3 == 0 ? Number(1) : num("8/5"));
        std::vector<Number> sizes = random_sizes(random, round % 4, 12);
        sizes.emplace_back(1);
        const ScaledJobs scaled(sizes);
        Packing best{scaled.total, std::vector<int>(scaled.count())};
        Effort effort;
        REQUIRE(search_packings(machines, scaled, best, 0, effort, Effort::usual));
        CHECK(best.makespan == checked_makespan(machines, sizes));
    }
}

TEST_CASE("the bounds and the heuristics agree with branch and bound") {
    std::mt19937 random(5);
    int refuted = 0, packed = 0;
    for (int round = 0; round < 240; ++round) {
        const Machines machines = round % 4 == 3 ? Machines({1, 1, num("3/2"), 2}) : Machines::equal(3 + round % 3);
        std::vector<Number> sizes = round % 4 == 2 ? random_sizes(random, round / 4 % 4, 9) : std::vector<Number>();
        while (sizes.size() < 10 + round % 3U) sizes.emplace_back(round % 20 + 1 + static_cast<int>(random() % 30));
        const ScaledJobs scaled(sizes);
        Packing best{scaled.total, std::vector<int>(scaled.count())};
        Effort effort;
        REQUIRE(search_packings(machines, scaled, best, 0, effort, Effort::usual));
        const auto makespan = [&](const std::vector<int>& placed) {
            REQUIRE(std::ssize(placed) == scaled.count());
            return makespan_of(machines, loads_of(machines, scaled.sizes, placed));
        };
        CHECK(counting_bound(machines, scaled) <= best.makespan);
        CHECK(makespan(multifit(machines, scaled, best.makespan, 2 * best.makespan, effort)) <=
              best.makespan * num("1.4"));
        if (!machines.all_equal()) continue;
        CHECK(makespan(differencing(machines.count(), scaled, effort)) <= best.makespan * num("4/3"));
        if (!Patterns::can_hold(scaled, scaled.units_in(best.makespan))) continue;
        Patterns patterns(scaled, machines.count(), effort);
        const auto capacity = static_cast<int>(scaled.units_in(best.makespan));
        CHECK_FALSE(patterns.refutes(capacity));
        refuted += capacity == scaled.units[0] || patterns.refutes(capacity - 1) ? 1 : 0;
        if (const std::vector<int> placed = patterns.pack(capacity, Effort::usual); !placed.empty()) {
            CHECK(makespan(placed) == best.makespan);
            ++packed;
        }
    }
    CHECK(refuted >= 120);
    CHECK(packed >= 120);
}

TEST_CASE("the optimum of nearly equal sizes, and of planted triples on 40 machines") {
    std::vector<Number> sizes;
    for (int size = 100; size <= 130; ++size) sizes.emplace_back(size);
    CHECK(checked_makespan(Machines::equal(10), sizes) == 406);
    std::mt19937 random(6);
    sizes.clear();
    for (int machine = 0; machine < 40; ++machine) {
        const int first = 190 + static_cast<int>(random() % 55),
                  second = 125 + static_cast<int>(random() % (245 - first));
        sizes.insert(sizes.end(), {first, second, 500 - first - second});
    }
    CHECK(checked_makespan(Machines::many(std::vector<Number>(40, 1)), sizes) == 500);
}

TEST_CASE("the optimum finds a planted perfect split of 40 long numbers") {
    std::mt19937_64 random(3);
    std::vector<Number> sizes;
    Number slow, fast;
    for (int job = 0; job < 39; ++job)
        (job < 15 ? slow : fast) +=
            sizes.emplace_back(Rational(static_cast<std::int64_t>(random() >> 2), 1'000'000'007));
    sizes.push_back(3 * slow - fast);
    CHECK(checked_makespan(Machines::pair(3), sizes) == slow);
}

TEST_CASE("the optimum of 10,000 small whole sizes, with and without room to spare") {
    std::vector<Number> sizes(10'000);
    for (int job = 0; job < 10'000; ++job) sizes[job] = 1 + job % 100;
    CHECK(checked_makespan(Machines::equal(2), sizes) == 252'500);
    CHECK(checked_makespan(Machines::equal(5), sizes) == 101'000);
    sizes.assign(10'001, 10);
    sizes.emplace_back(1);
    CHECK(checked_makespan(Machines::equal(2), sizes) == 50'010);
}

TEST_CASE("the optimum names its limits") {
    std::mt19937 random(4);
    const std::vector<Number> sizes = random_sizes(random, 1, 70);
    Effort effort(nullptr, 2'000'000);
    CHECK(contains(error_of<TooLarge>([&] { optimum(Machines::equal(2), sizes, effort); }), "limit of 2 million"));
    try {
        effort = Effort(nullptr, 2'000'000);
        optimum(Machines::equal(2), sizes, effort);
    } catch (const OptimumOutOfReach& error) {
        CHECK(error.bounds->lower == std::accumulate(sizes.begin(), sizes.end(), Number()) / 2);
        CHECK(error.bounds->packing.makespan < error.bounds->lower * num("1.0001"));
    }
    CHECK(contains(error_of([] { offline_optimum(Machines::equal(2), std::vector<Number>{1, -1}); }), "negative"));
    std::vector<Number> long_sum(12);
    for (int job = 0; job < 12; ++job) long_sum[job] = 1 / (Rational(10).pow(1000) + job);
    CHECK(contains(error_of<TooLarge>([&] { optimum(Machines::equal(2), long_sum); }), "10000 digits"));
}

}  // namespace stretchproof::test
