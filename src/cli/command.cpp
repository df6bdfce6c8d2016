#include "command.hpp"

#include <fmt/format.h>

#include <csignal>
#include <filesystem>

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

Arguments::Arguments(Values values) : Request(std::move(values), catch_interrupts()) {}

void Arguments::print(const Json& object, std::string_view text) const {
    put((json() ? object.dump() : std::string(text)) + '\n');
}

void Arguments::put(std::string_view bytes) const {
    write_file(report_stream() == stdout ? "-" : "/proc/self/fd/2", bytes);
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
