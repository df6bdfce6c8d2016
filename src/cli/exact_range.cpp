#include "exact_range.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include <strings.h>
#include "range_options.hpp"
#include "stretchproof/exact.hpp"

namespace stretchproof::cli {
namespace {

SpeedInterval speed_span(std::string_view text) {
    const std::size_t dots = text.find("..");
    const std::string_view end = text.substr(dots + 2);
    SpeedInterval span{Number::parse(text.substr(0, dots))};
    std::string word(end);
    std::erase_if(word, [](char c) { return c == ' ' || c == '\t'; });
    if (strcasecmp(word.c_str(), "inf") != 0 && strcasecmp(word.c_str(), "infinity") != 0) span.to = Number::parse(end);
    require_exact_range(span);
    return span;
}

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

Json pieces_json(const std::vector<RangeResult::Piece>& pieces) {
    Json::Array entries;
    for (const RangeResult::Piece& piece : pieces) {
        const std::optional<Speed>& to = piece.speeds.to;
        entries.push_back(Json::object({{"from", piece.speeds.from.to_json()},
                                        {"to", to ? to->to_json() : Json()},
                                        {"from_decimal", piece.speeds.from.decimal(9)},
                                        {"to_decimal", to ? to->decimal(9) : "inf"},
                                        {"lower", piece.lower.str()},
                                        {"upper", piece.upper.str()},
                                        {"exact", piece.exact()},
                                        {"lower_certificate", piece.lower_certificate},
                                        {"upper_certificate", piece.upper_certificate}}));
    }
    return entries;
}

}  // namespace

Exit run_exact_range(const Arguments& arguments) {
    if (arguments.has("--speeds") || arguments.has("--machines"))
        throw InputError("give only one of --speed, --speeds and --machines");
    require_exact_problem({Machines::equal(2), parse_model(arguments.text("--model", "known-opt"))});
    const SpeedInterval span = with_context("--speed", [&] { return speed_span(arguments.text("--speed")); });
    const CloseUps panels = close_ups(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join();
    const Deadline deadline(arguments.limits(RangeOptions().limits.seconds));
    const RangeResult result = exact_range(span, arguments.text_if_given("--out"),
                                           {deadline.rest(), panels, progress_display(deadline), ranks.get()});
    if (ranks && !ranks->leads()) return Exit::holds;
    if (isatty(STDERR_FILENO) != 0) std::fputs(erase_line, stderr);

    const bool exact = result.stopped.empty();
    Json object = Json::object({{"verdict", exact ? "proved" : "unknown"},
                                {"model", model_name(Model::known_opt)},
                                {"exact", exact},
                                {"ranks", ranks ? ranks->count() : 1},
                                {"reused", result.reused},
                                {"notes", Json::array_of(result.notes)},
                                {"pieces", pieces_json(result.pieces)}});
    std::string text = "The optimal ratio on speeds 1 and s with known optimum:\n" + result.table;
    for (const std::string& note : result.notes) text += note + '\n';
    if (result.reused > 0) text += fmt::format("The run went on from {} earlier certificates.\n", result.reused);
    text += fmt::format("{}.\nThe checked certificates are listed in {}. See also {} and {}.", result.summary,
                        result.files[0], result.files[1], result.files[2]);
    if (!exact) {
        object["stopped"] = result.stopped;
        text += fmt::format("\nUnfinished, because {}. The same command resumes.", result.stopped);
    }
    arguments.print(object, text);
    return exact ? Exit::holds : Exit::stopped;
}

}  // namespace stretchproof::cli
