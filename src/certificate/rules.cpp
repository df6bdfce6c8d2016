#include "certificate/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

/// For each known name: 1 for a load or the job, 0 for a constant.
using Degrees = std::map<std::string, int, std::less<>>;

/// The degree in the loads and the job, as written; 2 stands for anything that is not linear.
int degree_of(const Expression& term, const Degrees& names) {
    using Kind = Expression::Kind;
    if (term.kind == Kind::variable) {
        if (const auto found = names.find(term.name); found != names.end()) return found->second;
        throw InputError(term.name == "r" ? "r is used, but no ratio is given"
                                          : fmt::format("the name {} is not defined here", excerpt(term.name)));
    }
    int most = 0, total = 0;
    for (const Expression& operand : term.operands) {
        const int degree = degree_of(operand, names);
        most = std::max(most, degree);
        total += degree;
    }
    if (term.kind == Kind::sum || term.kind == Kind::negation) return most;
    return std::min(2, term.kind == Kind::product ? total : 2 * total);
}

template <class Check>
void on_rule_line(int line, const Check& check) {
    if (line == 0) return check();  // the rules come from a certificate
    with_context(fmt::format("line {}", line), check);
}

void validate_rule(const Rules::Rule& rule, const Degrees& names) {
    if (rule.machine == Rules::none && rule.next == Rules::none)
        throw InputError("a rule must place the job or pass it to a mode");
    if (rule.guards.size() > Rules::most_guards)
        throw TooLarge(fmt::format("the rule is past the limit of {} comparisons", Rules::most_guards));
    for (const Rules::Guard& guard : rule.guards)
        for (const Rules::Term* side : {&guard.left, &guard.right})
            if (degree_of(side->tree, names) > 1)
                throw InputError(fmt::format("{} is not linear in L1, L2 and x", excerpt(side->text)));
}

/// After a number, such a name would be read as an exponent: 2e+1 is 20.
void refuse_exponent_name(const std::string& name) {
    if ((name.starts_with('e') || name.starts_with('E')) && (name.size() == 1 || is_ascii_digit(name[1])))
        throw InputError(fmt::format("the name {} could be read as a number's exponent; use eps, say", excerpt(name)));
}

enum class Visit { unseen, open, done };

void refuse_circles(const Rules& rules, int mode, std::vector<Visit>& visits) {
    visits[mode] = Visit::open;
    for (const Rules::Rule& rule : rules.modes[mode].rules) {
        if (rule.machine != Rules::none) continue;
        on_rule_line(rule.line, [&] {
            if (visits[rule.next] == Visit::open)
                throw InputError(fmt::format("a job could be passed back to the mode {} without end",
                                             excerpt(rules.modes[rule.next].name)));
        });
        if (visits[rule.next] == Visit::unseen) refuse_circles(rules, rule.next, visits);
    }
    visits[mode] = Visit::done;
}

Rules::Rule rule_from_json(const Json& entry, int modes) {
    Rules::Rule rule;
    for (const Json& guard : entry.at("if").array()) {
        const Json::Array& parts = guard.array();
        if (parts.size() != 3 || (parts[1].string() != "<" && parts[1].string() != "<="))
            throw InputError(R"(a guard must be [left, "<", right] or [left, "<=", right])");
        rule.guards.push_back(
            {Rules::Term(parts[0].string()), Rules::Term(parts[2].string()), parts[1].string() == "<"});
    }
    if (!entry.at("machine").is_null()) rule.machine = entry.at("machine").integer(1, 2) - 1;
    if (!entry.at("next").is_null()) rule.next = entry.at("next").integer(0, modes - 1);
    return rule;
}

Json rule_to_json(const Rules::Rule& rule) {
    Json::Array guards;
    for (const Rules::Guard& guard : rule.guards)
        guards.emplace_back(Json::Array{guard.left.text, guard.strict ? "<" : "<=", guard.right.text});
    return Json::object({{"label", rule.label},
                         {"if", guards},
                         {"machine", rule.machine == Rules::none ? Json() : Json(rule.machine + 1)},
                         {"next", rule.next == Rules::none ? Json() : Json(rule.next)}});
}

}  // namespace

void Rules::validate() const {
    std::size_t count = 0;
    for (const Mode& mode : modes) count += mode.rules.size();
    if (std::max(count, modes.size()) > most_rules || constants.size() > most_constants)
        throw TooLarge(
            fmt::format("the rules are past the limit of {} rules and {} constants", most_rules, most_constants));
    if (modes.empty()) throw InputError("there is no mode");
    Degrees names = {{"s", 0}};
    if (ratio) names.emplace("r", degree_of(ratio->tree, names));
    for (const Constant& constant : constants) {
        on_rule_line(constant.line, [&] {
            refuse_exponent_name(constant.name);
            const bool reserved = constant.name == "r" || std::ranges::count(guard_variables, constant.name) > 0;
            if (reserved || !names.emplace(constant.name, degree_of(constant.value.tree, names)).second)
                throw InputError(fmt::format("the name {} is already taken", excerpt(constant.name)));
        });
    }
    for (const char* variable : guard_variables) names.emplace(variable, 1);
    for (const Mode& mode : modes)
        for (const Rule& rule : mode.rules) on_rule_line(rule.line, [&] { validate_rule(rule, names); });
    std::vector<Visit> visits(modes.size(), Visit::unseen);
    for (int mode = 0; mode < std::ssize(modes); ++mode)
        if (visits[mode] == Visit::unseen) refuse_circles(*this, mode, visits);
}

Rules Rules::from_json(const Json& file) {
    Rules rules;
    rules.name = file.at("name").string();
    rules.ratio.emplace(file.at("ratio").string());
    for (const Json& constant : file.at("constants").array())
        rules.constants.push_back({constant.at("name").string(), Term(constant.at("value").string())});
    const Json::Array& modes = file.at("modes").array();
    for (const Json& entry : modes) {
        Mode& mode = rules.modes.emplace_back();
        mode.name = entry.at("name").string();
        for (const Json& rule : entry.at("rules").array())
            mode.rules.push_back(rule_from_json(rule, static_cast<int>(modes.size())));
    }
    rules.validate();
    return rules;
}

void Rules::write(Json& file) const {
    Json::Array constant_list, mode_list;
    for (const Constant& constant : constants)
        constant_list.push_back(Json::object({{"name", constant.name}, {"value", constant.value.text}}));
    for (const Mode& mode : modes) {
        Json::Array list;
        for (const Rule& rule : mode.rules) list.push_back(rule_to_json(rule));
        mode_list.push_back(Json::object({{"name", mode.name}, {"rules", list}}));
    }
    file["name"] = name;
    file["ratio"] = ratio ? Json(ratio->text) : Json();
    file["constants"] = constant_list;
    file["modes"] = mode_list;
}

}  // namespace stretchproof
