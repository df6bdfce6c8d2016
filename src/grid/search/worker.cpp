// The part of Worker that decides one position: which jobs to try, in which order, and what to learn.
#include "grid/search/worker.hpp"

#include <fmt/core.h>

#include <bit>

#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr int deepest = 5'000;  // jobs in a row; this keeps the recursion within a thread's stack

// Work on another job is wasted if the one that was put off wins. So a thread joins the other instead, at once if this
// near the root, and otherwise when that work has taken this many positions for each thread.
constexpr std::size_t shared_depth = 6;
constexpr std::uint64_t patience = 150;

/// Counts this thread among the visitors of a position for as long as it lives.
class CountedVisit {
  public:
    explicit CountedVisit(std::atomic<std::uint8_t>* visitors) : visitors_(visitors) {
        if (visitors_ != nullptr) visitors_->fetch_add(1, std::memory_order_relaxed);
    }
    ~CountedVisit() {
        if (visitors_ != nullptr) visitors_->fetch_sub(1, std::memory_order_relaxed);
    }
    CountedVisit(const CountedVisit&) = delete;
    CountedVisit& operator=(const CountedVisit&) = delete;

  private:
    std::atomic<std::uint8_t>* visitors_;
};

std::uint64_t shuffled_size(std::uint64_t seed, LevelsId levels_id, int job) {
    const std::uint64_t noise = ((seed * 0xD6E8FEB86659FD93U ^ levels_id) + job) * 0x9E3779B97F4A7C15U >> 56;
    return static_cast<std::uint64_t>(job) * (seed == 0 ? 1 : 512 + noise);
}

}  // namespace

Worker::Worker(Tables& tables, JobOrder order, int number, int threads)
    : tables_(tables),
      game_(tables.game),
      order_(order),
      number_(number),
      threads_(threads),
      history_(game_),
      needs_(game_) {}

void Worker::set_peers(Peers* peers) {
    if (peers_ != nullptr) peers_->collect(number_, unsent_, {});
    peers_ = peers;
}

MemoId Worker::solve(const Position& at, const std::vector<int>& steps, const Budget& budget,
                     const std::atomic<bool>& halt, std::span<const int> opening) {
    budget_ = &budget;
    halt_ = &halt;
    depth_ = 0;
    history_.reset(steps);
    try {
        opening_wins_.clear();
        return play_opening(at, opening);
    } catch (const Halted&) {
        return 0;
    }
}

MemoId Worker::expand(const Position& at, LevelsId levels_id) {
    budget_->check();
    if (halt_->load(std::memory_order_relaxed)) throw Halted{};
    if (history_.depth() > deepest) throw Stopped(fmt::format("a line of play passed the limit of {} jobs", deepest));
    if (depth_ == frames_.size()) frames_.push_back(std::make_unique<Frame>(tables_));
    Frame& frame = *frames_[depth_];
    frame.at = at;
    frame.levels_id = levels_id;
    frame.steps = history_.depth();
    frame.positions_before = positions_;
    // Below the root, the caller has just tried the memos for these loads.
    frame.seen = depth_ == 0 ? 0 : tables_.learned.first(levels_id);
    if (const MemoId known = memo_from_elsewhere(frame); known != 0) return known;

    const CountedVisit visit(threads_ == 1 ? nullptr : &tables_.visitors(levels_id));
    if (++positions_ % 16 == 0) look_around();
    const std::size_t depth = depth_++;
    MemoId memo = 0;
    for (frame.joins = depth < shared_depth; memo == 0; frame.joins = true) {
        try {
            memo = decide(frame);
        } catch (const Overtaken& overtaken) {
            if (overtaken.depth != depth) throw;
            memo = overtaken.memo;
            depth_ = depth + 1;
            while (history_.depth() > frame.steps) history_.pop();
        }
    }
    depth_ = depth;
    return memo;
}

/// Minds the memory and the other ranks, and unwinds to a position on the stack that another has solved meanwhile.
void Worker::look_around() {
    if (positions_ % 1024 == 0 && tables_.is_crowded()) throw Crowded{};
    if (alone()) return;
    if (peers_ != nullptr) {
        path_.clear();
        for (std::size_t depth = 0; depth <= depth_; ++depth) path_.push_back(frames_[depth]->levels_id);
        peers_->collect(number_, unsent_, path_);
        if (number_ == 0) peers_->trade(arena_);
    }
    for (std::size_t depth = 0; depth + 1 < depth_; ++depth) {
        Frame& frame = *frames_[depth];
        const MemoId known = memo_from_elsewhere(frame);
        if (known != 0 || (frame.patience_ends != 0 && positions_ > frame.patience_ends)) throw Overtaken{depth, known};
    }
}

