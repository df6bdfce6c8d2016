#include "algorithm/load.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "algorithm/class_map_algorithm.hpp"
#include "algorithm/greedy.hpp"
#include "algorithm/lesson_algorithm.hpp"
#include "algorithm/map_algorithm.hpp"
#include "algorithm/rule_algorithm.hpp"
#include "base/budget.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "formats/header.hpp"
#include "formats/rule_file.hpp"
#include "outline/outline.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/schedule.hpp"

namespace stretchproof {
namespace {

bool is_json_object(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    return first != text.npos && text[first] == '{';
}

bool is_own_text(const std::string& algorithm) {
    return algorithm.find('\n') != algorithm.npos && access(algorithm.c_str(), F_OK) != 0;
}

const Machines& required_machines(const AlgorithmOptions& options) {
    if (!options.machines) throw InputError("name the machines with --speed, --speeds or --machines");
    return *options.machines;
}

/// The rules in a certificate of cases, on machines that it speaks of.
std::unique_ptr<Algorithm> load_certified_rules(const Json& file, const AlgorithmOptions& options) {
    const RuleClaim claim = RuleClaim::from_json(file);
    const Interval speeds = Interval::from_json(file);
    const std::optional<Number> only = speeds.is_point() ? speeds.from.number() : std::nullopt;
    const Number speed = only ? *only : required_machines(options).fastest();
    if (speeds.within(Interval::point(speed)).empty())
        throw InputError(fmt::format("the certificate is for s in {}, not for {}", speeds.str(), speed.str()));
    return make_rule_algorithm(claim.rules, claim.machines_at(speed), claim.ratio);
}

std::unique_ptr<Algorithm> load_certificate(std::string_view text, const AlgorithmOptions& options) {
    const Budget budget(options.limits);
    const Json file = Json::parse(text, &budget);
    const std::string& format = format_of(file);
    if (format == MapCertificate::format || is_outline(file)) return load_map_algorithm(file, budget);
    if (format == "stretchproof-class-map") return load_class_map_algorithm(file, budget);
    if (format == LessonsCertificate::format)
        return make_lesson_algorithm(LessonsCertificate::from_json(file, &budget), options.machines);
    if (format == RuleClaim::format) return load_certified_rules(file, options);
    throw InputError(fmt::format("a file of the format {} is not an algorithm", excerpt(format)));
}

}  // namespace

std::string algorithm_text(const std::string& name_or_path) {
    if (name_or_path == "safe-set") return std::string(safe_set_text());
    if (is_own_text(name_or_path)) return decode_text(name_or_path);
    if (name_or_path != "-" && access(name_or_path.c_str(), F_OK) != 0)
        throw InputError(
            fmt::format("the algorithm {} is not safe-set, greedy or an existing file", excerpt(name_or_path)));
    TextInput input(name_or_path);
    std::string text;
    while ((text.size() <= most_rule_bytes || is_json_object(text)) && input.read(text)) {
    }
    return text;
}

std::string algorithm_label(const std::string& name_or_path) {
    return is_own_text(name_or_path) ? "the algorithm's text" : name_or_path;
}

std::optional<Rules> load_rules(const std::string& name_or_path, std::string_view ratio) {
    if (name_or_path == "greedy") {
        Rules rules = greedy_rules({Rules::Term("1"), Rules::Term("s")}, Model::known_opt);
        if (!ratio.empty()) rules.require_in_speeds(rules.ratio.emplace(ratio));
        return rules;
    }
    const std::string text = algorithm_text(name_or_path);
    if (is_json_object(text)) return std::nullopt;
    return with_context(algorithm_label(name_or_path), [&] { return parse_rules(text, ratio); });
}

std::unique_ptr<Algorithm> load_algorithm(const std::string& name_or_path, const AlgorithmOptions& options) {
    if (name_or_path == "greedy")
        return make_greedy({required_machines(options), options.model.value_or(Model::known_opt)});
    const Budget reading(options.limits);  // ends a read that waits for a pipe
    const std::string text = algorithm_text(name_or_path);
    std::unique_ptr<Algorithm> algorithm = with_context(algorithm_label(name_or_path), [&] {
        if (is_json_object(text)) return load_certificate(text, options);
        const Rules rules = parse_rules(text, options.ratio);
        const bool implied = !options.machines && rules.machines != 2;
        return make_rule_algorithm(rules, implied ? Machines::equal(rules.machines) : required_machines(options));
    });
    const Problem& own = algorithm->problem();
    const Problem asked{options.machines.value_or(own.machines), options.model.value_or(own.model)};
    if (asked != own)
        throw InputError(
            fmt::format("{} is for {}, not for {}", algorithm_label(name_or_path), own.str(), asked.str()));
    return algorithm;
}

}  // namespace stretchproof
