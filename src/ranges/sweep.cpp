#include "ranges/sweep.hpp"

#include <algorithm>
#include <mutex>

#include "base/parallel.hpp"
#include "stretchproof/bound.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

SpeedMessage bracket_speed(SpeedMessage task, const SweepOptions& options, const Limits& limits) {
    const auto bound_of = [](const std::optional<SpeedResult::Side>& side, std::string& text) {
        return side ? std::optional(Bound{side->ratio, side->grid, Certificate::from_text(std::move(text))})
                    : std::nullopt;
    };
    const SpeedResult& earlier = task.result;
    SpeedMessage answer{{earlier.problem}};
    SpeedResult& result = answer.result;
    result.progress = earlier.progress;
    // Whatever befalls one speed must not end the others.
    try {
        const Bracket found =
            bracket(result.problem, {.eps = options.eps,
                                     .grid = options.grid,
                                     .limits = limits,
                                     .start = {bound_of(earlier.lower, task.lower), bound_of(earlier.upper, task.upper),
                                               "", earlier.progress}});
        if (found.lower) answer.lower = found.lower->certificate.text();
        if (found.lower) result.lower = {found.lower->ratio, found.lower->grid};
        if (found.upper) answer.upper = found.upper->certificate.text();
        if (found.upper) result.upper = {found.upper->ratio, found.upper->grid};
        if (options.grid == 0) result.progress = found.progress;
        if (found.stopped.empty()) result.whole_grid = options.grid;
        result.stopped = found.stopped;
    } catch (const TooLarge& error) {
        result.stopped = error.what();
    } catch (const std::bad_alloc&) {
        result.stopped = "memory ran out";
    }
    return answer;
}

namespace {

RankLink::Work sweep_work(const SweepOptions& options, const Budget& budget) {
    return [&options, &budget](const std::string& task) {
        return bracket_speed(SpeedMessage::parse(task), options, budget.rest(options.seconds_per_speed)).str();
    };
}

}  // namespace

/// Memory is measured for the whole process, so a speed that takes too much also stops those that run beside it. They
/// all get a second turn at the end, one at a time, and go on from where they were.
void sweep_on_threads(SweepFolder& folder, const std::vector<Number>& speeds, const SweepOptions& options,
                      const Budget& budget, const std::function<void(const SpeedResult&)>& done) {
    std::mutex mutex;
    std::vector<Number> crowded_out;
    const auto run = [&](const Number& speed, int threads, bool alone) {
        if (budget.spent()) return;
        std::unique_lock lock(mutex);
        SpeedMessage task = folder.task(speed);
        lock.unlock();
        Limits limits = budget.rest(options.seconds_per_speed);
        limits.threads = threads;
        const SpeedMessage answer = bracket_speed(std::move(task), options, limits);
        lock.lock();
        const SpeedResult& result = folder.record(answer);
        if (alone || result.stopped.find("memory") == std::string::npos) return done(result);
        crowded_out.push_back(speed);
    };
    parallel_for(budget.threads(), speeds.size(), [&](std::size_t index, int /*worker*/) {
        run(speeds[index], std::max(1, budget.threads() / static_cast<int>(speeds.size())),
            budget.threads() == 1 || speeds.size() == 1);
    });
    for (const Number& speed : crowded_out) run(speed, budget.threads(), true);
}

void sweep_on_ranks(RankLink& ranks, SweepFolder& folder, const std::vector<Number>& speeds,
                    const SweepOptions& options, const Budget& budget,
                    const std::function<void(const SpeedResult&)>& done) {
    auto speed = speeds.begin();
    ranks.lead([&] { return speed == speeds.end() ? "" : folder.task(*speed++).str(); }, sweep_work(options, budget),
               [&](const std::string& answer) { done(folder.record(SpeedMessage::parse(answer))); }, budget);
    ranks.leave();
}

void serve_sweep(RankLink& ranks, const SweepOptions& options, const Budget& budget) {
    ranks.serve(sweep_work(options, budget));
    ranks.leave();
}

}  // namespace stretchproof
