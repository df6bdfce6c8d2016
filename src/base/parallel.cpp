#include "base/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <exception>
#include <optional>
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

namespace {

/// An arena in which every slot is reserved for a thread from outside, so that oneTBB starts none of its own.
class TaskArena {
  public:
    explicit TaskArena(int threads) : arena_(threads, threads), helpers_(threads - 1) {}

    /// Calls `root(context)` in the arena, on this thread. The helpers take its tasks until it returns.
    template <class Root>
    void run(const Root& root) {
        arena_.initialize();
        const Thread helper([this] { help(0); });
        const Dismissal dismissal{helpers_};  // comes before the wait for `helper`
        // Not bound to an outer loop: if that were cancelled, this one would skip work and return as if it were done.
        tbb::task_group_context context(tbb::task_group_context::isolated);
        arena_.execute([&] { root(context); });
    }

  private:
    /// A thread that waits for a group takes any task of its arena meanwhile. The group waits for a task that is never
    /// run, until the handle of that task is dropped.
    struct Helper {
        tbb::task_group_context context{tbb::task_group_context::isolated};
        tbb::task_group group{context};
        tbb::task_handle duty = group.defer([] {});
        std::atomic<bool> dismissed = false;
    };
    struct Dismissal {
        std::vector<Helper>& helpers;
        ~Dismissal() {
            for (Helper& helper : helpers) {
                helper.dismissed = true;
                helper.duty = {};
            }
        }
    };

    /// Each helper starts the next, so a short job is over before the threads that it does not need have started.
    void help(std::size_t number) {
        if (helpers_[number].dismissed) return;
        try {
            std::optional<Thread> next;
            if (number + 1 < helpers_.size()) next.emplace([this, number] { help(number + 1); });
            arena_.execute([&] { helpers_[number].group.wait(); });
        } catch (const std::bad_alloc&) {
            return;  // as if this thread had been refused
        }
    }

    tbb::task_arena arena_;
    std::vector<Helper> helpers_;
};

}  // namespace

void run_workers(int threads, const std::function<void(int worker)>& work) {
    if (threads <= 1) return work(0);
    TaskArena(threads).run([&](tbb::task_group_context& context) {
        tbb::task_group group(context);
        for (int worker = 1; worker < threads; ++worker) group.run([&work, worker] { work(worker); });
        group.run_and_wait([&] { work(0); });
    });
}

void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t index, int worker)>& work) {
    threads = static_cast<int>(std::min<std::size_t>(threads, count));
    if (threads <= 1) {
        for (std::size_t index = 0; index < count; ++index) work(index, 0);
        return;
    }
    // A task takes its index when it starts, since oneTBB starts tasks in any order.
    std::atomic<std::size_t> next = 0;
    const auto task = [&](std::size_t /*unused*/) { work(next++, tbb::this_task_arena::current_thread_index()); };
    TaskArena(threads).run([&](tbb::task_group_context& context) {
        tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner(), context);
    });
}

void Wavefront::run(int threads, int strips, const std::function<void(int strip, int worker)>& work) {
    strips_ = std::vector<Progress>(std::max(strips, 0));
    // Strips are handed out in order, so the one that is waited for is always running or done.
    parallel_for(threads, strips_.size(), [&](std::size_t index, int worker) {
        const int strip = static_cast<int>(index);
        std::exception_ptr failure;
        try {
            work(strip, worker);
        } catch (...) {
            failure = std::current_exception();
        }
        enter(strip, INT_MAX - 1);
        strips_[strip].done_below = INT_MAX;
        if (failure) std::rethrow_exception(failure);
    });
}

void Wavefront::enter(int strip, int column) {
    while (strip > 0 && strips_[strip - 1].done_below <= column) std::this_thread::yield();
    strips_[strip].done_below = column;
}

}  // namespace stretchproof
