#include "grid/game/safe_table.hpp"

#include <bit>
#include <climits>
#include <new>
#include <utility>

#include "base/parallel.hpp"

namespace stretchproof {
namespace {

/// The bits of one word from `first` up to, but not including, `end`. The range must meet the word.
Word bits_between(int first, int end) { return ~Word{0} << std::max(first, 0) & ~Word{0} >> (64 - std::min(end, 64)); }

}  // namespace

int SafeTable::words_per_strip(const Game& game) {
    const int top = game.limits[game.machines() - 1] + 1, largest_job = game.caps[game.machines() - 1];
    // A longer strip ends in zeros, so that a window over all jobs never reaches into the next strip.
    return std::max(top, largest_job) < 64 ? 1 : top / 64 + largest_job / 64 + 2;
}

double SafeTable::estimate_bytes(const Game& game) {
    return game.rescales
               ? 0
               : LevelIndex::estimate(game.symmetry, game.limits).strips * words_per_strip(game) * sizeof(Word);
}

SafeTable::SafeTable(const Game& game, const LevelIndex& index, const Kernels& kernels, const Budget& budget)
    : game_(game),
      index_(index),
      kernels_(kernels),
      words_(words_per_strip(game)),
      all_equal_(game.problem.machines.all_equal()) {
    if (game.rescales) return;
    bits_.reset(static_cast<Word*>(std::calloc(index.strips() * words_, sizeof(Word))));
    if (!bits_) throw std::bad_alloc();
    for (int machine = 0; machine < game.machines(); ++machine) tabulate_late_jobs(machine);
    const int threads = index.size() > 100'000 ? budget.threads() : 1;
    for (int machine = 0; machine < game.machines(); ++machine) {
        if (game.scale_free || game.symmetry.twin[machine + 1]) continue;
        // Threads take the levels of the first machine, which tell the strips of every other one apart.
        const bool shared = machine > 0 && game.machines() > 2;
        parallel_for(threads, shared ? game.limits[0] + 1 : 1, [&](std::size_t index_from_top, int /*worker*/) {
            Position at;
            at.levels[0] = shared ? game.limits[0] - static_cast<int>(index_from_top) : 0;
            at.volume = game.volume_of(at.levels[0]);
            if (at.volume <= game.most_volume) fill_plain_strips(at, shared ? 1 : 0, machine, budget);
        });
    }
    fill_others(threads, budget);
}

/// Decides the loads that are not plainly safe, each after all that lie above it. Threads take the levels of the first
/// machine in turn. The vectors in one strip of the table lie one above another, so no two threads are at the same
/// strip.
void SafeTable::fill_others(int threads, const Budget& budget) {
    const int top = top_level({}, 0);
    const int stride = game_.machines() == 2 ? 32 : 1;  // levels of the second machine that are worth waiting for
    Wavefront front;
    front.run(threads, top + 1, [&](int strip, int /*worker*/) {
        std::vector<Word> mask(mask_words());
        Position at;
        at.levels[0] = top - strip;
        at.volume = game_.volume_of(at.levels[0]);
        if (game_.machines() == 1) return fill_from(at, 1, mask.data(), budget);
        for (int level = top_level(at, 1), column = -1; level >= 0; --level) {
            const int before = std::exchange(column, (game_.limits[1] - level) / stride);
            if (threads > 1 && column != before) front.enter(strip, column);
            Position next = at;
            next.levels[1] = level;
            next.volume += game_.volume_of(level);
            fill_from(next, 2, mask.data(), budget);
        }
    });
}

/// A job that takes a machine past Game::on_time is still on time if it is so large that it fits the danger's room on
/// no machine: it has raised the optimum by itself. If that holds for one job, it holds for all larger ones.
void SafeTable::tabulate_late_jobs(int machine) {
    const int limit = game_.limits[machine], on_time = game_.on_time[machine];
    if (game_.scale_free || on_time == limit) return;
    has_late_jobs_ = true;
    for (int base = 0; base <= limit + 1; ++base) {
        const auto is_late = [&](int job) {
            return game_.layout.any_origin(game_.danger(machine, base + job).room, job, [](Room) { return true; });
        };
        const int first = std::max(on_time - base + 1, 0);
        int end = first;
        for (int on_time_from = limit - base + 1; end < on_time_from;) {
            const int middle = (end + on_time_from) / 2;
            if (is_late(middle)) {
                end = middle + 1;
            } else {
                on_time_from = middle;
            }
        }
        late_jobs_[machine].push_back({first, base + end > limit ? INT_MAX : end});
    }
}

/// Loads are plainly safe if one machine can take all that may still come. This is the lowest level of `machine`, which
/// must be empty in `at`, that makes them so. Most loads are of this kind, and are filled in by whole words.
int SafeTable::first_plain_level(const Position& at, int machine) const {
    int missing = game_.most_volume + 1 - at.volume;  // the volume that the machine has yet to get
    for (int i = 0; !game_.scale_free && i < game_.machines(); ++i) {
        const int left = game_.most_volume - at.volume + game_.volume_of(at.levels[i]);
        const int excess = left - game_.volume_of(game_.on_time[i]);
        if (i != machine || excess <= 0) missing = std::min(missing, excess);
    }
    return missing <= 0 ? 0 : missing + (game_.real_jobs() ? 1 : 0);
}

/// Visits the strips of `machine`, the last of its speed, by setting the other machines from `next` on.
void SafeTable::fill_plain_strips(Position& at, int next, int machine, const Budget& budget) {
    if (next == machine) return fill_plain_strips(at, next + 1, machine, budget);
    if (next < game_.machines()) {
        budget.check();
        const int volume = at.volume;
        for (int level = game_.symmetry.twin[next] ? at.levels[next - 1] : game_.limits[next]; level >= 0; --level) {
            at.levels[next] = level;
            at.volume = volume + game_.volume_of(level);
            if (at.volume <= game_.most_volume) fill_plain_strips(at, next + 1, machine, budget);
        }
        return;
    }
    Strips strips;
    index_.strips_through(at.levels, strips);
    const int limit = game_.limits[machine];
    // One level above the limit is no loss if so much volume cannot come.
    const int end = limit + (at.volume + game_.volume_of(limit + 1) > game_.most_volume ? 2 : 1);
    for (int level = std::min(first_plain_level(at, machine), limit + 1); level < end;) {
        const int count = std::min(end - level, 64 - level % 64);
        bits_.get()[std::size_t{strips[machine]} * words_ + level / 64] |= ~Word{0} >> (64 - count) << level % 64;
        level += count;
    }
}

/// The highest level of `machine`, which must be empty in `at`, that is not plainly safe.
int SafeTable::top_level(const Position& at, int machine) const {
    return std::min(machine > 0 && game_.symmetry.twin[machine] ? at.levels[machine - 1] : game_.limits[machine],
                    first_plain_level(at, machine) - 1);
}

void SafeTable::fill_from(Position& at, int machine, Word* mask, const Budget& budget) {
    budget.check();
    Strips strips;
    if (machine == game_.machines()) {
        index_.strips_through(at.levels, strips);
        return decide(at, strips, mask);
    }
    const int volume = at.volume, top = top_level(at, machine);
    // Among equal machines, the last one's level counts once in the number of each other machine's strip.
    const bool in_step = machine + 1 == game_.machines() && all_equal_;
    for (int level = top; level >= 0; --level) {
        at.levels[machine] = level;
        at.volume = volume + game_.volume_of(level);
        if (!in_step) {
            fill_from(at, machine + 1, mask, budget);
            continue;
        }
        if (level == top) index_.strips_through(at.levels, strips);
        decide(at, strips, mask);
        for (int i = 0; i < machine; ++i) --strips[i];
    }
}

void SafeTable::decide(const Position& at, const Strips& strips, Word* mask) {
    if (std::any_of(mask, mask + mark_unsafe(at, strips, mask), [](Word jobs) { return jobs != 0; })) return;
    for (int i = 0; i < game_.machines(); ++i)
        if (!game_.scale_free || at.volume > game_.danger(i, at.levels[i]).volume) set(strips[i], at.levels[i]);
}

/// The usual case of mark_unsafe() on many machines, without a branch.
inline Word SafeTable::answered_in_word(const Position& at, const Strips& strips) const {
    Word answered = game_.real_jobs() ? 0 : 1;
    const int rise = game_.real_jobs() ? 1 : 0;
    for (int i = 0; i < game_.machines(); ++i) {
        const Word low = bits_.get()[strips[i]] >> at.levels[i];
        answered |= low >> rise & (low | (at.levels[i] == 0 ? -Word(rise) : Word(rise)));
    }
    return answered;
}

int SafeTable::mark_unsafe(const Position& at, const Strips& strips, Word* mask) const {
    const int largest = game_.largest_job(at);
    if (largest < 0) return 0;
    if (words_ == 1 && !has_late_jobs_) {
        *mask = ~answered_in_word(at, strips) & ~Word{0} >> (63 - largest);
        return 1;
    }
    const int words = largest / 64 + 1;
    for (int w = 0; w < words; ++w) mask[w] = bits_between(0, largest + 1 - w * 64);  // memset would take longer
    bool smallest_answered = !game_.real_jobs();                                      // there is no job of size 0
    for (int i = 0; i < game_.machines(); ++i) {
        const Word* strip = strip_start(strips[i]);
        const int high = at.levels[i] + (game_.real_jobs() ? 1 : 0), low = at.levels[i] == 0 ? high : at.levels[i];
        const JobRange late = late_jobs_[i].empty() ? JobRange() : late_jobs_[i][high];
        const bool some_late = late.first < late.end && late.first <= largest;
        Word* before = mask + words_;
        if (some_late) std::copy_n(mask, words, before);
        if (words_ == 1) {
            mask[0] &= ~(strip[0] >> low & strip[0] >> high);
        } else {
            kernels_.clear_answered(mask, words, strip, low, high);
        }
        for (int w = late.first / 64; some_late && w < words && w * 64 < late.end; ++w)
            mask[w] |= before[w] & bits_between(late.first - w * 64, late.end - w * 64);
        // A job of bucket 0 that stays on its level changes nothing, so only its higher landing counts.
        if (!some_late || late.first > 0)
            smallest_answered = smallest_answered || (strip[high / 64] >> high % 64 & 1) != 0;
    }
    if (smallest_answered) mask[0] &= ~Word{1};
    return words;
}

int SafeTable::count_unsafe_jobs(const Position& at, std::vector<Word>& scratch) const {
    Strips strips;
    index_.strips_through(at.levels, strips);
    scratch.resize(mask_words());
    int count = 0;
    for (int w = 0, words = mark_unsafe(at, strips, scratch.data()); w < words; ++w) count += std::popcount(scratch[w]);
    return count;
}

void SafeTable::unsafe_jobs(const Position& at, const Strips& strips, std::vector<Word>& scratch,
                            std::vector<int>& jobs) const {
    jobs.clear();
    if (!bits_) {
        for (int job = game_.smallest_job(at); job <= game_.largest_job(at); ++job) jobs.push_back(job);
        return;
    }
    scratch.resize(mask_words());
    for (int w = 0, words = mark_unsafe(at, strips, scratch.data()); w < words; ++w)
        for (Word rest = scratch[w]; rest != 0; rest &= rest - 1) jobs.push_back(w * 64 + std::countr_zero(rest));
}

}  // namespace stretchproof
