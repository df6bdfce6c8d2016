#include "ranges/sweep.hpp"

#include <algorithm>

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
    const Budget turn(limits);
    // Whatever befalls one speed must not end the others.
    try {
        const Bracket found =
            bracket(result.problem, {.eps = options.eps,
                                     .grid = options.grid,
                                     .limits = turn.rest(),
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
    answer.lacked_room = !result.stopped.empty() && !turn.out_of_time();
    return answer;
}

Driver<SpeedMessage> sweep_driver(const SweepOptions& options, RankLink* ranks, const Budget& budget) {
    const auto work = [&options, &budget](SpeedMessage task, int /*first*/, int threads) {
        Limits limits = budget.rest(options.seconds_per_speed);
        limits.threads = threads;
        return bracket_speed(std::move(task), options, limits);
    };
    return {budget, ranks, work, &SpeedMessage::str,
            [](const std::string& text, const Budget& /*checking*/) { return SpeedMessage::parse(text); }};
}

/// Memory is measured for the whole process, so a speed that takes too much also stops those that run beside it. They
/// all get a second turn at the end, one at a time, and go on from where they were.
void bracket_speeds(const Driver<SpeedMessage>& driver, SweepFolder& folder, const std::vector<Number>& speeds,
                    const std::function<void(const SpeedResult&)>& done) {
    std::vector<Number> crowded_out;
    const auto take_turns = [&](const std::vector<Number>& waiting, int workers) {
        auto speed = waiting.begin();
        driver.lead(
            workers, [&] { return speed == waiting.end() ? std::nullopt : std::optional(folder.task(*speed++)); },
            [&](const SpeedMessage& answer) {
                const SpeedResult& result = folder.record(answer);
                if (workers == 1 || !answer.lacked_room || driver.budget.spent()) return done(result);
                crowded_out.push_back(result.speed());
            });
    };
    take_turns(speeds, std::clamp(static_cast<int>(speeds.size()), 1, driver.budget.threads()));
    if (!crowded_out.empty()) take_turns(crowded_out, 1);
}

}  // namespace stretchproof
