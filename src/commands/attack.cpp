#include "attack/attack.hpp"

#include "base/ceilings.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {

AttackResult attack(const Algorithm& algorithm, const AttackOptions& options) {
    if ((options.grid != 0) == options.powers.has_value()) throw InputError("an attack needs either a grid or powers");
    require_between("the number of machines", algorithm.problem().machines.count(), 1, ceiling::machines);
    const Budget budget(options.limits);
    if (!options.powers) {
        require_between("the grid", options.grid, 1, ceiling::grid);
        return attack_on_grid(algorithm, options.grid, budget);
    }
    require_between("sizes", options.powers->sizes, 1, GeometricFamily::most_sizes);
    require_between("jobs", options.powers->jobs, 1, GeometricFamily::most_jobs);
    require_between("jobs_per_size", options.powers->jobs_per_size, 1, GeometricFamily::most_jobs);
    return attack_geometric(algorithm, *options.powers, budget);
}

}  // namespace stretchproof
