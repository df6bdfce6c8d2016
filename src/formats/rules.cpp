#include "formats/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "formats/header.hpp"
#include "math/rational_function.hpp"
#include "problem/model.hpp"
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
        if (term.name == "r") throw InputError("r is used, but no ratio is given");
        throw InputError(fmt::format("the name {} is not defined here{}", excerpt(term.name),
                                     term.name == "largest" ? "; guards have it from version 2 on" : ""));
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

bool mentions(const Expression& term, std::string_view name) {
    return term.name == name ||
           std::ranges::any_of(term.operands, [&](const Expression& operand) { return mentions(operand, name); });
}

bool mentions_a_name(const Expression& term) {
    return term.kind == Expression::Kind::variable || std::ranges::any_of(term.operands, mentions_a_name);
}

Degrees speed_degrees(const Rules& rules) {
    Degrees names = {{"s", 0}};
    for (const std::string& name : rules.speed_names()) names.emplace(name, 0);
    return names;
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
                throw InputError(fmt::format("{} is not linear in the loads and jobs", excerpt(side->text)));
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

/// Names and labels are no part of a claim, so any text is valid there. But they are shown, so only plain text is kept.
std::string plain_label(std::string text) {
    text.resize(std::min<std::size_t>(text.size(), 60));
    const auto is_odd = [](char c) {
        return !is_ascii_letter(c) && !is_ascii_digit(c) && c != '-' && c != '.' && c != ' ';
    };
    std::ranges::replace_if(text, is_odd, '_');
    return text;
}

/// The value of a term, if that is a number or a quotient of polynomials in s. Otherwise its operation on the values of
/// its operands, as in "max(s, 3/2)".
std::string worked_out(const Expression& term, const RationalFunction::Variables& speeds) {
    using Kind = Expression::Kind;
    try {
        return mentions_a_name(term) ? RationalFunction::from(term, speeds).str() : term.evaluate().str();
    } catch (const InputError&) {
        if (term.kind == Kind::variable) return term.name;  // a speed that is no such quotient itself
    }
    const bool is_infix = term.kind == Kind::sum || term.kind == Kind::product || term.kind == Kind::negation;
    std::vector<std::string> parts;
    for (const Expression& operand : term.operands) {
        const std::string part = worked_out(operand, speeds);
        parts.push_back(!is_infix || part.find_first_of("+-*/^") == part.npos ? part : "(" + part + ")");
    }
    switch (term.kind) {
        case Kind::constant:
        case Kind::variable:
            break;
        case Kind::sum:
            return join(parts, "+");
        case Kind::product:
            return join(parts, "*");
        case Kind::negation:
            return "-" + parts[0];
        case Kind::reciprocal:
            return "1/(" + parts[0] + ")";
        case Kind::power:
            return fmt::format("({})^{}", parts[0], term.value.str());
        case Kind::sqrt:
        case Kind::min:
        case Kind::max:
            return fmt::format("{}({})",
                               term.kind == Kind::sqrt  ? "sqrt"
                               : term.kind == Kind::min ? "min"
                                                        : "max",
                               join(parts, ", "));
    }
    return term.value.str();
}

Rules::Rule rule_from_json(const Json& entry, int machines, int modes) {
    Rules::Rule rule;
    if (const Json* label = entry.find("label"); label != nullptr && label->is_string())
        rule.label = plain_label(label->string());
    for (const Json& guard : entry.at("if").array()) {
        const Json::Array& parts = guard.array();
        if (parts.size() != 3 || (parts[1].string() != "<" && parts[1].string() != "<="))
            throw InputError(R"(a guard must be [left, "<", right] or [left, "<=", right])");
        rule.guards.push_back(
            {Rules::Term(parts[0].string()), Rules::Term(parts[2].string()), parts[1].string() == "<"});
    }
    if (!entry.at("machine").is_null()) rule.machine = entry.at("machine").integer(1, machines) - 1;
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

std::vector<std::string> Rules::variables() const {
    std::vector<std::string> names;
    for (int i = 1; i <= machines; ++i) names.push_back(fmt::format("L{}", i));
    names.emplace_back("x");
    if (version >= 2) names.emplace_back("largest");
    return names;
}

std::vector<std::string> Rules::speed_names() const {
    std::vector<std::string> names;
    for (int i = 1; version >= 2 && i <= machines; ++i) names.push_back(fmt::format("s{}", i));
    return names;
}

bool Rules::guards_mention(std::string_view wanted) const {
    for (const Mode& mode : modes)
        for (const Rule& rule : mode.rules)
            for (const Guard& guard : rule.guards)
                if (mentions(guard.left.tree, wanted) || mentions(guard.right.tree, wanted)) return true;
    return false;
}

bool Rules::uses_ratio() const {
    return guards_mention("r") ||
           std::ranges::any_of(constants, [](const Constant& constant) { return mentions(constant.value.tree, "r"); });
}

void Rules::require_in_speeds(const Term& term) const {
    try {
        degree_of(term.tree, speed_degrees(*this));
    } catch (const InputError&) {
        throw InputError(fmt::format("the ratio {} may use no name but s{}", excerpt(term.text),
                                     version >= 2 ? fmt::format(" and s1 to s{}", machines) : ""));
    }
}

void Rules::validate() const {
    std::size_t count = 0;
    for (const Mode& mode : modes) count += mode.rules.size();
    if (std::max(count, modes.size()) > most_rules || constants.size() > most_constants)
        throw TooLarge(
            fmt::format("the rules are past the limit of {} rules and {} constants", most_rules, most_constants));
    if (modes.empty()) throw InputError("there is no mode");
    Degrees names = speed_degrees(*this);
    if (ratio) names.emplace("r", degree_of(ratio->tree, names));
    for (const Constant& constant : constants) {
        on_rule_line(constant.line, [&] {
            refuse_exponent_name(constant.name);
            const bool reserved = constant.name == "r" || std::ranges::count(variables(), constant.name) > 0;
            if (reserved || !names.emplace(constant.name, degree_of(constant.value.tree, names)).second)
                throw InputError(fmt::format("the name {} is already taken", excerpt(constant.name)));
        });
    }
    for (const std::string& variable : variables()) names.emplace(variable, 1);
    for (const Mode& mode : modes)
        for (const Rule& rule : mode.rules) on_rule_line(rule.line, [&] { validate_rule(rule, names); });
    std::vector<Visit> visits(modes.size(), Visit::unseen);
    for (int mode = 0; mode < std::ssize(modes); ++mode)
        if (visits[mode] == Visit::unseen) refuse_circles(*this, mode, visits);
}

RuleClaim RuleClaim::from_json(const Json& file) {
    RuleClaim claim{{}, {Rules::Term("1"), Rules::Term("s")}, Rules::Term(file.at("ratio").string())};
    Rules& rules = claim.rules;
    rules.name = plain_label(file.at("name").string());
    rules.model = ModelSpec::parse(file.at("model").string());
    if (require_format(file, format, newest) == 1) {
        rules.ratio = claim.ratio;
    } else {
        claim.speeds.clear();
        for (const Json& speed : file.at("speeds").array()) claim.speeds.emplace_back(speed.string());
        claim.strict = file.at("strict").boolean();
        rules.version = file.at("rules_version").integer(1, Rules::newest);
        rules.machines = Machines::equal(static_cast<int>(claim.speeds.size())).count();
        rules.sorted = file.at("sorted").boolean();
        if (!file.at("r").is_null()) rules.ratio.emplace(file.at("r").string());
    }
    for (const Json& constant : file.at("constants").array())
        rules.constants.push_back({constant.at("name").string(), Rules::Term(constant.at("value").string())});
    const Json::Array& modes = file.at("modes").array();
    for (const Json& entry : modes) {
        Rules::Mode& mode = rules.modes.emplace_back();
        mode.name = entry.at("name").string();
        for (const Json& rule : entry.at("rules").array())
            mode.rules.push_back(rule_from_json(rule, rules.machines, static_cast<int>(modes.size())));
    }
    rules.validate();
    return claim;
}

Json RuleClaim::to_json(const Interval& range) const {
    Json file = format_header(format, newest);
    Json::Array speed_list, constant_list, mode_list;
    for (const Rules::Term& speed : speeds) speed_list.emplace_back(speed.text);
    for (const Rules::Constant& constant : rules.constants)
        constant_list.push_back(Json::object({{"name", constant.name}, {"value", constant.value.text}}));
    for (const Rules::Mode& mode : rules.modes) {
        Json::Array list;
        for (const Rules::Rule& rule : mode.rules) list.push_back(rule_to_json(rule));
        mode_list.push_back(Json::object({{"name", mode.name}, {"rules", list}}));
    }
    file["model"] = rules.model.name();
    file["speeds"] = speed_list;
    for (const Json ends = range.to_json(); const auto& [key, value] : ends.members()) file[key] = value;
    file["ratio"] = ratio ? Json(ratio->text) : Json();
    file["strict"] = strict;
    file["name"] = rules.name;
    file["rules_version"] = rules.version;
    file["sorted"] = rules.sorted;
    file["r"] = rules.ratio ? Json(rules.ratio->text) : Json();
    file["constants"] = constant_list;
    file["modes"] = mode_list;
    return file;
}

std::string RuleClaim::setting() const {
    if (std::ranges::none_of(speeds, [](const Rules::Term& speed) { return mentions(speed.tree, "s"); }))
        return Problem::of(machines_at(1), rules.model).str();
    std::string text = "speeds ";
    for (std::size_t i = 0; i < speeds.size(); ++i)
        text += (i == 0 ? "" : i + 1 < speeds.size() ? ", " : " and ") + worked_out(speeds[i].tree, {});
    return text.append(rules_of(rules.model).phrase);
}

std::string RuleClaim::ratio_text() const {
    RationalFunction::Variables named;
    for (std::size_t i = 0; i < speeds.size(); ++i) {
        try {
            named.emplace(fmt::format("s{}", i + 1), RationalFunction::from(speeds[i].tree));
        } catch (const InputError&) {  // it keeps its name
        }
    }
    return ratio ? worked_out(ratio->tree, named) : "";
}

Machines RuleClaim::machines_at(const Number& speed) const {
    std::vector<Number> values;
    for (const Rules::Term& term : speeds) values.push_back(term.tree.evaluate({{"s", speed}}));
    return Machines(std::move(values));
}

std::vector<Rules::Term> speed_terms(const Machines& machines) {
    std::vector<Rules::Term> terms;
    for (const Number& speed : machines.speeds()) terms.emplace_back(speed.str());
    return terms;
}

}  // namespace stretchproof
