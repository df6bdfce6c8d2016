// The options that several commands share: numbers, machines, the model and limits.
#include "stretchproof/request.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "stretchproof/ceilings.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

std::vector<std::string> split_outside_parentheses(std::string_view list) {
    std::vector<std::string> words(1);
    int depth = 0;
    for (const char letter : list) {
        depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
        if (letter == ',' && depth == 0) {
            words.emplace_back();
        } else {
            words.back() += letter;
        }
    }
    return words;
}

}  // namespace

Limits Deadline::rest() const {
    Limits part = limits_;
    part.stated_seconds = limits_.seconds;
    if (part.seconds > 0) part.seconds = std::max(part.seconds - elapsed(), 1e-6);
    return part;
}

const Request::Value& Request::value(std::string_view name) const {
    if (const auto found = values_.find(name); found != values_.end()) return found->second;
    throw InputError(fmt::format("{} is required", name));
}

const std::string& Request::text(std::string_view name) const {
    if (const std::string* written = std::get_if<std::string>(&value(name))) return *written;
    throw InputError(fmt::format("{} must not be a list", name));
}

std::string Request::text(std::string_view name, std::string_view fallback) const {
    return has(name) ? text(name) : std::string(fallback);
}

std::optional<std::string> Request::text_if_given(std::string_view name) const {
    return has(name) ? std::optional(text(name)) : std::nullopt;
}

Number Request::number(std::string_view name) const {
    const std::string& written = text(name);
    return with_context(name, [&] { return Number::parse(written); });
}

std::optional<Number> Request::number_if_given(std::string_view name) const {
    return has(name) ? std::optional(number(name)) : std::nullopt;
}

std::vector<Number> Request::numbers(std::string_view name) const {
    const auto* list = std::get_if<std::vector<std::string>>(&value(name));
    std::vector<Number> read;
    for (const std::string& word : list != nullptr ? *list : split_outside_parentheses(text(name))) {
        if (cancel_ != nullptr && *cancel_) throw Stopped("it was interrupted");
        read.push_back(with_context(name, [&] { return Number::parse(word); }));
    }
    return read;
}

Rational Request::positive_rational(std::string_view name) const {
    const Number read = number(name);
    if (!read.is_rational() || read.sign() <= 0)
        throw InputError(fmt::format("{} must be a positive rational number, not {}", name, excerpt(text(name))));
    return read.rational();
}

double Request::seconds(std::string_view name, double fallback) const {
    return has(name) ? std::max(positive_rational(name).to_double(), 1e-9) : fallback;
}

int Request::integer(std::string_view name, int least, int most) const {
    const Number read = number(name);
    if (read > most) throw TooLarge(fmt::format("{} {} is past the limit of {}", name, excerpt(text(name)), most));
    if (read < least || read != Number(read.floor()))
        throw InputError(
            fmt::format("{} must be a whole number of at least {}, not {}", name, least, excerpt(text(name))));
    return static_cast<int>(read.rational().to_int64());
}

int Request::integer(std::string_view name, int least, int most, int fallback) const {
    return has(name) ? integer(name, least, most) : fallback;
}

Request Request::with_many_machines(std::optional<int> count) const {
    Request changed = *this;
    changed.many_machines_ = true;
    if (count && !changed.machines()) changed.values_["--machines"] = std::to_string(*count);
    return changed;
}

std::optional<Machines> Request::machines() const {
    if (values_.count("--speed") + values_.count("--speeds") + values_.count("--machines") > 1)
        throw InputError("give only one of --speed, --speeds and --machines");
    if (has("--machines"))
        return Machines::many(std::vector<Number>(
            integer("--machines", 1, many_machines_ ? ceiling::scheduled_machines : ceiling::machines), 1));
    if (has("--speed") && text("--speed").find(',') < text("--speed").find('('))
        throw InputError("--speed takes one number, with a decimal point; for a list, use --speeds");
    if (has("--speed")) return with_context("--speed", [&] { return Machines::pair(Number::parse(text("--speed"))); });
    if (!has("--speeds")) return std::nullopt;
    const std::vector<Number> speeds = numbers("--speeds");
    return with_context("--speeds", [&] { return many_machines_ ? Machines::many(speeds) : Machines(speeds); });
}

std::optional<Model> Request::model() const {
    return has("--model") ? std::optional(parse_model(text("--model"))) : std::nullopt;
}

Problem Request::problem(Model fallback) const {
    const std::optional<Machines> given = machines();
    if (!given) throw InputError("name the machines with --speed, --speeds or --machines");
    return {*given, model().value_or(fallback)};
}

Number Request::ratio(const Machines& machines) const {
    const std::string& written = text("--ratio");
    return with_context("--ratio", [&] { return Formula(written).at(machines.fastest()); });
}

std::optional<Number> Request::claimed_ratio(const Algorithm& algorithm) const {
    return has("--ratio") ? ratio(algorithm.problem().machines) : algorithm.ratio();
}

int Request::grid() const { return integer("--grid", 1, ceiling::grid); }

Limits Request::limits(double default_seconds) const {
    Limits limits{integer("--threads", 1, ceiling::threads, 0), seconds("--time-limit", default_seconds), 0, cancel_};
    if (has("--memory-limit"))
        limits.memory = with_context("--memory-limit", [&] { return parse_memory(text("--memory-limit")); });
    return limits;
}

}  // namespace stretchproof
