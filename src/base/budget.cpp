#include "base/budget.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "base/ceilings.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// The number in position `skip` of a small system file, or 0.
std::uint64_t system_figure(const char* path, int skip) {
    std::FILE* file = std::fopen(path, "r");
    if (file == nullptr) return 0;
    unsigned long long value = 0;
    for (int i = 0; i <= skip; ++i)
        if (std::fscanf(file, "%llu", &value) != 1) value = 0;
    std::fclose(file);
    return value;
}

std::uint64_t obtainable_bytes() {
    std::uint64_t bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    if (const std::uint64_t cap = system_figure("/sys/fs/cgroup/memory.max", 0); cap > 0) bytes = std::min(bytes, cap);
    rlimit cap{};
    if (getrlimit(RLIMIT_AS, &cap) == 0) bytes = std::min<std::uint64_t>(bytes, cap.rlim_cur);
    return bytes;
}

int usable_cores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

Budget::Budget(const Limits& limits) : limits_(limits) {
    if (limits_.threads > ceiling::threads)
        throw TooLarge(fmt::format("{} threads are past the limit of {}", limits_.threads, ceiling::threads));
    if (limits_.threads <= 0) limits_.threads = usable_cores();
    if (limits_.memory == 0) limits_.memory = obtainable_bytes() / 5 * 4;
    if (limits_.cancel != nullptr && limits_.cancel->load()) cause_ = Cause::cancelled;
    watcher_ = std::thread([this] { watch(); });
}

Budget::~Budget() {
    {
        const std::lock_guard lock(mutex_);
        finished_ = true;
    }
    wake_.notify_one();
    watcher_.join();
}

void Budget::watch() {
    std::unique_lock lock(mutex_);
    while (!spent() && !wake_.wait_for(lock, std::chrono::milliseconds(10), [this] { return finished_; })) {
        if (limits_.cancel != nullptr && limits_.cancel->load()) {
            cause_ = Cause::cancelled;
        } else if (limits_.seconds > 0 && elapsed() >= limits_.seconds) {
            cause_ = Cause::time;
        } else if (resident_bytes() > limits_.memory) {
            malloc_trim(0);  // memory that earlier work has freed does not count
            if (resident_bytes() > limits_.memory) cause_ = Cause::memory;
        }
    }
}

double Budget::elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

Limits Budget::rest(double seconds) const {
    Limits part = limits_;
    if (part.seconds > 0) part.seconds = std::max(part.seconds - elapsed(), 1e-6);
    if (seconds > 0 && (part.seconds == 0 || seconds < part.seconds)) part.seconds = seconds;
    return part;
}

std::string Budget::reason() const {
    switch (cause_.load()) {
        case Cause::time:
            return fmt::format("the time limit of {:.4g} s was reached", limits_.seconds);
        case Cause::memory:
            return fmt::format("the memory limit of {} was reached", format_bytes(limits_.memory));
        case Cause::cancelled:
            return "it was interrupted";
        default:
            return "";
    }
}

void Budget::stop() const { throw Stopped(reason()); }

void Budget::require_memory(double bytes, std::string_view what) const {
    if (bytes > static_cast<double>(limits_.memory))
        throw TooLarge(fmt::format("{} needs about {}, past the memory limit of {}", what, format_bytes(bytes),
                                   format_bytes(limits_.memory)));
}

std::uint64_t resident_bytes() { return system_figure("/proc/self/statm", 1) * sysconf(_SC_PAGESIZE); }

std::string format_bytes(double bytes) {
    constexpr std::array units{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"};
    std::size_t unit = 0;
    for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
    return fmt::format(fmt::runtime(bytes >= 100 && bytes < 1024 ? "{:.0f} {}" : "{:.3g} {}"), bytes, units[unit]);
}

}  // namespace stretchproof
