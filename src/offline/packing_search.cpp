// Branch and bound over packings, largest job first, looking only for a makespan strictly below the best so far.
#include <algorithm>

#include "offline/scaled_jobs.hpp"

namespace stretchproof {
namespace {

class PackingSearch {
  public:
    PackingSearch(const Machines& machines, const ScaledJobs& scaled, Packing& best, Effort& effort)
        : machines_(machines),
          scaled_(scaled),
          best_(best),
          effort_(effort),
          bins_(machines.count()),
          failures_(scaled.count() + 1),
          rest_(scaled.count() + 1) {
        for (int job = scaled.count() - 1; job >= 0; --job) {
            rest_[job] = rest_[job + 1] + scaled.units[job];
            repeats_.push_back(job > 0 && scaled.sizes[job] == scaled.sizes[job - 1]);
        }
        std::reverse(repeats_.begin(), repeats_.end());
        for (int i = 1; i < machines.count(); ++i)
            bins_[i].first_alike = machines.speed(i) == machines.speed(i - 1) ? bins_[i - 1].first_alike : i;
        set_capacities();
    }

    bool run(const Number& enough, std::int64_t steps) {
        for (const std::int64_t stop = effort_.left() - steps; effort_.left() > stop;) {
            effort_.spend(machines_.count() + failed_count() * machines_.count() / 16);
            if (depth() == scaled_.count()) {
                record();
                if (best_.makespan <= enough) return true;
            } else if (const int machine = next_machine(); machine >= 0) {
                push(machine);
            } else if (depth() == 0) {
                return true;
            } else {
                pop();
            }
        }
        return false;
    }

  private:
    using Units = ScaledJobs::Units;
    struct Bin {
        Number limit;  // the exact load must stay below this
        Units capacity = 0, load = 0;
        int jobs = 0, first_alike = 0;
        Units room() const { return capacity - load; }
    };

    /// A job must avoid the machines in failed_ from `first` on. Those before `own` it has from equal jobs before it.
    struct Failures {
        std::size_t first = 0, own = 0;
    };

    std::int64_t failed_count() const { return static_cast<std::int64_t>(failed_.size() - failures_[depth()].first); }
    int depth() const { return static_cast<int>(placed_.size()); }

    void set_capacities() {
        for (int i = 0; i < machines_.count(); ++i) {
            bins_[i].limit = best_.makespan * machines_.speed(i);
            bins_[i].capacity = -scaled_.units_in(-bins_[i].limit) - 1;
        }
    }

    /// Whether the machine stays below its limit with one more job, or as it is for `job` -1.
    bool holds(int machine, int job) {
        const Units room = bins_[machine].room() - (job < 0 ? 0 : scaled_.units[job]);
        if (room < 0 || room >= scaled_.slack) return room >= 0;
        effort_.spend(depth() + 60 * (bins_[machine].jobs + 1));
        Number load = job < 0 ? Number() : scaled_.sizes[job];
        for (int other = 0; other < depth(); ++other)
            if (placed_[other] == machine) load += scaled_.sizes[other];
        return load < bins_[machine].limit;
    }

    /// Room that is too small for the smallest job is lost, and the rest must hold the jobs to come.
    bool volume_fits() const {
        Units usable = 0;
        for (const Bin& bin : bins_)
            if (bin.room() >= scaled_.units.back()) usable += bin.room();
        return usable >= rest_[depth()];
    }

    /// A machine of the same speed and load as one that has failed would fail in the same way.
    bool mirrors_exhausted(int machine) const {
        const Bin& bin = bins_[machine];
        return std::any_of(failed_.end() - failed_count(), failed_.end(), [&](int i) {
            const bool same_load = scaled_.slack == 0 ? bins_[i].load == bin.load : bins_[i].jobs + bin.jobs == 0;
            return i == machine || (same_load && bins_[i].first_alike == bin.first_alike);
        });
    }

    /// The untried machine with the most room for the next job, or -1.
    int next_machine() {
        if (!volume_fits()) return -1;
        int choice = -1;
        for (int i = 0; i < machines_.count(); ++i)
            if ((choice < 0 || bins_[i].room() > bins_[choice].room()) && !mirrors_exhausted(i) && holds(i, depth()))
                choice = i;
        return choice;
    }

    void push(int machine) {
        bins_[machine].load += scaled_.units[depth()];
        ++bins_[machine].jobs;
        placed_.push_back(machine);
        // Jobs of one size can trade places, so a machine that failed for one fails for the next.
        const bool repeats = depth() < scaled_.count() && repeats_[depth()];
        failures_[depth()] = {repeats ? failures_[depth() - 1].first : failed_.size(), failed_.size()};
    }

    void pop() {
        const int machine = placed_.back();
        failed_.resize(failures_[depth()].own);
        placed_.pop_back();
        bins_[machine].load -= scaled_.units[depth()];
        --bins_[machine].jobs;
        failed_.push_back(machine);
    }

    /// Takes the packing as the best, then backs up until every machine is below its new limit.
    void record() {
        effort_.spend(20 * (scaled_.count() + 4 * machines_.count()));
        best_ = {makespan_of(machines_, loads_of(machines_, scaled_.sizes, placed_)), placed_};
        set_capacities();
        for (int i = 0; i < machines_.count(); ++i) {
            while (!holds(i, -1))
                for (const int before = bins_[i].jobs; bins_[i].jobs == before;) pop();
        }
    }

    const Machines& machines_;
    const ScaledJobs& scaled_;
    Packing& best_;
    Effort& effort_;
    std::vector<Bin> bins_;
    std::vector<int> placed_;
    std::vector<int> failed_;         // machines on which a job leads to nothing better
    std::vector<Failures> failures_;  // by job
    std::vector<Units> rest_;         // by job: its size and all later ones
    std::vector<bool> repeats_;       // by job: it has the size of the one before
};

}  // namespace

bool search_packings(const Machines& machines, const ScaledJobs& scaled, Packing& best, const Number& enough,
                     Effort& effort, std::int64_t steps) {
    return best.makespan <= enough || PackingSearch(machines, scaled, best, effort).run(enough, steps);
}

}  // namespace stretchproof
