#include "grid/search/replies.hpp"

#include <bit>

namespace stretchproof {

bool ReplyFinder::find(const Memo& memo) {
    replies_.clear();
    rooms_ = memo.rooms();
    at_ = game_.position(tables_.index.levels(memo.levels_id));
    return memo.winner() == Winner::adversary ? find_for_adversary(memo) : find_for_algorithm(memo);
}

/// Whether jobs that fit none of the memo's rooms do not fit this one.
bool ReplyFinder::rules_out(Room room) const {
    return std::ranges::any_of(rooms_, [&](Room outer) { return game_.layout.within(room, outer); });
}

bool ReplyFinder::rules_out(Room room, int job) const {
    return !game_.layout.any_origin(room, job, [&](Room origin) { return !rules_out(origin); });
}

/// Whether jobs that fit all of the memo's rooms fit this one together with `job`.
bool ReplyFinder::provides(Room room, int job) const {
    return game_.layout.any_origin(room, job, [&](Room origin) {
        return std::ranges::any_of(rooms_, [&](Room inner) { return game_.layout.within(inner, origin); });
    });
}

template <class Holds>
MemoId ReplyFinder::best_memo(LevelsId levels_id, const Holds& holds) const {
    const Learned& learned = tables_.learned;
    MemoId best = 0;
    for (MemoId id = learned.first(levels_id); id != 0; id = learned.next(id)) {
        if (learned[id].winner() != tables_.prover() || !std::ranges::all_of(learned[id].rooms(), holds)) continue;
        if (taken_(id)) return id;
        best = id;
    }
    return best;
}

bool ReplyFinder::find_for_adversary(const Memo& memo) {
    const int job = memo.job;
    const bool in_opening = opening_.contains(memo.levels_id);
    for (int machine = 0; machine < game_.machines(); ++machine) {
        if (game_.symmetry.repeats(at_.levels, machine)) {
            replies_.push_back(replies_.back());
            continue;
        }
        const Landing landing{at_.levels[machine] + job, at_.volume + job};
        const Danger& danger = game_.danger(machine, landing.level);
        if (landing.volume <= danger.volume && provides(danger.room, job)) {
            replies_.push_back(0);
            continue;
        }
        if (!game_.leads_on(at_, machine, landing)) return false;
        const LevelsId next = tables_.index.id_of(game_.after(at_, machine, landing).levels);
        replies_.push_back(in_opening && opening_.contains(next) ? opening_.at(next) : best_memo(next, [&](Room room) {
            return provides(room, job);
        }));
        if (replies_.back() == 0) return false;
    }
    return true;
}

bool ReplyFinder::find_for_algorithm(const Memo& memo) {
    moves_.list(at_, memo.levels_id);
    const std::vector<int>& jobs = moves_.jobs();
    int machine = -1;
    for (std::size_t index = 0; index < jobs.size(); ++index) {
        if (!game_.rescales && rules_out(game_.whole, jobs[index])) break;
        machine = best_answer(index, index > 0 && jobs[index - 1] == jobs[index] - 1 ? machine : -1);
        if (machine < 0) return false;
    }
    if (!game_.rescales) return true;
    replies_.push_back(best_memo(tables_.index.id_of(game_.halved(at_).levels),
                                 [&](Room room) { return rules_out(game_.doubled(room)); }));
    return replies_.back() != 0;
}

/// The machine that adds the fewest memos to the proof, or -1. On the machine of the job just below, the lower
/// landing has its reply already.
int ReplyFinder::best_answer(std::size_t index, int machine_below) {
    int best = -1, least = 3;
    std::array<MemoId, 2> chosen{};
    for (MachineSet rest = moves_.machines(index); rest != 0 && least > 0;) {
        const bool goes_on = machine_below >= 0 && (rest >> machine_below & 1) != 0;
        const int machine = goes_on ? machine_below : std::countr_zero(rest);
        rest &= ~(MachineSet{1} << machine);
        std::array<MemoId, 2> found{};
        if (!answer(index, machine, goes_on ? 1 : 2, found)) continue;
        for (MemoId& id : found) id = id != 0 && taken_(id) ? 0 : id;
        if (const int added = 2 - static_cast<int>(std::ranges::count(found, 0)); added < least)
            std::tie(best, least, chosen) = std::tuple(machine, added, found);
    }
    std::ranges::remove_copy(chosen, std::back_inserter(replies_), 0);
    return best;
}

bool ReplyFinder::answer(std::size_t index, int machine, int landings, std::array<MemoId, 2>& found) const {
    const Moves::Move& move = moves_.move(index, machine);
    const int job = moves_.jobs()[index];
    for (const LevelsId next : move.next)
        if (next != Moves::settled && tables_.learned.first(next) == 0) return false;
    std::array<Landing, 2> late;
    for (int k = 0, count = move.may_be_late ? game_.landings(at_, machine, job, late.data()) : 0; k < count; ++k) {
        const Danger& danger = game_.danger(machine, late[k].level);
        if (late[k].volume <= danger.volume && !rules_out(danger.room, job)) return false;
    }
    for (int k = 0; k < landings; ++k) {
        if (move.next[k] == Moves::settled) continue;
        found[k] = best_memo(move.next[k], [&](Room room) { return rules_out(room, job); });
        if (found[k] == 0) return false;
    }
    return true;
}

void drop_unfounded(Tables& tables, const Budget& budget) {
    const OpeningWins none;
    ReplyFinder finder(tables, none, [](MemoId) { return true; });
    const std::function<bool(const Memo&)> unfounded = [&](const Memo& memo) { return !finder.find(memo); };
    // A job raises a level, and with it the number of the vector.
    for (std::size_t levels_id = tables.learned.positions(); levels_id-- > 0; budget.check())
        tables.learned.drop_if(levels_id, tables.prover(), unfounded);
}

}  // namespace stretchproof
