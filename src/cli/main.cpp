// Parses the command line, runs one command, and turns what it throws into an exit status.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <span>

#include "command.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"
#include "stretchproof/version.hpp"

namespace stretchproof::cli {
namespace {

/// Under mpirun every rank finds the same mistake, but only one object is wanted.
bool is_first_rank() {
    const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
    return rank == nullptr || rank == std::string_view("0") || std::getenv("STRETCHPROOF_ALONE") != nullptr;
}

Exit report_error(bool json, std::string_view message, Exit status, std::FILE* reports = stdout) {
    std::fputs(fmt::format("stretchproof: {}\n", message).c_str(), stderr);
    if (json && is_first_rank()) std::fputs((Json::object({{"error", message}}).dump() + '\n').c_str(), reports);
    return status;
}

std::string unknown_line(const Arguments& arguments, std::string_view why) {
    return arguments.json() ? Json::object({{"verdict", "unknown"}, {"stopped", why}}).dump() + '\n'
                            : fmt::format("Unknown: the work ended without an answer, because {}.\n", why);
}

/// Memory can run out where no exception can leave: in GMP, or in a destructor. The run then ends as it would have.
void prepare_last_words(const Arguments& arguments) {
    static const std::string line = unknown_line(arguments, "memory ran out");
    static std::FILE* const stream = arguments.report_stream();
    static constexpr auto give_up = [] {
        flockfile(stream);  // never released, so that only one thread speaks
        std::fputs(line.c_str(), stream);
        std::fflush(stream);
        std::_Exit(static_cast<int>(Exit::stopped));
    };
    when_numbers_lack_memory(give_up);
    static const std::terminate_handler usual = std::set_terminate([] {
        try {
            if (std::current_exception()) throw;
        } catch (const std::bad_alloc&) {
            give_up();
        } catch (...) {
            usual();
        }
        usual();
    });
}

/// Throws Stopped only if the report's own reader has stopped.
Exit run_within_limits(const Command::Definition& command, const Arguments& arguments) {
    const WriteLimits write_limits(arguments.limits());
    try {
        if (!command.guards_own_inputs) arguments.protect_inputs();
        return command.run(arguments);
    } catch (const Stopped& stop) {
        arguments.put(unknown_line(arguments, stop.what()));
        return Exit::stopped;
    }
}

Exit run_command(const Command::Definition& command, const Arguments& arguments) {
    prepare_last_words(arguments);
    try {
        return run_within_limits(command, arguments);
    } catch (const InputError& error) {
        return report_error(arguments.json(), error.what(), Exit::bad_input, arguments.report_stream());
    } catch (const Stopped&) {
        return Exit::stopped;
    } catch (const std::bad_alloc&) {
        std::fputs(unknown_line(arguments, "memory ran out").c_str(), arguments.report_stream());
        return Exit::stopped;
    } catch (const std::exception& error) {
        return report_error(arguments.json(), fmt::format("internal error: {}", error.what()), Exit::internal_error,
                            arguments.report_stream());
    }
}

/// Declaring every command's options would be much of a short run, so only those that `words` name get theirs.
void declare(CLI::App& app, const Command::Definition& command, std::span<char*> words) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary);
    if (std::ranges::find(words, command.name) == words.end()) return;
    parser->footer(fmt::format("Example:\n  stretchproof {} {}", command.name, command.example));
    for (const Option& option : command.options) {
        CLI::Option* added = option.value.empty() && option.name.starts_with("-")
                                 ? parser->add_flag(option.name)->disable_flag_override()
                                 : parser->add_option(option.name)->type_name(option.value);
        added->description(option.help)->required(option.required);
    }
}

std::string mistake(const CLI::App& app, const CLI::ParseError& error) {
    const std::vector<std::string> extras = app.remaining(true);
    if (extras.empty()) return error.what();
    if (app.get_subcommands().empty()) return fmt::format("{} is not a command", excerpt(extras[0]));
    return fmt::format("{} does not take {}", app.get_subcommands()[0]->get_name(), excerpt(joined(extras, " ")));
}

Exit run_program(int argc, char** argv) {
    CLI::App app("Proves bounds for online scheduling, exactly and with certificates.", "stretchproof");
    app.set_version_flag("--version", fmt::format("stretchproof {}", version()));
    app.require_subcommand(0, 1);
    app.footer(
        "Example:\n  stretchproof bound --speed 8/5\n\n"
        "Exit status: 0 the claim holds, 1 it does not, 2 bad input, 3 stopped by a limit or a signal.");
    std::ranges::sort(Command::all(), {}, &Command::Definition::name);
    for (Command::Definition& command : Command::all()) {
        command.options.push_back({"--json", "", "Print one JSON object instead of text"});
        declare(app, command, std::span(argv, argc));
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& done) {
        app.exit(done);
        return Exit::holds;
    } catch (const CLI::ParseError& error) {
        const bool json = std::any_of(argv, argv + argc, [](std::string_view word) { return word == "--json"; });
        return report_error(json, fmt::format("{} (see --help)", mistake(app, error)), Exit::bad_input);
    }
    for (const Command::Definition& command : Command::all()) {
        const CLI::App* parser = app.get_subcommand(command.name);
        if (!parser->parsed()) continue;
        Arguments::Values values;
        for (const Option& option : command.options)
            if (const CLI::Option* given = parser->get_option(option.name); given->count() > 0)
                values[option.name] = given->results().back();
        return run_command(command, Arguments(std::move(values)));
    }
    std::fputs(app.help().c_str(), stderr);
    return Exit::bad_input;
}

}  // namespace
}  // namespace stretchproof::cli

int main(int argc, char** argv) {
    using namespace stretchproof::cli;
    std::signal(SIGXFSZ, SIG_IGN);  // a file size cap is then a write error like any other
    std::signal(SIGCHLD, SIG_DFL);  // if a launcher left it ignored, `bench` could not learn how a program ended
    try {
        const Exit status = run_program(argc, argv);
        if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return static_cast<int>(status);
        std::perror("stretchproof: cannot write to standard output");
        return static_cast<int>(Exit::bad_input);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "stretchproof: internal error: %s\n", error.what());
        return static_cast<int>(Exit::internal_error);
    }
}
