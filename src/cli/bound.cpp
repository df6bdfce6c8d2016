#include "stretchproof/bound.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <functional>

#include "command.hpp"
#include "exact_range.hpp"
#include "progress.hpp"
#include "stretchproof/bound_folder.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/exact.hpp"
#include "stretchproof/published.hpp"

namespace stretchproof::cli {
namespace {

void show_bracket(const Bracket& bracket) {
    const auto side = [](const std::optional<Bound>& bound, Rounding rounding) {
        if (!bound) return std::string("?");
        return bound->ratio.decimal(6, rounding) + (bound->grid > 0 ? fmt::format(" (grid {})", bound->grid) : "");
    };
    const std::string line = fmt::format("{}{} <= optimal ratio <= {}", erase_line, side(bracket.lower, Rounding::down),
                                         side(bracket.upper, Rounding::up));
    std::fputs(line.c_str(), stderr);
}

template <class Claim>
std::string side_text(const std::string& name, const std::optional<Bound>& bound, const BoundFolder::File& file,
                      const Claim& claim) {
    const std::string& path = file.path;
    if (!bound)
        return fmt::format("No {} bound was proved.{}\n", name,
                           access(path.c_str(), F_OK) == 0 ? " The file " + path + " is from an earlier run." : "");
    const std::string origin =
        file.start == bound->ratio
            ? fmt::format(" (from an earlier run{})", file.start_path == path ? "" : ", in " + file.start_path)
        : bound->grid > 0 ? fmt::format(" (from grid {})", bound->grid)
                          : "";
    return fmt::format("{}\n  Checked certificate: {}{}\n{}", claim(bound->ratio), path, origin, file.notes);
}

Exit run_bound(const Arguments& arguments) {
    if (asks_for_range(arguments)) return run_exact_range(arguments);
    BracketOptions options = bracket_options(arguments);
    const bool exact = arguments.has("--exact");
    const Problem problem = arguments.problem();
    if (exact) require_exact_problem(problem);
    const std::uint64_t seed = exact_seed(arguments);
    std::unique_ptr<Ranks> ranks = Ranks::join_if_reached();
    const int rank_count = ranks ? ranks->count() : 1;
    options.ranks = ranks.get();
    if (ranks && !ranks->leads()) {
        bracket(problem, options);  // helps until the leader dismisses it
        return Exit::holds;
    }
    if (exact) ranks.reset();  // one speed is too little work to share
    const Deadline deadline(options.limits);
    BoundFolder folder(arguments.text_if_given("--out"), problem, options.limits);
    if (options.grid == 0) options.start = folder.earlier();
    const bool on_terminal = isatty(STDERR_FILENO) != 0;
    options.on_progress = [&](const Bracket& so_far) {
        folder.save_progress(so_far);
        if (on_terminal) show_bracket(so_far);
    };
    options.limits = deadline.rest();

    const Bracket result = exact ? exact_bracket(problem, {options.limits, options.on_progress, options.start, seed})
                                 : bracket(problem, options);
    if (on_terminal) std::fputs(erase_line, stderr);
    folder.save(result);
    const bool done = result.stopped.empty();
    Json object = ResultJson().of(result, problem, &folder);
    object["ranks"] = rank_count;
    if (exact) object["exact"] = done;
    std::string text = side_text("lower", result.lower, folder.lower(), std::bind_front(lower_bound_claim, problem)) +
                       side_text("upper", result.upper, folder.upper(), std::bind_front(upper_bound_claim, problem));
    if (exact && done && result.lower)
        text += fmt::format("So the optimal ratio is {}.\n", with_decimal(result.lower->ratio, Rounding::nearest));
    const PublishedBounds published = published_bounds(problem);
    if (published.lower || published.upper) text += published.text() + "\n";
    if (!done)
        text += fmt::format("{}, because {}.\n",
                            exact ? "The two bounds have not met" : "The bracket is not as narrow as was asked",
                            result.stopped);
    text.pop_back();
    arguments.print(object, text);
    return done ? Exit::holds : Exit::stopped;
}

const Command bound_command(
    {"bound", "Bracket the optimal competitive ratio, with a certificate for each side", "--speed 8/5",
     problem_options() +
         Options{{"--exact", "",
                  "Two machines with known optimum: the optimal ratio itself. --speed may be A..B or A..inf"},
                 {"--seed", "N", "With --exact: the seed of the search's random choices (default 0)"},
                 {"--close-up", "A..B,...", "With a range of speeds: add a panel to the plot for each of these ranges"},
                 {"--eps", "E", "Narrow until upper <= (1+E) * lower (default 1/1000, within 60 seconds)"},
                 {"--grid", "G", "Instead, the best bracket on this one grid"},
                 {"--out", "DIR", "The folder for lower.json and upper.json (default: the current one)"},
                 {"--no-polish", "", "Keep the adversary's jobs on the grid"}} +
         limit_options(),
     run_bound});

}  // namespace
}  // namespace stretchproof::cli
