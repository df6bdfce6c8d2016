// Greedy: each job goes where it finishes earliest; among equals, to the machine of the lowest number.
#pragma once

#include <memory>
#include <string_view>

#include "stretchproof/algorithm.hpp"

namespace stretchproof {

std::unique_ptr<Algorithm> make_greedy(const Problem& problem);

/// Greedy's finishing times do not depend on which of two equally fast machines has which load.
bool is_greedy(const Algorithm& algorithm);

/// Greedy on two machines as a rule file, which is what `certify` works on.
inline constexpr std::string_view greedy_text = R"(format stretchproof-rules
version 1
name greedy
mode greedy
  if s*(L1 + x) <= L2 + x then M1
  else M2
)";

}  // namespace stretchproof
