#include "grid/game/kernels.hpp"

#include <random>

#include "grid/search/solver.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("every vector path agrees with the portable one") {
    std::mt19937_64 random(5);
    const Kernels& portable = available_kernels().front();
    for (const Kernels& kernels : available_kernels()) {
        INFO(std::string(kernels.name));
        for (int round = 0; round < 1000; ++round) {
            const int words = 1 + random() % 20, low = random() % 200, high = low + random() % 2;
            std::vector<Word> strip(high / 64 + words + 1), jobs(words, ~Word{0}), same = jobs;
            std::ranges::generate(strip, std::ref(random));
            kernels.clear_answered(jobs.data(), words, strip.data(), low, high);
            portable.clear_answered(same.data(), words, strip.data(), low, high);
            CHECK(jobs == same);
        }
        const Budget budget({.threads = 1});
        const Game fine({Machines::pair(num("8/5"))}, Side::upper, num("349/256"), 160);
        Solver solver(fine, budget, {}, kernels), reference(fine, budget, {}, portable);
        CHECK(solver.solve(budget) == reference.solve(budget));
        CHECK(solver.positions() == reference.positions());
    }
}

}  // namespace stretchproof::test
