#include "command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <csignal>
#include <filesystem>

#include "stretchproof/ceilings.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/formula.hpp"

namespace stretchproof::cli {
namespace {

std::atomic<bool> interrupted = false;

/// From now on Ctrl-C, and the signals with which batch systems end a job or warn of that, end the work in an orderly
/// way. Under `nohup`, SIGHUP stays ignored.
const std::atomic<bool>* catch_interrupts() {
    struct sigaction action {
    }, hangup{};
    action.sa_handler = [](int /*signal*/) { interrupted = true; };
    for (const int signal : {SIGINT, SIGTERM, SIGXCPU, SIGUSR1, SIGUSR2}) sigaction(signal, &action, nullptr);
    if (sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
    return &interrupted;
}

/// Splits at commas outside parentheses.
std::vector<Number> parse_numbers(std::string_view list) {
    std::vector<Number> numbers;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t at = 0; at < list.size(); ++at) {
        depth += list[at] == '(' ? 1 : list[at] == ')' ? -1 : 0;
        if (list[at] != ',' || depth != 0) continue;
        numbers.push_back(Number::parse(list.substr(start, at - start)));
        start = at + 1;
    }
    numbers.push_back(Number::parse(list.substr(start)));
    return numbers;
}

}  // namespace

std::vector<Command::Definition>& Command::all() {
    static std::vector<Definition> commands;
    return commands;
}

Options operator+(Options a, const Options& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

Options problem_options() {
    return {{"--speed", "S", "Two machines of speeds 1 and S, such as 8/5, 1.6 or sqrt(3)"},
            {"--speeds", "A,B,...", "Any speeds, in any order and scale"},
            {"--machines", "M", "M equal machines"},
            {"--model", "MODEL", model_choices}};
}

Options limit_options() {
    return {
        {"--threads", "N", "Threads to use (default: one for each core)"},
        {"--time-limit", "SECONDS", "Stop after this long, with exit status 3"},
        {"--memory-limit", "SIZE", "Stop at this much memory, such as 500M or 4G (default: 80% of what is allowed)"}};
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    return fmt::format("{}", fmt::join(parts, separator));
}

Limits Deadline::rest() const {
    Limits part = limits_;
    part.stated_seconds = limits_.seconds;
    if (part.seconds > 0) part.seconds = std::max(part.seconds - elapsed(), 1e-6);
    return part;
}

const std::string& Arguments::text(std::string_view name) const {
    if (const auto found = values_.find(name); found != values_.end()) return found->second;
    throw InputError(fmt::format("{} is required", name));
}

std::string Arguments::text(std::string_view name, std::string_view fallback) const {
    return has(name) ? text(name) : std::string(fallback);
}

std::optional<std::string> Arguments::text_if_given(std::string_view name) const {
    return has(name) ? std::optional(text(name)) : std::nullopt;
}

Number Arguments::number(std::string_view name) const {
    const std::string& written = text(name);
    return with_context(name, [&] { return Number::parse(written); });
}

std::vector<Number> Arguments::numbers(std::string_view name) const {
    const std::string& written = text(name);
    return with_context(name, [&] { return parse_numbers(written); });
}

Rational Arguments::positive_rational(std::string_view name) const {
    const Number value = number(name);
    if (!value.is_rational() || value.sign() <= 0)
        throw InputError(fmt::format("{} must be a positive rational number, not {}", name, excerpt(text(name))));
    return value.rational();
}

int Arguments::integer(std::string_view name, int least, int most) const {
    const Number value = number(name);
    if (value > most) throw TooLarge(fmt::format("{} {} is past the limit of {}", name, excerpt(text(name)), most));
    if (value < least || value != Number(value.floor()))
        throw InputError(
            fmt::format("{} must be a whole number of at least {}, not {}", name, least, excerpt(text(name))));
    return static_cast<int>(value.rational().to_int64());
}

int Arguments::integer(std::string_view name, int least, int most, int fallback) const {
    return has(name) ? integer(name, least, most) : fallback;
}

Arguments Arguments::with_many_machines(std::optional<int> count) const {
    Arguments changed = *this;
    changed.many_machines_ = true;
    if (count && !changed.machines()) changed.values_["--machines"] = std::to_string(*count);
    return changed;
}

std::optional<Machines> Arguments::machines() const {
    if (values_.count("--speed") + values_.count("--speeds") + values_.count("--machines") > 1)
        throw InputError("give only one of --speed, --speeds and --machines");
    if (has("--machines"))
        return Machines::many(std::vector<Number>(
            integer("--machines", 1, many_machines_ ? ceiling::scheduled_machines : ceiling::machines), 1));
    if (has("--speed") && text("--speed").find(',') < text("--speed").find('('))
        throw InputError("--speed takes one number, with a decimal point; for a list, use --speeds");
    if (has("--speed")) return with_context("--speed", [&] { return Machines::pair(Number::parse(text("--speed"))); });
    if (has("--speeds"))
        return with_context("--speeds", [&] {
            const std::vector<Number> speeds = parse_numbers(text("--speeds"));
            return many_machines_ ? Machines::many(speeds) : Machines(speeds);
        });
    return std::nullopt;
}

Problem Arguments::problem() const {
    const std::optional<Machines> given = machines();
    if (!given) throw InputError("name the machines with --speed, --speeds or --machines");
    return {*given, parse_model(text("--model", "known-opt"))};
}

Number Arguments::ratio(const Machines& machines) const {
    const std::string& written = text("--ratio");
    return with_context("--ratio", [&] { return Formula(written).at(machines.fastest()); });
}

int Arguments::grid() const { return integer("--grid", 1, ceiling::grid); }

Limits Arguments::limits(double default_seconds) const {
    Limits limits{integer("--threads", 1, ceiling::threads, 0), default_seconds, 0, catch_interrupts()};
    if (has("--time-limit")) limits.seconds = std::max(positive_rational("--time-limit").to_double(), 1e-9);
    if (has("--memory-limit"))
        limits.memory = with_context("--memory-limit", [&] { return parse_memory(text("--memory-limit")); });
    return limits;
}

void Arguments::print(const Json& object, std::string_view text) const {
    const std::string line = (json() ? object.dump() : std::string(text)) + '\n';
    std::fwrite(line.data(), 1, line.size(), report_stream());  // main() notices a failure
}

void Arguments::protect_inputs() const {
    for (const char* name : {"FILE", "--algorithm", "--suite"})
        if (has(name) &&
            (name != std::string_view("--algorithm") || (text(name) != "greedy" && text(name) != "safe-set")))
            protect_input(text(name));
    if (!has("--checkpoint") || !has("--out")) return;
    std::error_code ignored;
    const auto resolved = [&](const char* name) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(text(name), ignored), ignored);
    };
    if (resolved("--checkpoint") == resolved("--out")) throw InputError("--out and --checkpoint name the same file");
}

}  // namespace stretchproof::cli
