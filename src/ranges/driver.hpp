// Shares the tasks of a sweep, or of an exact range, among threads or MPI ranks. A task goes out with what is known at
// one speed, and comes back with what was found there. Between ranks it travels as text, so only rank 0 sees a folder.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "base/parallel.hpp"
#include "base/ranks.hpp"
#include "stretchproof/progress.hpp"

namespace stretchproof {

template <class Task>
struct Driver {
    const Budget& budget;
    RankLink* ranks;  ///< null without MPI
    /// It has `threads` of the budget's threads to itself, from number `first` on.
    std::function<Task(Task task, int first, int threads)> work;
    std::function<std::string(const Task&)> text;
    std::function<Task(const std::string&, const Budget&)> parse;

    /// On a rank other than 0, this works until it is dismissed. Elsewhere it returns false at once.
    bool serve() const {
        if (ranks == nullptr || ranks->leads()) return false;
        ranks->serve(work_on_text());
        ranks->leave();
        return true;
    }

    /// Hands out a task whenever one of `workers` teams of threads, or else a rank, becomes free, until `next` has none
    /// or the budget is spent. `next` and `done` are called one at a time. Ranks leave afterwards.
    void lead(int workers, const std::function<std::optional<Task>()>& next,
              const std::function<void(const Task&)>& done) const {
        if (ranks != nullptr) {
            const Budget checking({.threads = 1});  // what a rank has found is worth its check even after a stop
            const auto next_text = [&] {
                const std::optional<Task> task = next();
                return task ? text(*task) : "";
            };
            ranks->lead(
                next_text, work_on_text(), [&](const std::string& result) { done(parse(result, checking)); }, budget);
            return ranks->leave();
        }
        std::mutex mutex;
        std::atomic<bool> failed = false;
        const int threads = budget.threads() / workers;
        run_workers(workers, [&](int worker) {
            try {
                for (std::optional<Task> task;; task = work(std::move(*task), worker * threads, threads)) {
                    const std::scoped_lock lock(mutex);
                    if (task) done(*task);
                    task = failed || budget.spent() ? std::nullopt : next();
                    if (!task) return;
                }
            } catch (...) {
                failed = true;
                throw;
            }
        });
    }

    RankLink::Work work_on_text() const {
        return [this](const std::string& task) { return text(work(parse(task, budget), 0, budget.threads())); };
    }
};

/// Calls `check` for each index below `count` on the budget's threads, and tells `progress` after each. Throws Stopped.
inline void check_each(std::size_t count, const Budget& budget, const CheckProgress& progress,
                       const std::function<void(std::size_t)>& check) {
    std::mutex mutex;
    std::size_t done = 0;
    parallel_for(budget.threads(), count, [&](std::size_t k, int /*worker*/) {
        budget.check();
        check(k);
        const std::scoped_lock lock(mutex);
        if (progress) progress(++done, count);
    });
}

}  // namespace stretchproof
