#include "exact_range.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "stretchproof/exact.hpp"

namespace stretchproof::cli {
namespace {

/// On a terminal it rewrites one line. Elsewhere, as in the log of a batch job, it adds a line now and then.
std::function<void(const RangeResult&)> progress_display(const Deadline& clock) {
    const bool on_terminal = isatty(STDERR_FILENO) != 0;
    return [&clock, on_terminal, due = 10.0](const RangeResult& so_far) mutable {
        if (!on_terminal && clock.elapsed() < due) return;
        due = clock.elapsed() + 10 + clock.elapsed() / 10;
        const std::string line = fmt::format("{:.0f} s: {}.", clock.elapsed(), so_far.summary);
        std::fputs((on_terminal ? erase_line + line : line + '\n').c_str(), stderr);
    };
}

}  // namespace

Exit run_exact_range(const Arguments& arguments) {
    RangeOptions options = range_options(arguments);
    const SpeedInterval speeds = range_speeds(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join();
    const Deadline clock(options.limits);
    options.on_progress = progress_display(clock);
    options.ranks = ranks.get();
    const RangeResult result = exact_range(speeds, arguments.text_if_given("--out"), options);
    if (ranks && !ranks->leads()) return Exit::holds;
    if (isatty(STDERR_FILENO) != 0) std::fputs(erase_line, stderr);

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
