// Two-machine algorithms as SVG pictures over the two loads. Both throw InputError for other numbers of machines.
#pragma once

#include <string>

#include "formats/rules.hpp"
#include "stretchproof/problem.hpp"

namespace stretchproof {

class Budget;
struct MapCertificate;

/// A safe set is a rule that places a job if the machine's new load lies between two bounds. The picture shows the
/// loads that each such rule can lead to. Throws InputError if there is none.
std::string safe_sets_svg(const Rules& rules, const Machines& machines);

/// The loads at which a valid map has pairs.
std::string map_svg(const MapCertificate& map, const Budget& budget);

}  // namespace stretchproof
