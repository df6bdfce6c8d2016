#include "grid/search/opening.hpp"

#include <fmt/core.h>

#include "grid/search/worker.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

std::vector<int> opening_jobs(const Game& game, const std::vector<Number>& sizes, const Budget& budget) {
    constexpr std::size_t longest = 1000;
    if (sizes.empty()) return {};
    if (sizes.size() > longest)
        throw TooLarge(fmt::format("an opening of {} jobs is past the limit of {}", sizes.size(), longest));
    History history(game);
    Position at;
    std::vector<int> jobs;
    for (const Number& size : sizes) {
        budget.check();
        const auto refusal = [&](std::string_view why) {
            return InputError(fmt::format("job {} of the opening (size {}) {}", jobs.size() + 1, size.str(), why));
        };
        const Number units = size * game.grid;
        if (size.sign() <= 0) throw refusal("is not positive");
        if (units > game.largest_job(at))
            throw refusal(fmt::format("is too large: there is room for at most {}, in units of the optimum",
                                      Rational(game.largest_job(at), game.grid).str()));
        if (units != units.floor()) throw refusal(fmt::format("is no multiple of the grid's unit, 1/{}", game.grid));
        const int job = static_cast<int>(units.floor().to_int64());
        if (!history.fits_with(job, game.whole)) throw refusal("cannot be packed together with those before it");
        history.push(job);
        at.volume += job;
        jobs.push_back(job);
    }
    return jobs;
}

/// It looks up no memo before the opening's end, since that memo might send another job.
MemoId Worker::play_opening(const Position& at, std::span<const int> jobs) {
    Learned& learned = tables_.learned;
    const LevelsId levels_id = tables_.index.id_of(at.levels);
    if (jobs.empty()) return expand(at, levels_id);
    if (const auto known = opening_wins_.find(levels_id); known != opening_wins_.end()) return known->second;
    budget_->check();
    const auto frame = std::make_unique<Frame>(tables_);
    frame->at = at;
    frame->moves.list_one(at, levels_id, jobs[0]);
    frame->trials.resize(game_.machines());
    const OpenJob open{jobs[0], 0, frame->moves.machines(0)};
    for (MachineSet untried = open.undecided; untried != 0;) {
        const int machine = next_machine(*frame, open.job, untried);
        untried &= ~(MachineSet{1} << machine);
        if (!is_in_time(*frame, open, machine)) continue;
        const Position next = game_.after(at, machine, {at.levels[machine] + open.job, at.volume + open.job});
        if (frame->moves.move(0, machine).next[0] == Moves::settled)
            return learned.store(arena_, tables_.index.id_of(next.levels), Winner::algorithm, {}, 0);
        history_.push(open.job);
        const MemoId reply = play_opening(next, jobs.subspan(1));
        history_.pop();
        if (learned[reply].winner() == Winner::algorithm) return reply;
        trial_of(*frame, open, machine).memo = reply;
    }
    collect_needs(*frame, open);
    return opening_wins_[levels_id] = learned.store(arena_, levels_id, Winner::adversary, needs_.rooms(), open.job);
}

}  // namespace stretchproof
