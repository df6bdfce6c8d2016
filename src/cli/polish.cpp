#include <fmt/core.h>

#include <filesystem>

#include "command.hpp"
#include "stretchproof/export.hpp"
#include "stretchproof/polish.hpp"

namespace stretchproof::cli {
namespace {

Exit run_polish(const Arguments& arguments) {
    const PolishOptions options = polish_options(arguments);
    std::error_code ignored;
    const bool in_place = arguments.has("--out") && arguments.text("--out") != "-" &&
                          std::filesystem::equivalent(arguments.text("FILE"), arguments.text("--out"), ignored);
    if (!in_place) arguments.protect_inputs();
    if (arguments.has("--out")) require_writable(arguments.text("--out"));
    const PolishResult result = polish_file(arguments.text("FILE"), options);
    const std::string& stopped = result.stopped;
    std::string text = result.message;
    Json object = ResultJson().of(result, options);
    if (options.formula)
        text += fmt::format("\nAt s = {} that is {}.", result.speed.str(), with_decimal(result.ratio, Rounding::down));
    text += fmt::format("\nThe checked strategy has {} nodes. The given one has {} and forces {}.", result.nodes,
                        result.given_nodes, with_decimal(result.given_ratio, Rounding::down));
    if (arguments.has("--out")) {
        const std::string file = text_for_file(result.certificate, arguments.text("--out"));
        if (!in_place) {
            write_file(arguments.text("--out"), file);
        } else if (const std::optional<std::string> kept = write_and_keep(arguments.text("--out"), file)) {
            object["kept"] = *kept;
            text += fmt::format("\nThe given file is kept as {}.", *kept);
        }
        object["certificate"] = arguments.text("--out");
        text += fmt::format("\nCertificate: {}", output_name(arguments.text("--out")));
    }
    if (!stopped.empty()) text += fmt::format("\nPolishing ended early, because {}.", stopped);
    arguments.print(object, text);
    return stopped.empty() ? Exit::holds : Exit::stopped;
}

const Command polish_command(
    {"polish", "Give an adversary's jobs their best exact sizes, or turn them into formulas in s",
     "lower.json --formula --out formula.json",
     Options{{"FILE", "", "An adversary certificate, or - for standard input", true},
             {"--formula", "", "Find the ratio and the jobs as functions of the fastest speed s"},
             {"--variations", "N", "How many other small trees to try (default: 8)"},
             {"--out", "FILE", "Save the new certificate"}} +
         limit_options(),
     run_polish, true});

}  // namespace
}  // namespace stretchproof::cli
