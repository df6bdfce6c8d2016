// Parallel work, run by oneTBB. A system may refuse to start a thread, under `ulimit -v` or a limit on processes, and
// oneTBB ends the program when that happens to one of its own. So we start the threads, and they join its arena. The
// work is then shared among those that did start: a refusal costs time and changes no result.
#pragma once

#include <pthread.h>

#include <atomic>
#include <cstddef>
#include <functional>
#include <vector>

namespace stretchproof {

/// Unlike std::thread, its stack does not depend on `ulimit -s`, which clusters often set to "unlimited"; glibc then
/// gives a thread too little for a deep search.
class Thread {
  public:
    static constexpr std::size_t stack_bytes = std::size_t{8} << 20;

    /// `work` must not throw.
    explicit Thread(std::function<void()> work);
    /// Waits for the work to end.
    ~Thread();
    Thread(const Thread&) = delete;
    Thread& operator=(const Thread&) = delete;

    bool started() const { return started_; }

  private:
    std::function<void()> work_;
    pthread_t handle_{};
    bool started_ = false;
};

/// Calls `work(worker)` for each worker in [0, threads), on that many threads, and waits. Worker 0 runs on this thread.
/// Calls may also run one after another, so none may wait for another to start. After an exception no more of them
/// start, and it is thrown again here once the others have returned.
void run_workers(int threads, const std::function<void(int worker)>& work);

/// Calls `work(index, worker)` for each index in [0, count). Indices are handed out in ascending order, until an
/// exception ends the loop. `worker` is below `threads`, and no two calls at a time have the same.
void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t index, int worker)>& work);

/// Work on a grid of cells, where a cell must come after all that are in no later strip and in no later column. Strips
/// run side by side, each a little behind the one before.
class Wavefront {
  public:
    /// Calls `work(strip, worker)` for each strip. Before a cell, `work` calls enter(), with ascending columns.
    void run(int threads, int strips, const std::function<void(int strip, int worker)>& work);
    /// Says that the strip's cells before this column are done, and waits until the earlier strips are done with it.
    void enter(int strip, int column);

  private:
    struct alignas(64) Progress {
        std::atomic<int> done_below = 0;  // in this strip and all earlier ones
    };
    std::vector<Progress> strips_;
};

}  // namespace stretchproof
