// What a command is, and the options that commands share. Only main.cpp knows the option parser.
#pragma once

#include <cstdio>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "stretchproof/error.hpp"
#include "stretchproof/files.hpp"
#include "stretchproof/result_json.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof::cli {

enum class Exit { holds = 0, fails = 1, bad_input = 2, stopped = 3, internal_error = 70 };

/// The help text of --model.
inline constexpr const char* model_choices = "known-opt (default), online or known-sum";

struct Option {
    std::string name;   // "--grid", or "FILE" for a positional argument
    std::string value;  // how help names the value; empty for a flag
    std::string help;
    bool required = false;
};
using Options = std::vector<Option>;
Options operator+(Options a, const Options& b);

Options problem_options();  // --speed, --speeds, --machines, --model
Options limit_options();    // --threads, --time-limit, --memory-limit

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// The options as given, with Ctrl-C as the cancel flag, and where the result goes.
class Arguments : public Request {
  public:
    explicit Arguments(Values values);

    bool json() const { return has("--json"); }
    /// Standard output, unless `--out -` has taken that for the file.
    std::FILE* report_stream() const { return text("--out", "") == "-" ? stderr : stdout; }
    /// Prints the result there: `object` under --json, otherwise `text` and a line end.
    void print(const Json& object, std::string_view text) const;
    /// Writes there at once, within the limits on writing.
    void put(std::string_view bytes) const;
    /// Makes every later attempt to write over an input file an InputError.
    void protect_inputs() const;
};

/// Each command's file defines one of these at namespace scope, which registers it. Every command takes --json.
/// InputError and Stopped may escape from `run`: main() reports them, with exit status 2 and 3.
struct Command {
    struct Definition {
        std::string name;
        std::string summary;
        std::string example;  // the arguments after the command's name
        Options options;
        std::function<Exit(const Arguments&)> run;
        bool guards_own_inputs = false;  // otherwise main() calls protect_inputs()
    };
    explicit Command(Definition definition) { all().push_back(std::move(definition)); }
    static std::vector<Definition>& all();
};

}  // namespace stretchproof::cli
