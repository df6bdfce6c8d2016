#include "problem/model.hpp"

#include <fmt/core.h>

#include <numeric>
#include <optional>

#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// Nothing for a value past the last model.
std::optional<ModelRules> find_rules(Model model) {
    switch (model) {
        case Model::known_opt:
            return ModelRules{.name = "known-opt",
                              .phrase = " with known optimum",
                              .told = Told::optimum,
                              .scale_free = false,
                              .optimum_may_pass_one = false};
        case Model::online:
            return ModelRules{.name = "online",
                              .phrase = ", fully online",
                              .told = Told::nothing,
                              .scale_free = true,
                              .optimum_may_pass_one = false};
        case Model::known_sum:
            return ModelRules{.name = "known-sum",
                              .phrase = " with known total size",
                              .told = Told::total,
                              .scale_free = false,
                              .optimum_may_pass_one = true};
    }
    return std::nullopt;
}

}  // namespace

bool ModelRules::allows(const Machines& machines, std::span<const Number> jobs, const Number& optimum) const {
    if (scale_free) return true;
    return optimum <= most_optimum(machines) &&
           std::accumulate(jobs.begin(), jobs.end(), Number()) <= machines.total_speed();
}

ModelRules rules_of(ModelSpec model) {
    if (const std::optional<ModelRules> rules = find_rules(model.base())) return *rules;
    throw InputError(fmt::format("there is no model with the number {}", static_cast<int>(model.base())));
}

std::string_view model_name(Model model) { return rules_of(model).name; }

Model parse_model(std::string_view name) {
    std::string names;
    for (int number = 0; const std::optional<ModelRules> rules = find_rules(static_cast<Model>(number)); ++number) {
        if (name == rules->name) return static_cast<Model>(number);
        names.append(number == 0 ? "" : " nor ").append(rules->name);
    }
    throw InputError(fmt::format("the model {} is neither {}", excerpt(name), names));
}

void require_model(ModelSpec given, ModelSpec only, std::string_view what, std::string_view advice) {
    if (given == only) return;
    throw InputError(fmt::format("{} is for the {} model, not for {}{}{}", what, only.name(), given.name(),
                                 advice.empty() ? "" : "; ", advice));
}

}  // namespace stretchproof
