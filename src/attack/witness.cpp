#include "attack/witness.hpp"

#include <algorithm>

#include "algorithm/schedule.hpp"
#include "offline/optimum.hpp"
#include "problem/model.hpp"

namespace stretchproof {

std::optional<Witness> replay(const Algorithm& algorithm, std::vector<Number> jobs, const Budget& budget) {
    const Machines& machines = algorithm.problem().machines;
    const ModelRules model = rules_of(algorithm.problem().spec());
    Packing offline = optimum(machines, jobs, &budget);
    if (!model.allows(machines, jobs, offline.makespan)) return std::nullopt;
    const std::optional<Number> total =
        model.told == Told::total ? std::optional(machines.total_speed()) : std::nullopt;
    Schedule online = run_jobs(algorithm, jobs, model.yardstick(offline.makespan), budget, true, total);
    return Witness{std::move(jobs), std::move(offline), std::move(online)};
}

Witness with_announced_total(const Algorithm& algorithm, const Witness& witness, const Budget& budget) {
    const Machines& machines = algorithm.problem().machines;
    const ModelRules model = rules_of(algorithm.problem().spec());
    if (model.told != Told::total) return witness;
    std::vector<Number> gaps = loads_of(machines, witness.jobs, witness.offline.machines), jobs = witness.jobs;
    Number missing = machines.total_speed();
    for (int i = 0; i < machines.count(); ++i) {
        missing -= gaps[i];
        gaps[i] = model.yardstick(witness.offline.makespan) * machines.speed(i) - gaps[i];
    }
    std::ranges::sort(gaps, std::greater());
    for (auto gap = gaps.begin(); missing.sign() > 0; missing -= jobs.back()) jobs.push_back(std::min(*gap++, missing));
    const std::optional<Witness> filled = replay(algorithm, std::move(jobs), budget);
    return filled && filled->online.complete == witness.online.complete ? *filled : witness;
}

std::optional<Witness> with_optimum_one(const Algorithm& algorithm, const Witness& witness,
                                        std::span<const Number> capacities,
                                        const std::function<bool(const Witness&)>& acceptable, const Budget& budget) {
    std::vector<Number> gaps = loads_of(algorithm.problem().machines, witness.jobs, witness.offline.machines);
    for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = capacities[i] - gaps[i];
    std::vector<std::vector<Number>> lists = {witness.jobs};
    for (std::size_t job = witness.jobs.size(); job-- > 0;)
        lists.emplace_back(witness.jobs)[job] += gaps[witness.offline.machines[job]];
    std::erase(gaps, Number());
    for (const Number& gap : gaps) lists.emplace_back(witness.jobs).push_back(gap);
    // With every gap filled, no machine can end earlier without another ending later.
    for (std::vector<Number> filled = witness.jobs; const Number& gap : gaps) {
        filled.push_back(gap);
        lists.push_back(filled);
    }
    for (std::vector<Number>& jobs : lists) {
        std::optional<Witness> tried = replay(algorithm, std::move(jobs), budget);
        if (tried && tried->offline.makespan == 1 && acceptable(*tried)) return tried;
    }
    return std::nullopt;
}

}  // namespace stretchproof
