// What the operating system lets this process have. A batch system or a container usually grants much less than the
// machine has, and kills a process that takes more, so the default limits start from these figures.
#pragma once

#include <cstdint>
#include <limits>
#include <string>

namespace stretchproof {

struct Allowance {
    std::uint64_t bytes = std::numeric_limits<std::uint64_t>::max();
    int cores = std::numeric_limits<int>::max();  // a CPU quota, rounded up
};

/// The tightest limits of the process's control groups and of all groups above them, in version 1 or 2. `root` is put
/// before /proc and /sys.
Allowance control_group_allowance(const std::string& root = "");

/// The least of the machine's memory, the control groups' limits, `ulimit -v` and `ulimit -d`. Under a launcher, the
/// processes on one machine get equal shares of the first two.
std::uint64_t obtainable_bytes();
/// The cores that the process may run on, or its CPU quota if that is less.
int usable_cores();
/// The same for another process of the same control group.
int usable_cores_of(int process);
/// How many threads leave half of a limited address space for data.
int affordable_threads();
std::uint64_t resident_bytes();

}  // namespace stretchproof
