// What the commands that take --algorithm share.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "command.hpp"
#include "stretchproof/attack.hpp"

namespace stretchproof::cli {

/// --algorithm, --ratio and the problem options.
Options algorithm_flags();
std::unique_ptr<Algorithm> chosen_algorithm(const Request& request, const Limits& limits);

/// "1/2, 1/4, 6/5".
std::string listed(std::span<const Number> values, std::string_view separator = ", ");
/// "2, 2, 1".
std::string listed(std::span<const int> machines);
/// "within the ratio 4/3 (1.333333)" or "above the ratio ...".
std::string against_claim(const Number& ratio, const Number& claim);

}  // namespace stretchproof::cli
