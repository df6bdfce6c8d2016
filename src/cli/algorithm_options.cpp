#include "algorithm_options.hpp"

#include <fmt/core.h>

namespace stretchproof::cli {

Options algorithm_flags() {
    return Options{
               {"--algorithm", "A", "safe-set, greedy, a rule file or an algorithm map", true},
               {"--ratio", "R", "The ratio to keep, a number or an expression in s; a rule file takes it as its r"}} +
           problem_options();
}

std::unique_ptr<Algorithm> chosen_algorithm(const Request& request, const Limits& limits) {
    AlgorithmOptions options = algorithm_options(request);
    options.limits = limits;
    if (options.machines && request.has("--ratio")) request.ratio(*options.machines);  // its errors name the option
    return load_algorithm(request.text("--algorithm"), options);
}

std::string listed(std::span<const Number> values, std::string_view separator) {
    std::vector<std::string> texts;
    for (const Number& value : values) texts.push_back(value.str());
    return joined(texts, separator);
}

std::string listed(std::span<const int> machines) {
    std::vector<std::string> texts;
    for (const int machine : machines) texts.push_back(std::to_string(machine + 1));
    return joined(texts, ", ");
}

std::string against_claim(const Number& ratio, const Number& claim) {
    return fmt::format("{} the claimed {}", ratio <= claim ? "within" : "above", with_decimal(claim, Rounding::up));
}

}  // namespace stretchproof::cli
