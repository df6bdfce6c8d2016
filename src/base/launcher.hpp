// What the launcher of a cluster tells its processes, through their environment.
#pragma once

#include <string>

namespace stretchproof {

/// Whether this process is to join others through MPI: under mpirun or `srun --mpi=pmix`, unless STRETCHPROOF_ALONE=1.
bool launched_for_mpi();

struct Launch {
    long processes = 1;
    const char* variable = nullptr;  // that says so; null without a launcher, or with STRETCHPROOF_ALONE=1
    bool by_mpirun = false;
};
Launch own_launch();

/// How many of the launcher's processes run on this machine, this one included.
long processes_on_machine();

/// Advice, if mpirun has bound its processes so that cores of this machine stay idle. Otherwise empty.
std::string binding_advice();

}  // namespace stretchproof
