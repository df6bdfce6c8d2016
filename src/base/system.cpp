#include "base/system.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>
#include <vector>

#include "base/launcher.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

namespace stretchproof {
namespace {

std::vector<std::string> system_lines(const std::string& path) {
    std::vector<std::string> lines;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) lines.push_back(line);
    return lines;
}

/// The number in position `skip` of a small system file. It is 0 for a missing file, and for "max" or "-1", which mean
/// no limit. This allocates nothing, so it still works when memory has run out.
std::uint64_t system_figure(const char* path, int skip = 0) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return 0;
    std::array<char, 128> buffer{};
    std::string_view text(buffer.data(), std::max<ssize_t>(read(file, buffer.data(), buffer.size()), 0));
    close(file);
    for (; skip > 0; --skip) text.remove_prefix(std::min(text.find(' '), text.size() - 1) + 1);
    std::uint64_t value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
}

void tighten(Allowance& allowance, const std::string& group) {
    const auto figure = [&](const char* name, int skip = 0) { return system_figure((group + name).c_str(), skip); };
    for (const char* name : {"/memory.max", "/memory.high", "/memory.limit_in_bytes"})
        if (const std::uint64_t bytes = figure(name); bytes > 0) allowance.bytes = std::min(allowance.bytes, bytes);
    for (const auto& [quota, period] : {std::pair(figure("/cpu.max"), figure("/cpu.max", 1)),
                                        std::pair(figure("/cpu.cfs_quota_us"), figure("/cpu.cfs_period_us"))})
        if (quota > 0 && period > 0)
            allowance.cores = static_cast<int>(std::min<std::uint64_t>(allowance.cores, (quota - 1) / period + 1));
}

/// `mount` is a line of mountinfo, and `group` one of /proc/self/cgroup, "ID:CONTROLLERS:PATH". See proc(5),
/// cgroups(7).
void tighten_by_mount(Allowance& allowance, const std::string& root, std::string_view mount, std::string_view group) {
    const std::vector<std::string_view> fields = split(mount, ' '), parts = split(group, ':');
    if (fields.size() < 10 || parts.size() < 3) return;
    const std::string_view type = fields.end()[-3], shown = fields[3] == "/" ? "" : fields[3];
    const bool controls = std::ranges::count(split(fields.back(), ','), split(parts[1], ',')[0]) > 0;
    if (parts[1].empty() ? type != "cgroup2" : type != "cgroup" || !controls) return;
    // A container's mount shows only a subtree, and its top then stands for the groups that cannot be seen.
    std::string_view path = group.substr(parts[2].data() - group.data());
    path = path.starts_with(shown) && !path.starts_with("/..") ? path.substr(shown.size()) : "";
    for (const std::string top = root + std::string(fields[4]);; path = path.substr(0, path.rfind('/'))) {
        tighten(allowance, top + std::string(path));
        if (!path.starts_with('/')) return;
    }
}

const Allowance& own_allowance() {
    static const Allowance allowance = control_group_allowance();
    return allowance;
}

std::uint64_t address_space_bytes() {
    rlimit all{RLIM_INFINITY, RLIM_INFINITY}, data = all;
    getrlimit(RLIMIT_AS, &all);
    getrlimit(RLIMIT_DATA, &data);
    return std::min(all.rlim_cur, data.rlim_cur);
}

}  // namespace

Allowance control_group_allowance(const std::string& root) {
    Allowance allowance;
    const std::vector<std::string> groups = system_lines(root + "/proc/self/cgroup");
    for (const std::string& mount : system_lines(root + "/proc/self/mountinfo"))
        if (mount.find(" - cgroup") != std::string::npos)
            for (const std::string& group : groups) tighten_by_mount(allowance, root, mount, group);
    return allowance;
}

std::uint64_t obtainable_bytes() {
    const std::uint64_t physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
    return std::min(std::min(physical, own_allowance().bytes) / processes_on_machine(), address_space_bytes());
}

int usable_cores() { return usable_cores_of(0); }

int usable_cores_of(int process) {
    cpu_set_t cores;
    return std::min(sched_getaffinity(process, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1,
                    own_allowance().cores);
}

int affordable_threads() {
    constexpr std::uint64_t heap_bytes = 64 << 20;  // glibc reserves this much for each thread that allocates
    return static_cast<int>(
        std::clamp<std::uint64_t>(address_space_bytes() / 2 / (Thread::stack_bytes + heap_bytes), 1, 1 << 20));
}

std::uint64_t resident_bytes() { return system_figure("/proc/self/statm", 1) * sysconf(_SC_PAGESIZE); }

}  // namespace stretchproof
