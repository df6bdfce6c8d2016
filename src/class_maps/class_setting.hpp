// From a problem and eps to the setting of the classes, and how many classes a setting has.
#pragma once

#include <string>

#include "formats/class_map.hpp"

namespace stretchproof {

/// Rounded speeds (Proposition 14 of Megow and Wiese) without the very slow machines (Lemma 15), and the paper's own
/// window (section 2.2) and jobs per size (Lemma 3).
ClassSetting paper_setting(const Machines& machines, const Rational& eps);

/// The factor by which the ratio on `machines` can exceed the ratio at the setting's speeds.
Number speed_loss(const Machines& machines, const ClassSetting& setting);

/// Decimal logarithms, for messages and refusals only: the counts themselves have up to millions of digits.
struct ClassCounts {
    double classes;         ///< of schedules, with machines told apart as in Definition 6
    double configurations;  ///< classes of a schedule together with a new job
    double symmetries;      ///< permutations of equal machines
};
ClassCounts count_classes(const ClassSetting& setting);

/// "180" or "about 2.5e28", from a decimal logarithm.
std::string count_in_words(double logarithm);

}  // namespace stretchproof
