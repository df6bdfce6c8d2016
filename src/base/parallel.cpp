#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <climits>
#include <exception>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

namespace stretchproof {

Thread::Thread(std::function<void()> work) : work_(std::move(work)) {
    const auto run = [](void* self) -> void* {
        static_cast<Thread*>(self)->work_();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    started_ = pthread_create(&handle_, &attributes, run, this) == 0;
    pthread_attr_destroy(&attributes);
}

Thread::~Thread() {
    if (started_) pthread_join(handle_, nullptr);
}

void run_workers(int threads, const std::function<void(int worker)>& work) {
    if (threads <= 1) return work(0);
    std::mutex mutex;
    std::exception_ptr failure;
    std::atomic<int> next = 1;
    const auto work_from = [&](int worker) {
        for (; worker < threads; worker = next++) {
            try {
                work(worker);
            } catch (...) {
                const std::lock_guard lock(mutex);
                if (!failure) failure = std::current_exception();
            }
        }
    };
    // A short job is over before all its threads have started, and the rest are then not needed.
    std::list<Thread> helpers;
    while (std::ssize(helpers) + 1 < threads && next < threads &&
           helpers.emplace_back([&] { work_from(next++); }).started()) {
    }
    work_from(0);
    helpers.clear();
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

void Wavefront::run(int threads, int rows, const std::function<void(int row, int worker)>& work) {
    rows_ = std::vector<Progress>(std::max(rows, 0));
    // Rows are handed out in order, so the one that is waited for is always running or done.
    parallel_for(threads, rows_.size(), [&](std::size_t index, int worker) {
        const int row = static_cast<int>(index);
        std::exception_ptr failure;
        try {
            work(row, worker);
        } catch (...) {
            failure = std::current_exception();
        }
        enter(row, INT_MAX - 1);
        rows_[row].done_below = INT_MAX;
        if (failure) std::rethrow_exception(failure);
    });
}

void Wavefront::enter(int row, int column) {
    while (row > 0 && rows_[row - 1].done_below <= column) std::this_thread::yield();
    rows_[row].done_below = column;
}

}  // namespace stretchproof
