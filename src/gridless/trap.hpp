// The adversary's lessons. A trap is a convex set of situations from which some jobs overload a machine, whatever the
// algorithm does. Traps only rule out moves and suggest trees: no reported bound rests on one.
//
// A trap speaks of *splits*. With W = u[0] + u[1] - 1, the split w says that the jobs so far can be packed so that the
// optimal schedule has w left on one machine and W - w on the other. A trap's splits ascend, and are at most W/2.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "gridless/job_elimination.hpp"
#include "gridless/situation.hpp"

namespace stretchproof::gridless {

struct Trap {
    /// What follows when the job goes to one machine.
    struct Sequel {
        std::shared_ptr<const Trap> trap;  ///< null: the machine is overloaded
        bool swapped = false;
        std::vector<Row> values{};  ///< each column of that trap, in terms of this trap's columns and the job
    };

    int splits = 0;
    double nodes = 0;  ///< of its tree
    std::vector<Row> rows;
    Box box;
    std::vector<Row> job_bounds;
    std::array<Sequel, 2> sequels;
};

/// How the adversary wins from one situation: by a trap, or else by one job and two more such wins.
struct Loss {
    std::shared_ptr<const Trap> trap{};
    bool swapped = false;
    Values values{};  ///< of the trap's columns at the situation

    double nodes = 0;  ///< of the whole tree
    double job = 0;
    std::array<std::shared_ptr<const Loss>, 2> next{};  ///< by machine; null if the job overloads it
};
using LossPtr = std::shared_ptr<const Loss>;

/// The loss at a situation where this job loses on both machines. It has a new trap unless that is too intricate.
LossPtr learn_loss(const Situation& situation, double job, const std::array<LossPtr, 2>& next);

/// The same loss, as its first job and what follows.
Loss first_step(const Loss& loss);

/// The traps that one thread works with.
class TrapList {
  public:
    /// When the list is full, the half that was least in use goes.
    void add(std::shared_ptr<const Trap> trap);
    /// Null if no trap is found to hold at the situation.
    LossPtr find(const Situation& situation);

  private:
    std::vector<std::shared_ptr<const Trap>> traps_;  // one that was found moves forward
};

}  // namespace stretchproof::gridless
