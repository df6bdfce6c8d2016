#include "exact_range.hpp"

#include <fmt/core.h>

#include "progress.hpp"
#include "stretchproof/exact.hpp"

namespace stretchproof::cli {

Exit run_exact_range(const Arguments& arguments) {
    RangeOptions options = range_options(arguments);
    const SpeedInterval speeds = range_speeds(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join();
    ProgressLine progress;
    options.on_checking = progress.of_checks();
    options.on_progress = [&](const RangeResult& so_far) { progress.show(so_far.summary); };
    options.ranks = ranks.get();
    const RangeResult result = exact_range(speeds, arguments.text_if_given("--out"), options);
    if (ranks && !ranks->leads()) return Exit::holds;
    progress.erase();

    const bool exact = result.stopped.empty();
    Json object = ResultJson().of(result);
    object["ranks"] = ranks ? ranks->count() : 1;
    std::string text = "The optimal ratio on speeds 1 and s with known optimum:\n" + result.table;
    for (const std::string& note : result.notes) text += note + '\n';
    if (result.reused > 0) text += fmt::format("The run went on from {} earlier certificates.\n", result.reused);
    text += fmt::format("{}.\nThe checked certificates are listed in {}. See also {} and {}.", result.summary,
                        result.files[0], result.files[1], result.files[2]);
    if (!exact) text += fmt::format("\nUnfinished, because {}. The same command resumes.", result.stopped);
    arguments.print(object, text);
    return exact ? Exit::holds : Exit::stopped;
}

}  // namespace stretchproof::cli
