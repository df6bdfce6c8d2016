// The commands `lower` and `upper`.
#include <fmt/core.h>

#include <algorithm>

#include "command.hpp"
#include "stretchproof/bound.hpp"

namespace stretchproof::cli {
namespace {

Options game_options(std::string ratio_help) {
    return problem_options() +
           Options{{"--ratio", "R", std::move(ratio_help) + ": a number, or an expression in s", true},
                   {"--grid", "G", "The unit is 1/G of the optimum on the slowest machine", true},
                   {"--out", "FILE",
                    "Write the certificate here; packed if the name ends in .xz or .gz, and smallest as .outline"},
                   {"--checkpoint", "FILE", "Save the search here from time to time, and resume from it if it exists"},
                   {"--checkpoint-every", "SECONDS", "How often to save (default 60)"}} +
           limit_options();
}

std::string game_sentence(bool lower, const Problem& problem, const Number& ratio, int grid,
                          const std::vector<Number>& opening, const ProofResult& result) {
    if (result.verdict == Verdict::proved)
        return "Proved: " + (lower ? lower_bound_claim(problem, ratio) : upper_bound_claim(problem, ratio));
    if (result.verdict == Verdict::unknown)
        return fmt::format("Unknown: the search ended without an answer, because {}.", result.stopped);
    std::vector<std::string> sizes(opening.size());
    std::ranges::transform(opening, sizes.begin(), &Number::str);
    if (!opening.empty())
        return fmt::format(
            "Not proved under the opening {}: grid {} has no strategy that starts so and forces {} on {}. This is no "
            "upper bound; another opening or grid may prove it.",
            joined(sizes, ", "), grid, ratio.str(), problem.str());
    return fmt::format("Not proved: grid {} has no {} {} on {}. This is no {} bound; another grid may prove it.", grid,
                       lower ? "strategy that forces" : "map that keeps within", ratio.str(), problem.str(),
                       lower ? "upper" : "lower");
}

std::string traffic_text(int ranks, const Traffic& traffic) {
    if (traffic.messages == 0) return fmt::format("Of the {} ranks, one searched alone.", ranks);
    return fmt::format("The {} ranks exchanged {} messages with {} bytes.", ranks, traffic.messages, traffic.bytes);
}

Exit run_game(const Arguments& arguments, bool lower) {
    const Problem problem = arguments.problem();
    const Number ratio = arguments.ratio(problem.machines);
    const int grid = arguments.grid();
    ProofOptions options = proof_options(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join_if_reached();
    const bool leads = !ranks || ranks->leads();
    options.ranks = ranks.get();
    if (leads && arguments.has("--out")) require_writable(arguments.text("--out"));

    const ProofResult result = (lower ? prove_lower : prove_upper)(problem, ratio, grid, options);
    if (!leads) return Exit::holds;
    const bool proved = result.verdict == Verdict::proved, unknown = result.verdict == Verdict::unknown;
    Json object = ResultJson().of(result, lower, problem, ratio, grid, options);
    std::string text = game_sentence(lower, problem, ratio, grid, options.opening, result);
    if (result.resumed) text += fmt::format("\nResumed the search that was saved in {}.", options.checkpoint);
    if (result.saved && unknown)
        text += fmt::format("\nThe search is saved in {}; the same command resumes it.", options.checkpoint);
    text += fmt::format("\nSearched {} positions in {:.2f} s.", result.positions, result.search_seconds);
    if (proved) text += fmt::format(" The certificate passed the checker in {:.2f} s.", result.check_seconds);
    if (result.times_forgotten > 0) text += "\nMemory ran short, so some memos were forgotten and found again.";
    if (ranks && ranks->count() > 1) text += "\n" + traffic_text(ranks->count(), result.traffic);
    if (proved && arguments.has("--out")) {
        result.certificate->save(arguments.text("--out"));
        object["certificate"] = arguments.text("--out");
        text += fmt::format("\nWrote {}.", output_name(arguments.text("--out")));
    }
    arguments.print(object, text);
    return proved ? Exit::holds : unknown ? Exit::stopped : Exit::fails;
}

const Command lower_command(
    {"lower", "Prove that no algorithm beats a ratio", "--machines 3 --ratio 19/14 --grid 14",
     game_options("The ratio that the adversary is to force") +
         Options{{"--small", "", "Look for a small tree, to polish, draw or export; this is slower"},
                 {"--opening", "X,Y,...", "The adversary starts with these sizes, in units of the optimum"}},
     [](const Arguments& arguments) { return run_game(arguments, true); }});

const Command upper_command({"upper", "Prove that some algorithm keeps within a ratio, for all real job sizes",
                             "--speed 8/5 --ratio 109/80 --grid 500 --out map.json",
                             game_options("The ratio that the algorithm is to keep"),
                             [](const Arguments& arguments) { return run_game(arguments, false); }});

}  // namespace
}  // namespace stretchproof::cli
