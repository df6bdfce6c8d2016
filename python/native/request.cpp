#include "request.hpp"

#include <algorithm>

#include "stretchproof/ceilings.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof::python {

const std::string& Request::text(const std::string& name) const {
    if (!has(name)) throw InputError(name + " is required");
    return values_.at(name).at(0);
}

std::optional<std::string> Request::text_if_given(const std::string& name) const {
    return has(name) ? std::optional(text(name)) : std::nullopt;
}

std::vector<Number> Request::numbers(const std::string& name) const {
    std::vector<Number> read;
    if (!has(name)) return read;
    for (const std::string& word : values_.at(name)) {
        if (*cancel_) throw Stopped("it was interrupted");
        read.push_back(with_context(name, [&] { return Number::parse(word); }));
    }
    return read;
}

std::optional<Number> Request::number(const std::string& name) const {
    return has(name) ? std::optional(numbers(name).at(0)) : std::nullopt;
}

Rational Request::rational(const std::string& name, const Rational& fallback) const {
    const std::optional<Number> value = number(name);
    if (!value) return fallback;
    if (!value->is_rational() || value->sign() <= 0)
        throw InputError(name + " must be a positive rational number, not " + excerpt(text(name)));
    return value->rational();
}

int Request::integer(const std::string& name, int fallback, int least, int most) const {
    const std::optional<Number> value = number(name);
    if (!value) return fallback;
    if (*value > most)
        throw TooLarge(name + " " + excerpt(text(name)) + " is past the limit of " + std::to_string(most));
    if (*value < least || *value != Number(value->floor()))
        throw InputError(name + " must be a whole number of at least " + std::to_string(least) + ", not " +
                         excerpt(text(name)));
    return static_cast<int>(value->rational().to_int64());
}

std::optional<Number> Request::ratio(const Machines& machines) const {
    if (!has("ratio")) return std::nullopt;
    return with_context("ratio", [&] { return Formula(text("ratio")).at(machines.fastest()); });
}

SpeedInterval Request::speed_interval() const {
    return with_context("speed", [&] { return SpeedInterval::parse(text("speed")); });
}

std::optional<Machines> Request::machines() const {
    if (values_.count("speed") + values_.count("speeds") + values_.count("machines") > 1)
        throw InputError("give only one of speed=, speeds= and machines=");
    if (has("machines"))
        return Machines::many(std::vector<Number>(integer("machines", 0, 1, ceiling::scheduled_machines), 1));
    if (const std::optional<Number> speed = number("speed")) return Machines::pair(*speed);
    if (has("speeds")) return Machines::many(numbers("speeds"));
    return std::nullopt;
}

std::optional<Model> Request::model() const {
    return has("model") ? std::optional(parse_model(text("model"))) : std::nullopt;
}

Problem Request::problem() const {
    const std::optional<Machines> given = machines();
    if (!given) throw InputError("name the machines with speed=, speeds= or machines=");
    return {*given, model().value_or(Model::known_opt)};
}

Limits Request::limits() const {
    Limits rest{.threads = integer("threads", 0, 1, ceiling::threads), .cancel = cancel_};
    if (has("time_limit")) {
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
        rest.stated_seconds = rational("time_limit", 0).to_double();
        rest.seconds = std::max(rest.stated_seconds - elapsed.count(), 1e-6);
    }
    if (has("memory_limit"))
        rest.memory = with_context("memory_limit", [&] { return parse_memory(text("memory_limit")); });
    return rest;
}

}  // namespace stretchproof::python
