#include "formats/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <map>

#include "base/budget.hpp"
#include "base/ceilings.hpp"
#include "formats/header.hpp"
#include "problem/model.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

std::vector<Rational> read_fixed_speeds(const Json::Array& speeds) {
    if (speeds.size() < 2 || speeds.back().string() != "s")
        throw InputError(R"("speeds" must hold at least one number and then "s")");
    if (std::ssize(speeds) > ceiling::machines)
        throw TooLarge(fmt::format("{} machines are past the limit of {}", speeds.size(), ceiling::machines));
    std::vector<Rational> fixed;
    for (std::size_t i = 0; i + 1 < speeds.size(); ++i) fixed.push_back(read_number(speeds[i]).rational());
    return fixed;
}

FormulaCertificate::Node read_formula_node(const Json& entry, int machines, int version,
                                           std::map<std::string, RationalFunction>& known) {
    const auto size = [&](const Json& value) {  // most sizes occur many times
        const auto [place, is_new] = known.try_emplace(value.string());
        if (is_new) place->second = read_formula(value);
        return place->second;
    };
    FormulaCertificate::Node node;
    if (const Json* sand = version >= 2 ? entry.find("sand") : nullptr) {
        if (sand->array().size() != 2) throw InputError("sand needs two amounts");
        for (const Json& amount : sand->array()) node.sand.push_back(size(amount));
    } else {
        node.job = size(entry.at("job"));
        if (const Json* full = version >= 2 ? entry.find("job_at_full") : nullptr) node.job_at_full = size(*full);
    }
    for (const Json& next : entry.at("next").array())
        node.next.push_back(next.is_null() ? FormulaCertificate::reached : next.integer(0, INT_MAX));
    if (const Json* packing = entry.find("packing"))
        for (const Json& machine : packing->array()) node.packing.push_back(machine.integer(1, machines) - 1);
    return node;
}

std::string interval_end(const Algebraic& end, Rounding rounding) {
    const std::optional<Number>& number = end.number();
    return number ? with_decimal(*number, rounding) : fmt::format("{} ({})", end.str(), end.decimal(6, rounding));
}

}  // namespace

RationalFunction read_formula(const Json& value) {
    RationalFunction formula = RationalFunction::parse(value.string());
    if (std::max(formula.numerator().degree(), formula.denominator().degree()) > FormulaCertificate::most_degree)
        throw TooLarge(fmt::format("a formula is past the limit of degree {}", FormulaCertificate::most_degree));
    return formula;
}

std::string for_every_speed(const Algebraic& from, const std::optional<Algebraic>& to) {
    return fmt::format("for every s from {} {}", interval_end(from, Rounding::up),
                       to ? fmt::format("to {}", interval_end(*to, Rounding::down)) : "upward");
}

std::vector<RationalFunction> FormulaCertificate::speeds() const {
    std::vector<RationalFunction> all(fixed_speeds.begin(), fixed_speeds.end());
    all.push_back(RationalFunction::variable());
    return all;
}

bool FormulaCertificate::has_sand() const {
    return std::ranges::any_of(nodes, [](const Node& node) { return !node.sand.empty(); });
}

std::string FormulaCertificate::claim() const {
    std::string fixed;
    for (const Rational& speed : fixed_speeds) fixed.append(fixed.empty() ? "" : ", ").append(speed.str());
    return fmt::format("On speeds {} and s{}, no deterministic algorithm has a ratio below {}, {}.", fixed,
                       rules_of(model).phrase, ratio.str(), for_every_speed(from, to));
}

FormulaCertificate FormulaCertificate::from_json(const Json& file, const Budget* budget) {
    const int version = require_format(file, format, 2);
    FormulaCertificate result;
    result.model = ModelSpec::parse(file.at("model").string());
    result.fixed_speeds = read_fixed_speeds(file.at("speeds").array());
    result.ratio = read_formula(file.at("ratio"));
    result.from = Algebraic::from_json(file.at("from"));
    if (!file.at("to").is_null()) result.to = Algebraic::from_json(file.at("to"));
    const Json::Array& entries = file.at("nodes").array();
    if (entries.size() > most_nodes)
        throw TooLarge(fmt::format("{} nodes are past the limit of {}", entries.size(), most_nodes));
    std::map<std::string, RationalFunction> known;
    try {
        for (const Json& entry : entries) {
            if (budget != nullptr) budget->check();
            result.nodes.push_back(
                read_formula_node(entry, static_cast<int>(result.fixed_speeds.size()) + 1, version, known));
        }
    } catch (const TooLarge&) {
        throw;
    } catch (const InputError& error) {
        throw InputError(fmt::format("node {}: {}", result.nodes.size(), error.what()));
    }
    return result;
}

Json FormulaCertificate::to_json() const {
    Json::Array entries;
    for (const Node& node : nodes) {
        Json entry = node.sand.empty() ? Json::object({{"job", node.job.str()}})
                                       : Json::object({{"sand", Json::array_of(node.sand)}});
        if (node.job_at_full) entry["job_at_full"] = node.job_at_full->str();
        entry["next"] = Json::Array();
        for (const int child : node.next) entry["next"].array().push_back(child == reached ? Json() : Json(child));
        if (!node.packing.empty()) entry["packing"] = Json::Array();
        for (const int machine : node.packing) entry["packing"].array().emplace_back(machine + 1);
        entries.push_back(std::move(entry));
    }
    Json file = format_header(format, has_sand() ? 2 : 1);
    file["model"] = model.name();
    file["speeds"] = Json::array_of(speeds());
    file["ratio"] = ratio.str();
    file["from"] = from.to_json();
    file["to"] = to ? to->to_json() : Json();
    file["nodes"] = std::move(entries);
    return file;
}

}  // namespace stretchproof
