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

namespace stretchproof {

void run_workers(int threads, const std::function<void(int worker)>& work) {
    if (threads <= 1) return work(0);
    std::optional<tbb::global_control> more_than_cores;
    if (threads > tbb::info::default_concurrency())
        more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);

    std::mutex mutex;
    std::exception_ptr failure;
    const auto guarded = [&](int worker) {
        try {
            work(worker);
        } catch (...) {
            const std::lock_guard lock(mutex);
            if (!failure) failure = std::current_exception();
        }
    };
    tbb::task_arena(threads).execute([&] {
        tbb::task_group group;
        for (int worker = 1; worker < threads; ++worker) group.run([&guarded, worker] { guarded(worker); });
        group.run_and_wait([&] { guarded(0); });
    });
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
