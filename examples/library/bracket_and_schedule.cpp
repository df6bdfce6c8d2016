// Brackets the optimal ratio for speeds 1 and 8/5, saves the algorithm that proves the upper bound, and runs it.
#include <iostream>
#include <stretchproof/bound.hpp>
#include <stretchproof/schedule.hpp>

namespace sp = stretchproof;

int main() try {
    const sp::Problem problem{sp::Machines::pair(sp::Rational(8, 5)), sp::Model::known_opt};
    const sp::Bracket bracket = sp::bracket(problem, {.eps = sp::Rational(1, 50)});
    if (!bracket.lower || !bracket.upper) {
        std::cerr << "no bracket: " << bracket.stopped << '\n';
        return 3;
    }
    std::cout << "The optimal ratio lies between " << bracket.lower->ratio.str() << " and "
              << bracket.upper->ratio.str() << ".\n";

    bracket.upper->certificate.save("upper.json");
    const auto algorithm = sp::load_algorithm("upper.json");
    const std::vector<sp::Number> jobs = sp::parse_jobs("3 5 2 7 4 5");
    const sp::Schedule schedule = sp::schedule(*algorithm, jobs);
    for (std::size_t job = 0; job < schedule.machines.size(); ++job)
        std::cout << "A job of size " << jobs[job].str() << " goes to machine " << schedule.machines[job] + 1 << ".\n";
    if (!schedule.ratio) return 1;
    std::cout << "The makespan is " << schedule.makespan.str() << ", which is " << schedule.ratio->str()
              << " times the optimum.\n";
    return *schedule.ratio <= bracket.upper->ratio ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
