#include "base/launcher.hpp"

#include <cstdlib>

#include "base/system.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

TEST_CASE("the tasks of srun on one machine divide its memory") {
    const std::uint64_t alone = obtainable_bytes();
    setenv("SLURM_STEP_TASKS_PER_NODE", "4(x2),3,12(x10)", 1);
    for (const auto& [machine, tasks] : {std::pair("0", 4), {"1", 4}, {"2", 3}, {"3", 12}, {"12", 12}, {"13", 1}}) {
        setenv("SLURM_NODEID", machine, 1);
        CHECK(processes_on_machine() == tasks);
    }
    setenv("SLURM_NODEID", "2", 1);
    CHECK(obtainable_bytes() == alone / 3);
    setenv("OMPI_COMM_WORLD_LOCAL_SIZE", "5", 1);  // mpirun inside a job of Slurm
    CHECK(processes_on_machine() == 5);
    for (const char* name : {"SLURM_STEP_TASKS_PER_NODE", "SLURM_NODEID", "OMPI_COMM_WORLD_LOCAL_SIZE"}) unsetenv(name);
}

}  // namespace stretchproof::test
