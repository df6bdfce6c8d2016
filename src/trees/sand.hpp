// Some trees send one small job after another for as long as the algorithm keeps them on one machine. Toward some
// speeds, and toward infinity, that run grows without end, so no tree holds on the whole interval. Sand does: it stands
// for all such runs at once. docs/formats/formula.md defines it.
#pragma once

#include <optional>

#include "formats/formula.hpp"
#include "trees/tree_tuning.hpp"

namespace stretchproof {

/// The best adversary at this speed that comes from putting sand in place of one run of small jobs. The tree may be
/// from another speed. Nothing unless it forces more than `to_beat`. It is not checked yet. Throws Stopped.
std::optional<FormulaCertificate> with_sand(const TunedTree& tuned, const Number& speed, double to_beat,
                                            const Budget& budget);

/// The same strategy at one speed, with jobs in place of the sand: each is as large as the smaller of its two amounts.
/// That may or may not force as much. Nothing if it takes more than a few thousand jobs.
std::optional<SizedTree<Number>> without_sand(const FormulaCertificate& formula, const Number& speed);

}  // namespace stretchproof
