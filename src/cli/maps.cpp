#include <fmt/core.h>

#include "command.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/maps.hpp"

namespace stretchproof::cli {
namespace {

std::string maps_as_text(const MapsResult& result, const Machines& machines, const Rational& eps) {
    std::string text =
        fmt::format("Window {} and jobs per size {}. For eps = {} the paper takes {} and {}, which give {} classes.\n",
                    result.window, result.jobs_per_size, eps.str(), result.paper_window, result.paper_jobs_per_size,
                    result.paper_classes);
    const Machines rounded({result.class_speeds.begin(), result.class_speeds.end()});
    if (rounded != machines)
        text += fmt::format("With speeds rounded{}, the classes are for {}, at the loss of a factor {}.\n",
                            rounded.count() < machines.count() ? " and very slow machines dropped" : "", rounded.str(),
                            with_decimal(result.speed_loss, Rounding::up));
    text += fmt::format("Up to the order of equal machines: {} classes, {} configurations, {} maps ({} evaluated).\n",
                        result.classes, result.configurations, result.maps, result.evaluated_maps);
    text += fmt::format("The best map reaches {} classes and has the value {} on their relevant jobs.\n",
                        result.reached_classes, with_decimal(result.value, Rounding::up));
    return text + result.message;
}

Exit run_maps(const Arguments& arguments) {
    const Problem problem = arguments.problem(Model::online);
    const MapsOptions options = maps_options(arguments);
    if (arguments.has("--out")) require_writable(arguments.text("--out"));
    const MapsResult result = maps(problem, options);
    if (arguments.has("--out")) result.certificate.save(arguments.text("--out"));
    arguments.print(ResultJson().of(result, problem, options), maps_as_text(result, problem.machines, options.eps));
    return Exit::holds;
}

Options maps_flags() {
    Options options = problem_options();
    for (Option& option : options)
        if (option.name == "--model") option.help = "online, which is the only model here";
    return options +
           Options{{"--eps", "E", "Sizes and speeds are powers of 1+E (default 1)"},
                   {"--window", "W", "A job is relevant within W powers of the largest (default: the paper's)"},
                   {"--jobs-per-size", "C", "At most C jobs of each size (default: the paper's)"},
                   {"--method", "METHOD", "pruned (default) enumeration, every map, or the game on the classes"},
                   {"--out", "FILE", "Save the best map, for schedule, attack and verify"}} +
           limit_options();
}

const Command maps_command({"maps", "Find the best algorithm map of Megow and Wiese for a family of instances",
                            "--machines 2 --eps 1/2 --window 3 --jobs-per-size 2 --out map.json", maps_flags(),
                            run_maps});

}  // namespace
}  // namespace stretchproof::cli
