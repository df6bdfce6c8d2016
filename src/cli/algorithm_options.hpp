// What the commands that take --algorithm share.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "command.hpp"
#include "stretchproof/attack.hpp"

namespace stretchproof::cli {

/// --algorithm, --ratio and the problem options.
Options algorithm_options();
std::unique_ptr<Algorithm> chosen_algorithm(const Arguments& arguments, const Limits& limits);
/// --ratio, or else the algorithm's own.
std::optional<Number> claimed_ratio(const Arguments& arguments, const Algorithm& algorithm);

/// {"algorithm", "model", "speeds"}.
Json algorithm_json(const std::string& name, const Problem& problem);
/// Adds "jobs", "makespan", "optimum", "machines", "rules" and "packing".
void describe_witness(const Witness& witness, Json& object);
/// The number's text, or null.
Json optional_json(const std::optional<Number>& value);
/// Machine indices as numbers from 1.
Json machines_json(std::span<const int> machines);
/// "1/2, 1/4, 6/5".
std::string listed(std::span<const Number> values, std::string_view separator = ", ");
/// "2, 2, 1".
std::string listed(std::span<const int> machines);
/// "within the ratio 4/3 (1.333333)" or "above the ratio ...".
std::string against_claim(const Number& ratio, const Number& claim);

}  // namespace stretchproof::cli
