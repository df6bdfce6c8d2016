// An adversary on a grid as its choices alone: a job at each node, and the node that each move leads to.
#pragma once

#include <vector>

#include "base/budget.hpp"
#include "formats/adversary.hpp"
#include "grid/game/game.hpp"
#include "outline/coder.hpp"

namespace stretchproof {

struct Strategy {
    /// Jobs in one line of play. This keeps the walks within a thread's stack.
    static constexpr int deepest = 10'000;

    std::vector<int> jobs;  ///< by node, in units of the grid; node 0 is the empty schedule
    std::vector<int> next;  ///< by node and machine, as in AdversaryCertificate, but a move may lead to an earlier node
};

/// The jobs must lie on the grid of `game`, which is the certificate's lower game. Throws InputError if the nodes are
/// no strategy, TooLarge and Stopped.
void write_strategy(const AdversaryCertificate& certificate, const Game& game, Coder& coder, const Budget& budget);
/// Throws the same, also for more than `most_nodes`.
Strategy read_strategy(std::size_t most_nodes, const Game& game, Coder& coder, const Budget& budget);

/// The strategy as a certificate with hints, which is not checked yet. Throws InputError at a play that the strategy
/// does not win, TooLarge and Stopped.
AdversaryCertificate with_hints(const Strategy& strategy, const Game& game, const Budget& budget);

}  // namespace stretchproof
