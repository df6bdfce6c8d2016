#include "formats/class_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text_input.hpp"
#include "formats/header.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

ClassSetting read_class_setting(const Json& file, const Machines& machines) {
    ClassSetting setting{read_number(file.at("eps")).rational(),
                         file.at("window").limited("the window", 0, ClassSetting::most_job_sets),
                         file.at("jobs_per_size").limited("jobs_per_size", 1, ClassSetting::most_job_sets),
                         {}};
    require_class_eps(setting.eps);
    setting.require_within_limit();
    const Json::Array& speeds = file.at("class_speeds").array();
    if (speeds.empty() || std::ssize(speeds) > machines.count())
        throw InputError(fmt::format("\"class_speeds\" must hold from 1 to {} speeds", machines.count()));
    for (const Json& speed : speeds) setting.speeds.push_back(read_number(speed).rational());
    if (setting.speeds.front().sign() <= 0 || !std::ranges::is_sorted(setting.speeds))
        throw InputError("\"class_speeds\" must be positive and ascend");
    return setting;
}

ClassMap::Configuration read_class_configuration(const Json& entry, const ClassSetting& setting) {
    ClassMap::Configuration configuration{{}, entry.at("age").integer(0, setting.window)};
    const Json::Array& tallies = entry.at("placed").array();
    if (std::ssize(tallies) != setting.machines()) throw InputError("\"placed\" needs one tally for each class speed");
    for (ClassMap::Tally* placed = configuration.placed.data(); const Json& tally : tallies) {
        if (std::ssize(tally.array()) != setting.ages()) throw InputError("a tally needs one count for each age");
        for (const Json& count : tally.array())
            *placed = *placed * (setting.jobs_per_size + 1) + count.integer(0, setting.jobs_per_size);
        ++placed;
    }
    return configuration;
}

}  // namespace

void ClassSetting::require_within_limit() const {
    std::int64_t sets = 1;
    for (int age = 0; age <= window && sets <= most_job_sets; ++age) sets *= jobs_per_size + 1;
    if (sets > most_job_sets)
        throw TooLarge(fmt::format("{}^{} sets of relevant jobs are past the limit of {}", jobs_per_size + 1, ages(),
                                   most_job_sets));
}

void require_class_eps(const Rational& eps) {
    if (eps.sign() <= 0 || eps > 1)
        throw InputError(fmt::format("eps must be above 0 and at most 1, not {}", excerpt(eps.str())));
    if (eps < Rational(1, 100) || eps.denominator() > 1000)
        throw TooLarge(fmt::format("eps {} is past the limit: at least 1/100, with a denominator of at most 1000",
                                   excerpt(eps.str())));
}

ClassMap ClassMap::from_json(const Json& file) {
    require_format(file, format, 1);
    const Problem problem = read_problem(file);
    require_model(problem.spec(), Model::online, "a class map");
    ClassMap map{problem.machines,
                 read_class_setting(file, problem.machines),
                 read_number(file.at("value")),
                 read_number(file.at("ratio")),
                 read_number(file.at("ratio_any_spread")),
                 {}};
    for (const Json& entry : file.at("decisions").array()) {
        try {
            const int machine = entry.at("machine").integer(0, map.setting.machines() - 1);
            map.decisions.push_back({read_class_configuration(entry, map.setting), machine});
        } catch (const InputError& error) {
            throw InputError(fmt::format("decision {}: {}", map.decisions.size(), error.what()));
        }
    }
    std::ranges::sort(map.decisions, {}, &Decision::configuration);
    if (const auto twice = std::ranges::adjacent_find(map.decisions, {}, &Decision::configuration);
        twice != map.decisions.end())
        throw InputError(fmt::format("a job of age {} at {} is decided twice", twice->configuration.age,
                                     map.str(twice->configuration.placed)));
    return map;
}

std::string ClassMap::text() const {
    Json file = format_header(format, 1, {machines, Model::online});
    file["class_speeds"] = Json::array_of(setting.speeds);
    file["eps"] = setting.eps.str();
    file["window"] = setting.window;
    file["jobs_per_size"] = setting.jobs_per_size;
    file["value"] = value.str();
    file["ratio"] = ratio.str();
    file["ratio_any_spread"] = ratio_any_spread.str();
    // Millions of decisions would take twenty times their text as Json values.
    std::string out = "{\n";
    for (const auto& [key, member] : file.members()) out += fmt::format(" \"{}\": {},\n", key, member.dump());
    out += " \"decisions\": [";
    for (const Decision& decision : decisions)
        out += fmt::format("{}\n  {{\"placed\": {}, \"age\": {}, \"machine\": {}}}",
                           &decision == decisions.data() ? "" : ",", str(decision.configuration.placed),
                           decision.configuration.age, decision.machine);
    return out + "\n ]\n}\n";
}

std::optional<int> ClassMap::decide(const Configuration& configuration) const {
    const auto found = std::ranges::lower_bound(decisions, configuration, {}, &Decision::configuration);
    if (found == decisions.end() || found->configuration != configuration) return std::nullopt;
    return found->machine;
}

std::vector<int> ClassMap::counts(Tally tally) const {
    std::vector<int> result(setting.ages());
    for (int age = setting.window; age >= 0; --age, tally /= setting.jobs_per_size + 1)
        result[age] = tally % (setting.jobs_per_size + 1);
    return result;
}

std::string ClassMap::str(const Placed& placed) const {
    std::string out = "[";
    for (int machine = 0; machine < setting.machines(); ++machine) {
        out += '[';
        for (const int count : counts(placed[machine])) out.append(std::to_string(count)).push_back(',');
        out.back() = ']';
        out += ',';
    }
    out.back() = ']';
    return out;
}

std::string ClassMap::family() const {
    const Rational base = 1 + setting.eps;
    return fmt::format("sizes are powers of {}, with at most {} {} of each size, and {}", base.str(),
                       setting.jobs_per_size, setting.jobs_per_size == 1 ? "job" : "jobs",
                       setting.window == 0
                           ? "all equal"
                           : fmt::format("within a factor {} of each other", base.pow(setting.window).str()));
}

std::string ClassMap::claim() const {
    return fmt::format(
        "On {}, the map keeps the ratio within {} for instances whose {}; and within {} without the last condition. "
        "Neither is a bound for all instances.",
        Problem{machines, Model::online}.str(), with_decimal(ratio, Rounding::up), family(),
        with_decimal(ratio_any_spread, Rounding::up));
}

}  // namespace stretchproof
