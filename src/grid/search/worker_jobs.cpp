// The part of Worker that tries one job: its machines, their landings, and the memos or the search for each.
#include <bit>
#include <climits>
#include <tuple>

#include "grid/search/worker.hpp"

namespace stretchproof {

/// The fullest of the fastest machines; in a game that rescales, the machine that would finish first.
int Worker::next_machine(const Frame& frame, int job, MachineSet among) const {
    int best = std::bit_width(among) - 1;
    for (int i = best - 1; i >= 0 && (game_.rescales || game_.symmetry.twin[i + 1]); --i) {
        if ((among >> i & 1) == 0) continue;
        const auto finish = [&](int machine, int other) {
            return std::int64_t{frame.at.levels[machine] + job} * game_.limits[other];
        };
        if (!game_.rescales || finish(i, best) < finish(best, i)) best = i;
    }
    return best;
}

/// The machine after which the safe table leaves the fewest jobs open.
int Worker::machine_to_search(const Frame& frame, const OpenJob& open, MachineSet among) {
    int best = next_machine(frame, open.job, among);
    if (std::has_single_bit(among) || game_.rescales || order_.kind != JobOrder::Kind::quickest) return best;
    int least = INT_MAX;
    for (MachineSet rest = among; rest != 0;) {
        const int machine = next_machine(frame, open.job, rest);
        rest &= ~(MachineSet{1} << machine);
        std::array<Landing, 2> landings;
        game_.landings(frame.at, machine, open.job, landings.data());
        const bool settled = frame.moves.move(open.index, machine).next[0] == Moves::settled;
        const int count =
            settled ? 0 : tables_.safe.count_unsafe_jobs(game_.after(frame.at, machine, landings[0]), scratch_);
        if (count < least) std::tie(least, best) = std::pair(count, machine);
    }
    return best;
}

/// Decides what the memos can decide without a search. A second call tries only the lists that have changed.
Worker::Outcome Worker::look_up(Frame& frame, OpenJob& open) {
    const Learned& learned = tables_.learned;
    MachineSet promising = 0, threatened = 0;
    for (MachineSet rest = open.undecided; rest != 0; rest &= rest - 1) {
        const int machine = std::countr_zero(rest);
        const Moves::Move& move = frame.moves.move(open.index, machine);
        std::array<Learned::Head, 2> heads;
        for (const int k : {0, 1})
            heads[k] = move.next[k] == Moves::settled ? Learned::Head{2} : learned.head(move.next[k]);
        // Without branches, which could not be predicted.
        const MachineSet differs = std::exchange(trial_of(frame, open, machine).seen, heads) == heads ? 0 : 1;
        const MachineSet changed = differs | (open.looked_up ? 0 : 1);
        const MachineSet filled = std::min(heads[0].bits, heads[1].bits) != 0 ? 1 : 0;
        const MachineSet threat = Learned::Head{heads[0].bits | heads[1].bits}.has_adversary() ? 1 : 0;
        promising |= (changed & filled) << machine;
        threatened |= (changed & (threat | (move.may_be_late ? 1 : 0))) << machine;
    }
    open.looked_up = true;

    // Of the answers that are known, the one that adds the fewest rooms makes the most general memo.
    int answer = -1;
    const int before = open.index > 0 ? frame.open[open.index - 1].answer : -1;
    while (promising != 0) {
        const int machine = before >= 0 && (promising >> before & 1) != 0 ? before : std::countr_zero(promising);
        promising &= ~(MachineSet{1} << machine);
        frame.fresh.clear();
        if (!is_known_answer(frame, open, machine)) continue;
        if (answer < 0 || frame.fresh.size() < frame.best.size()) {
            frame.best.swap(frame.fresh);
            answer = machine;
        }
        if (frame.best.empty()) break;
    }
    if (answer >= 0) {
        take_answer(frame, open, answer, frame.best);
        return Outcome::answered;
    }
    for (; threatened != 0; threatened &= threatened - 1)
        if (const int machine = std::countr_zero(threatened); is_known_loss(frame, open, machine))
            open.undecided &= ~(MachineSet{1} << machine);
    return open.undecided == 0 ? Outcome::refuted : Outcome::undecided;
}

void Worker::take_answer(Frame& frame, OpenJob& open, int machine, const std::vector<Room>& rooms) {
    for (const Room room : rooms) frame.exclusions.merge(room, history_);
    open.answer = machine;
    open.rank = game_.machines() + 1;
}

/// The lower landing of a job is the higher one of the job below it. If that job has been answered on this machine,
/// its rooms cover this one's, since a larger job leaves smaller origins.
int Worker::landings_to_answer(const Frame& frame, const OpenJob& open, int machine) const {
    if (open.index == 0) return 2;
    const OpenJob& below = frame.open[open.index - 1];
    return below.answer == machine && below.job == open.job - 1 ? 1 : 2;
}

/// Rules out the dangers of a move, or notes the one that refutes it.
bool Worker::is_in_time(Frame& frame, const OpenJob& open, int machine) {
    if (!frame.moves.move(open.index, machine).may_be_late) return true;
    std::array<Landing, 2> landings;
    for (int k = 0, count = game_.landings(frame.at, machine, open.job, landings.data()); k < count; ++k) {
        const Danger& danger = game_.danger(machine, landings[k].level);
        if (landings[k].volume > danger.volume) continue;
        if (frame.exclusions.rule_out({&danger.room, 1}, open.job, &history_, frame.fresh)) continue;
        trial_of(frame, open, machine).memo = 0;
        trial_of(frame, open, machine).level = landings[k].level;
        return false;
    }
    return true;
}

/// Whether a memo of the algorithm holds after `job`. If so, its origins are in `frame.fresh`.
bool Worker::rules_out(Frame& frame, int job, const Memo& memo) {
    if (!frame.exclusions.rule_out(memo.rooms(), job, &history_, frame.fresh)) return false;
    memo.mark_used();
    return true;
}

/// The same for a memo of the adversary.
bool Worker::allows(int job, const Memo& memo) {
    if (!std::ranges::all_of(memo.rooms(), [&](Room room) { return history_.fits_with(job, room); })) return false;
    memo.mark_used();
    return true;
}

bool Worker::is_known_answer(Frame& frame, const OpenJob& open, int machine) {
    if (!is_in_time(frame, open, machine)) return false;
    const auto holds = [&](const Memo& memo) { return rules_out(frame, open.job, memo); };
    const Moves::Move& move = frame.moves.move(open.index, machine);
    for (int k = 0, count = landings_to_answer(frame, open, machine); k < count; ++k)
        if (move.next[k] != Moves::settled && tables_.learned.find(move.next[k], Winner::algorithm, holds) == 0)
            return false;
    return true;
}

bool Worker::is_known_loss(Frame& frame, const OpenJob& open, int machine) {
    if (!is_in_time(frame, open, machine)) return true;
    const auto holds = [&](const Memo& memo) { return allows(open.job, memo); };
    const Moves::Move& move = frame.moves.move(open.index, machine);
    for (int k = 0, count = landings_to_answer(frame, open, machine); k < count; ++k) {
        if (move.next[k] == Moves::settled || !tables_.learned.head(move.next[k]).has_adversary()) continue;
        if (const MemoId id = tables_.learned.find(move.next[k], Winner::adversary, holds); id != 0) {
            trial_of(frame, open, machine).memo = id;
            return true;
        }
    }
    return false;
}

/// Searches the machines that are undecided. An answer goes into the frame's exclusions.
Worker::Outcome Worker::search_job(Frame& frame, OpenJob& open, bool unless_busy) {
    for (MachineSet untried = open.undecided; untried != 0;) {
        const int machine = machine_to_search(frame, open, untried);
        untried &= ~(MachineSet{1} << machine);
        // If another thread is busy with this machine: once a search has refuted one, the job is likely to win, and
        // then the other machines are needed too. Until then, turn to another job; or, if jobs are large, join that
        // thread.
        const bool likely_to_win = untried != 0 && open.refuted_by_search;
        const Outcome outcome = search_machine(frame, open, machine, unless_busy && (likely_to_win || !frame.joins));
        if (outcome == Outcome::answered) {
            take_answer(frame, open, machine, frame.fresh);
            return outcome;
        }
        if (outcome == Outcome::busy && !likely_to_win) break;
        if (outcome == Outcome::busy) continue;
        open.undecided &= ~(MachineSet{1} << machine);
        open.refuted_by_search = true;
    }
    return open.undecided == 0 ? Outcome::refuted : Outcome::undecided;
}

Worker::Outcome Worker::search_machine(Frame& frame, const OpenJob& open, int machine, bool unless_busy) {
    const Learned& learned = tables_.learned;
    frame.fresh.clear();
    if (!is_in_time(frame, open, machine)) return Outcome::refuted;
    std::array<Landing, 2> landings;
    game_.landings(frame.at, machine, open.job, landings.data());
    Outcome outcome = Outcome::answered;
    for (int k = 0, count = landings_to_answer(frame, open, machine); k < count; ++k) {
        const LevelsId next = frame.moves.move(open.index, machine).next[k];
        if (next == Moves::settled) continue;
        if (learned.find(next, Winner::algorithm, [&](const Memo& one) { return rules_out(frame, open.job, one); }) !=
            0)
            continue;
        MemoId id = learned.head(next) == trial_of(frame, open, machine).seen[k]
                        ? 0
                        : learned.find(next, Winner::adversary, [&](const Memo& one) { return allows(open.job, one); });
        if (id == 0 && unless_busy && tables_.visitors(next).load(std::memory_order_relaxed) > 0) {
            outcome = Outcome::busy;
            continue;
        }
        if (id == 0) {
            history_.push(open.job);
            id = expand(game_.after(frame.at, machine, landings[k]), next);
            history_.pop();
        }
        if (learned[id].winner() == Winner::adversary) {
            trial_of(frame, open, machine).memo = id;
            return Outcome::refuted;
        }
        frame.exclusions.rule_out(learned[id].rooms(), open.job, nullptr, frame.fresh);
    }
    return outcome;
}

}  // namespace stretchproof