MemoId Worker::decide(Frame& frame) {
    frame.exclusions.clear();
    frame.put_off.clear();
    frame.patience_ends = 0;
    if (game_.rescales)
        if (const MemoId loss = follow_doubling(frame); loss != 0) return loss;
    frame.moves.list(frame.at, frame.levels_id);
    const std::size_t possible = open_jobs(frame);
    // The jobs nearest to a win come first, as in proof-number search. The others may never need to be looked up.
    for (int rank = 0; rank <= game_.machines(); ++rank) {
        frame.turn.clear();
        for (OpenJob& open : std::span(frame.open).first(possible)) {
            if (open.rank != rank) continue;
            if (!open.looked_up) {
                const Outcome outcome = look_up(frame, open);
                if (outcome == Outcome::refuted) return learn_adversary_win(frame, open);
                if (outcome == Outcome::answered) continue;
                open.rank = std::max(rank, rank_of(open.undecided));
            }
            if (open.rank == rank) frame.turn.push_back(&open);
        }
        if (frame.turn.empty()) continue;
        order_turn(frame);
        if (const MemoId memo = search_jobs(frame, frame.turn, !alone()); memo != 0) return memo;
    }
    frame.patience_ends = 0;
    if (const MemoId memo = search_jobs(frame, frame.put_off, false); memo != 0) return memo;
    answer_impossible_jobs(frame, possible);
    return learn(frame, Winner::algorithm, frame.exclusions.rooms(), 0);
}

/// Ranks the jobs as if every memo of the adversary held. Returns how many of them can come after this history.
std::size_t Worker::open_jobs(Frame& frame) {
    const Learned& learned = tables_.learned;
    const std::vector<int>& jobs = frame.moves.jobs();
    frame.open.resize(jobs.size());
    if (frame.trials.size() < jobs.size() * game_.machines()) frame.trials.resize(jobs.size() * game_.machines());
    const auto is_possible = [&](int job) { return game_.rescales || history_.fits_with(job, game_.whole); };
    const std::size_t possible = jobs.empty() || is_possible(jobs.back())
                                     ? jobs.size()
                                     : std::ranges::partition_point(jobs, is_possible) - jobs.begin();
    for (std::uint32_t index = 0; index < jobs.size(); ++index) {
        MachineSet threatened = 0;
        for (MachineSet rest = frame.moves.machines(index); rest != 0; rest &= rest - 1) {
            const int machine = std::countr_zero(rest);
            const Moves::Move& move = frame.moves.move(index, machine);
            bool threat = move.may_be_late;
            for (const LevelsId next : move.next) {
                if (next == Moves::settled) continue;
                const Learned::Head head = learned.head(next);
                threat |= head.has_adversary();
                if (head.first() != 0) __builtin_prefetch(&learned[head.first()]);
            }
            threatened |= static_cast<MachineSet>(threat) << machine;
        }
        const MachineSet machines = frame.moves.machines(index);
        frame.open[index] = {jobs[index], index, machines, rank_of(machines & ~threatened)};
    }
    return possible;
}

int Worker::rank_of(MachineSet undecided) const {
    return order_.kind == JobOrder::Kind::quickest ? std::popcount(undecided) : 0;
}

void Worker::order_turn(Frame& frame) const {
    if (order_.kind == JobOrder::Kind::largest_first) {
        std::ranges::sort(frame.turn, std::greater(),
                          [&](const OpenJob* open) { return shuffled_size(order_.seed, frame.levels_id, open->job); });
        return;
    }
    // Small jobs are cheap to refute, but winning lists seldom shrink: go up from the last job, and then down from it.
    const auto first = std::ranges::lower_bound(frame.turn, history_.last_job(), {}, &OpenJob::job);
    std::reverse(frame.turn.begin(), first);
    std::rotate(frame.turn.begin(), first, frame.turn.end());
}

/// Returns 0 once each of the jobs is answered or put off.
MemoId Worker::search_jobs(Frame& frame, std::span<OpenJob* const> jobs, bool unless_busy) {
    for (OpenJob* open : jobs) {
        if (const MemoId known = memo_from_elsewhere(frame); known != 0) return known;
        Outcome outcome = look_up(frame, *open);
        if (outcome == Outcome::undecided) outcome = search_job(frame, *open, unless_busy);
        if (outcome == Outcome::refuted) return learn_adversary_win(frame, *open);
        if (outcome == Outcome::answered) continue;
        if (frame.put_off.empty() && !frame.joins)
            frame.patience_ends = positions_ + patience * threads_ * (peers_ == nullptr ? 1 : peers_->ranks());
        frame.put_off.push_back(open);
    }
    return 0;
}

