// Threads, from oneTBB. This is the one file that knows the library.
#pragma once

#include <cstddef>
#include <functional>

namespace stretchproof {

/// Calls `work(worker)` for each worker in [0, threads), on that many threads, and waits. Calls may also run one after
/// another, so none may wait for another to start. The first exception is thrown again here, after all have returned.
void run_workers(int threads, const std::function<void(int worker)>& work);

/// Calls `work(index, worker)` for each index in [0, count). Indices are handed out in ascending order, and none is
/// handed out after an exception.
void parallel_for(int threads, std::size_t count, const std::function<void(std::size_t index, int worker)>& work);

}  // namespace stretchproof
