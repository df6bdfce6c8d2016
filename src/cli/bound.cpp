#include "stretchproof/bound.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

#include "base/file_output.hpp"
#include "cli/command.hpp"
#include "problem/claims.hpp"
#include "report/published.hpp"
#include "stretchproof/error.hpp"

namespace stretchproof::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

void show_bracket(const Bracket& bracket) {
    const auto side = [](const std::optional<Bound>& bound, Rounding rounding) {
        return bound ? fmt::format("{} (grid {})", bound->ratio.decimal(6, rounding), bound->grid) : "?";
    };
    const std::string line = fmt::format("{}{} <= optimal ratio <= {}", erase_line, side(bracket.lower, Rounding::down),
                                         side(bracket.upper, Rounding::up));
    std::fputs(line.c_str(), stderr);
}

BracketOptions bracket_options(const Arguments& arguments) {
    if (arguments.has("--eps") && arguments.has("--grid")) throw InputError("give --eps or --grid, not both");
    BracketOptions options;
    if (arguments.has("--eps")) options.eps = arguments.positive_rational("--eps");
    if (arguments.has("--grid")) options.grid = arguments.grid();
    options.polish = !arguments.has("--no-polish");
    options.limits = arguments.limits(options.limits.seconds);
    if (isatty(STDERR_FILENO) != 0) options.on_progress = show_bracket;
    return options;
}

Exit run_bound(const Arguments& arguments) {
    const Problem problem = arguments.problem();
    const BracketOptions options = bracket_options(arguments);
    const std::filesystem::path folder = arguments.text("--out", "");
    if (arguments.has("--out")) make_folder(folder);
    for (const char* name : {"lower.json", "upper.json"}) require_writable(folder / name);

    const Bracket result = bracket(problem, options);
    if (options.on_progress) std::fputs(erase_line, stderr);
    const bool done = result.stopped.empty();
    Json object = Json::object({{"verdict", done ? "proved" : "unknown"},
                                {"model", model_name(problem.model)},
                                {"speeds", Json::array_of(problem.machines.speeds())}});
    std::string text;
    const auto report = [&](const std::string& side, const std::optional<Bound>& bound, auto* claim) {
        object[side] = bound ? Json(bound->ratio.str()) : Json();
        const std::string path = folder / (side + ".json");
        if (!bound) {
            const bool stale = access(path.c_str(), F_OK) == 0;
            text += fmt::format("No {} bound was proved.{}\n", side,
                                stale ? " The file " + path + " is from an earlier run." : "");
            return;
        }
        bound->certificate.save(path);
        object[side + "_grid"] = bound->grid;
        object[side + "_certificate"] = path;
        text += fmt::format("{}\n  Checked certificate: {} (from grid {})\n", claim(problem, bound->ratio), path,
                            bound->grid);
    };
    report("lower", result.lower, lower_bound_claim);
    report("upper", result.upper, upper_bound_claim);
    const PublishedBounds published = published_bounds(problem);
    object["published"] = published.to_json();
    if (published.lower || published.upper) text += published.text() + "\n";
    if (!done) {
        object["stopped"] = result.stopped;
        text += fmt::format("The bracket is not as narrow as was asked, because {}.\n", result.stopped);
    }
    text.pop_back();
    arguments.print(object, text);
    return done ? Exit::holds : Exit::stopped;
}

const Command bound_command(
    {"bound", "Bracket the optimal competitive ratio, with a certificate for each side", "--speed 8/5",
     problem_options() +
         Options{{"--eps", "E", "Narrow until upper <= (1+E) * lower (default 1/1000, within 60 seconds)"},
                 {"--grid", "G", "Instead, the best bracket on this one grid"},
                 {"--out", "DIR", "The folder for lower.json and upper.json (default: the current one)"},
                 {"--no-polish", "", "Keep the adversary's jobs on the grid"}} +
         limit_options(),
     run_bound});

}  // namespace
}  // namespace stretchproof::cli