/// The jobs from `first` on cannot come after this history, but the memo must say what happens after others.
void Worker::answer_impossible_jobs(Frame& frame, std::size_t first) {
    for (OpenJob& open : std::span(frame.open).subspan(first)) {
        frame.fresh.clear();
        frame.exclusions.rule_out({&game_.whole, 1}, open.job, nullptr, frame.fresh);
        if (frame.fresh.empty()) return;
        if (look_up(frame, open) == Outcome::answered) continue;
        // With no answer at hand, the memo holds only where this job, and so every larger one, cannot come.
        game_.layout.any_origin(game_.whole, open.job, [&](Room origin) {
            frame.exclusions.merge(origin, history_);
            return false;
        });
        return;
    }
}

/// A memo that has appeared for these loads since the last call and decides this position.
MemoId Worker::memo_from_elsewhere(Frame& frame) {
    const Learned& learned = tables_.learned;
    const MemoId newest = learned.first(frame.levels_id), seen = std::exchange(frame.seen, newest);
    for (MemoId id = newest; id != 0 && id != seen; id = learned.next(id)) {
        const bool must_fit = learned[id].winner() == Winner::adversary;
        if (std::ranges::all_of(learned[id].rooms(),
                                [&](Room room) { return history_.fits_after(frame.steps, room) == must_fit; }))
            return id;
    }
    return 0;
}

/// The adversary's extra move. Returns its memo if it is known to win by it; otherwise assumes that it does not.
MemoId Worker::follow_doubling(Frame& frame) {
    const Learned& learned = tables_.learned;
    const LevelsId levels_id = tables_.index.id_of(game_.halved(frame.at).levels);
    const auto fits = [&](Room room) { return history_.fits(game_.doubled(room)); };
    frame.fresh.clear();
    for (MemoId id = learned.first(levels_id); id != 0; id = learned.next(id)) {
        if (learned[id].winner() != Winner::adversary) continue;
        const Rooms rooms = learned[id].rooms();
        if (const auto unmet = std::ranges::find_if_not(rooms, fits); unmet != rooms.end()) {
            frame.fresh.push_back(*unmet);  // no assumption can hold unless it rules this memo out
            continue;
        }
        needs_.clear();
        for (const Room room : rooms) needs_.add(game_.doubled(room));
        return learn(frame, Winner::adversary, needs_.rooms(), 0);
    }
    const Assumption& assumption = tables_.assumptions.use(
        levels_id, [&](Rooms rooms) { return std::ranges::none_of(rooms, fits); },
        [&] {
            history_.push(History::doubling);
            Assumption made{levels_id, history_.steps(), frame.fresh};
            history_.pop();
            return made;
        });
    for (const Room room : assumption.rooms) frame.exclusions.add(game_.doubled(room));
    return 0;
}

void Worker::collect_needs(Frame& frame, const OpenJob& won) {
    needs_.clear();
    const MachineSet machines = frame.moves.machines(won.index);
    for (MachineSet rest = machines; rest != 0; rest &= rest - 1)
        if (const MemoId reply = trial_of(frame, won, std::countr_zero(rest)).memo; reply != 0)
            for (const Room room : tables_.learned[reply].rooms()) needs_.add_origin(room, won.job, history_, false);
    // Dangers come last, since a packing that is needed anyway often meets them too.
    for (MachineSet rest = machines; rest != 0; rest &= rest - 1) {
        const int machine = std::countr_zero(rest);
        if (const Trial& trial = trial_of(frame, won, machine); trial.memo == 0)
            needs_.add_origin(game_.danger(machine, trial.level).room, won.job, history_, !game_.real_jobs());
    }
    // Any other need implies that the job can come.
    if (needs_.rooms().empty()) needs_.add_origin(game_.whole, won.job, history_, !game_.real_jobs());
}

MemoId Worker::learn_adversary_win(Frame& frame, const OpenJob& won) {
    collect_needs(frame, won);
    return learn(frame, Winner::adversary, needs_.rooms(), won.job);
}

MemoId Worker::learn(const Frame& frame, Winner winner, Rooms rooms, int job) {
    const int effort = static_cast<int>(std::bit_width(positions_ - frame.positions_before));
    const MemoId id = tables_.learned.add(arena_, frame.levels_id, winner, rooms, job, effort);
    if (peers_ != nullptr) Peers::pack(tables_.learned[id], unsent_);
    return id;
}

}  // namespace stretchproof
