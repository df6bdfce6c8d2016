#include "base/launcher.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "base/system.hpp"
#include "base/text.hpp"

namespace stretchproof {
namespace {

// Under Slurm, mpirun starts its helpers with srun, and a rank inherits their counts. So mpirun's names come first.
constexpr const char* mpirun_size = "OMPI_COMM_WORLD_SIZE";

long environment_number(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? 0 : std::strtol(value, nullptr, 10);
}

bool works_alone() {
    const char* alone = std::getenv("STRETCHPROOF_ALONE");
    return alone != nullptr && alone == std::string_view("1");
}

/// Slurm lists the tasks of all machines: "2(x3),1" is two on each of the first three, and one on the fourth.
long slurm_tasks_on_machine() {
    const char* list = std::getenv("SLURM_STEP_TASKS_PER_NODE");
    if (list == nullptr) return 0;
    long machine = std::max(environment_number("SLURM_NODEID"), 0L);
    for (const std::string_view entry : split(list, ',')) {
        const long tasks = std::strtol(entry.data(), nullptr, 10);
        const std::size_t times = entry.find('x');
        machine -= times == entry.npos ? 1 : std::max(std::strtol(entry.data() + times + 1, nullptr, 10), 1L);
        if (machine < 0) return tasks;
    }
    return 0;
}

}  // namespace

bool launched_for_mpi() {
    return !works_alone() && (std::getenv(mpirun_size) != nullptr || std::getenv("PMIX_RANK") != nullptr);
}

/// Slurm sets its name only under `srun`, and the launchers of MPICH and its relatives set the last two.
Launch own_launch() {
    if (works_alone()) return {};
    Launch launch;
    for (const char* name : {mpirun_size, "SLURM_STEP_NUM_TASKS", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"}) {
        const long processes = environment_number(name);
        if (processes > 0) launch = {processes, name, name == mpirun_size};
        if (processes > 1 || launch.by_mpirun) break;
    }
    return launch;
}

long processes_on_machine() {
    const long ranks = environment_number("OMPI_COMM_WORLD_LOCAL_SIZE");
    return std::max(ranks > 0 ? ranks : slurm_tasks_on_machine(), 1L);
}

/// The parent is mpirun or its helper, which has all cores of the job.
std::string binding_advice() {
    const long used = processes_on_machine() * usable_cores(), offered = usable_cores_of(getppid());
    if (!own_launch().by_mpirun || used >= offered) return "";
    return fmt::format("mpirun has bound the ranks on this machine to {} of its {} cores; `--bind-to none` frees them",
                       used, offered);
}

}  // namespace stretchproof
