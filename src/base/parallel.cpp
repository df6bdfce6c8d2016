#include "base/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <optional>

// Debian's oneTBB is not built with ThreadSanitizer, which therefore cannot see it hand work over. In such a build this
// file is left uninstrumented, and states the two orderings that oneTBB guarantees: the work starts after the call
// begins, and ends before the call returns. All that the workers do is still checked.
#ifdef STRETCHPROOF_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#define STRETCHPROOF_HAPPENS_BEFORE(event) __tsan_release(&(event))
#define STRETCHPROOF_HAPPENS_AFTER(event) __tsan_acquire(&(event))
#else
#define STRETCHPROOF_HAPPENS_BEFORE(event) static_cast<void>(event)
#define STRETCHPROOF_HAPPENS_AFTER(event) static_cast<void>(event)
#endif

namespace stretchproof {

void run_workers(int threads, const std::function<void(int worker)>& work) {
    if (threads <= 1) return work(0);
    std::optional<tbb::global_control> more_than_cores;
    if (threads > tbb::info::default_concurrency())
        more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);

    std::mutex mutex;
    std::exception_ptr failure;
    char start = 0, end = 0;
    const auto guarded = [&](int worker) {
        STRETCHPROOF_HAPPENS_AFTER(start);
        try {
            work(worker);
        } catch (...) {
            const std::lock_guard lock(mutex);
            if (!failure) failure = std::current_exception();
        }
        STRETCHPROOF_HAPPENS_BEFORE(end);
    };
    STRETCHPROOF_HAPPENS_BEFORE(start);
    tbb::task_arena(threads).execute([&] {
        tbb::task_group group;
        for (int worker = 1; worker < threads; ++worker) group.run([&guarded, worker] { guarded(worker); });
        group.run_and_wait([&] { guarded(0); });
    });
    STRETCHPROOF_HAPPENS_AFTER(end);
    if (failure) std::rethrow_exception(failure);
}

void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t index, int worker)>& work) {
    std::atomic<std::size_t> next = 0;
    run_workers(static_cast<int>(std::min<std::size_t>(threads, count)), [&](int worker) {
        try {
            for (std::size_t index = next++; index < count; index = next++) work(index, worker);
        } catch (...) {
            next = count;
            throw;
        }
    });
}

}  // namespace stretchproof
