// The checkers, one for each format. They use nothing from game/, search/ or any later folder.
//
// A checker returns the claim that the file proves. It throws Invalid where the proof fails; verify() reports any other
// InputError from it in the same way, except TooLarge.
#pragma once

#include <string>
#include <string_view>

#include "base/budget.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/json.hpp"

namespace stretchproof {

struct AdversaryCertificate;
struct DotStrategy;
struct MapCertificate;

/// The message says at which node, pair or case.
class Invalid : public InputError {
  public:
    using InputError::InputError;
};

struct Claim {
    std::string sentence;
    std::string ratio;
    int machines = 0;  ///< only from check_load_tree(), whose files do not state it
};

Claim check_adversary(const AdversaryCertificate& certificate, const Budget& budget);
Claim check_map(const MapCertificate& certificate, const Budget& budget);
/// "stretchproof-cases": a rule file keeps its ratio on a range of speeds.
Claim check_cases(const Json& file, const Budget& budget);
/// "stretchproof-formula": an adversary whose jobs are functions of the speed.
Claim check_formula(const Json& file, const Budget& budget);
/// A strategy in the DOT format of Böhm and Simon.
Claim check_boehm_simon(const DotStrategy& graph, const Budget& budget);
/// One in the DOT format of Gabay et al. or of Lhomme et al.
Claim check_load_tree(const DotStrategy& graph, const Budget& budget);

}  // namespace stretchproof
