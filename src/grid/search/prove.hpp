// The way into the search: solve one game, make a certificate of the result, and have it checked.
//
// Start reading here to follow `lower` or `upper`. A result is returned as proved only after a checker from check/,
// which shares no code with the search, has accepted its certificate.
#pragma once

#include <optional>

#include "base/mail.hpp"
#include "formats/adversary.hpp"
#include "grid/search/tables.hpp"
#include "stretchproof/bound.hpp"

namespace stretchproof {

/// Throws std::logic_error if the checker rejects a certificate that we made ourselves.
void require_accepted(const Certificate& certificate, const Budget& budget);

/// Solves `game`. A proof is stated for `claimed`, which must give the same game, and has passed the checker.
/// The search is shared through `mail`, if there is one; options.ranks is not looked at.
ProofResult prove_game(const Game& game, const Number& claimed, const ProofOptions& options, JobOrder order = {},
                       Mail* mail = nullptr);

/// A checked strategy that forces `ratio` on this grid, or nothing if there is none. Throws TooLarge and Stopped.
/// For polishing, ask for JobOrder::Kind::largest_first; on one thread the same arguments give the same strategy.
std::optional<AdversaryCertificate> find_adversary(const Problem& problem, const Number& ratio, int grid,
                                                   JobOrder order, const Limits& limits);

}  // namespace stretchproof
