#include "algorithm_options.hpp"

#include <fmt/core.h>

namespace stretchproof::cli {

Options algorithm_options() {
    return Options{
               {"--algorithm", "A", "safe-set, greedy, a rule file or an algorithm map", true},
               {"--ratio", "R", "The ratio to keep, a number or an expression in s; a rule file takes it as its r"}} +
           problem_options();
}

std::unique_ptr<Algorithm> chosen_algorithm(const Arguments& arguments, const Limits& limits) {
    AlgorithmOptions options{arguments.machines(), std::nullopt, arguments.text("--ratio", ""), limits};
    if (arguments.has("--model")) options.model = parse_model(arguments.text("--model"));
    if (options.machines && arguments.has("--ratio")) arguments.ratio(*options.machines);  // its errors name the option
    return load_algorithm(arguments.text("--algorithm"), options);
}

std::optional<Number> claimed_ratio(const Arguments& arguments, const Algorithm& algorithm) {
    return arguments.has("--ratio") ? arguments.ratio(algorithm.problem().machines) : algorithm.ratio();
}

Json algorithm_json(const std::string& name, const Problem& problem) {
    return Json::object({{"algorithm", name},
                         {"model", model_name(problem.model)},
                         {"speeds", Json::array_of(problem.machines.speeds())}});
}

void describe_witness(const Witness& witness, Json& object) {
    object["jobs"] = Json::array_of(witness.jobs);
    object["makespan"] = witness.online.makespan.str();
    object["optimum"] = witness.offline.makespan.str();
    object["machines"] = machines_json(witness.online.machines);
    object["rules"] = Json::array_of(witness.online.rules);
    object["packing"] = machines_json(witness.offline.machines);
}

Json optional_json(const std::optional<Number>& value) { return value ? Json(value->str()) : Json(); }

Json machines_json(std::span<const int> machines) {
    Json::Array numbers;
    for (const int machine : machines) numbers.emplace_back(machine + 1);
    return numbers;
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
