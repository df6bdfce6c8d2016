// Turns a finished search into a certificate.
//
// The winner's memos already are the proof: the adversary's become the nodes of a strategy, and the algorithm's the
// pairs of a map. Many were learned on lines of play that the winner never needs, so only those that the first position
// leads to are kept.
#pragma once

#include <optional>

#include "grid/search/tables.hpp"
#include "stretchproof/certificate.hpp"

namespace stretchproof {

/// `root` is the memo of Tables::prover() for the empty schedule. Nothing if a memo that the proof needs is
/// missing. Otherwise the tables are of no further use, since their memory may have gone to the certificate.
std::optional<Certificate> extract(Tables& tables, MemoId root, const OpeningWins& opening, const Number& ratio,
                                   const Budget& budget);

}  // namespace stretchproof
