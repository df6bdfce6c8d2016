#include "cli/exact_range.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <random>

#include "base/file_output.hpp"
#include "base/ranks.hpp"
#include "base/text.hpp"
#include "cli/range_options.hpp"
#include "report/curve_report.hpp"
#include "stretchproof/exact.hpp"

namespace stretchproof::cli {
namespace {

SpeedSpan speed_span(std::string_view text) {
    const std::size_t dots = text.find("..");
    const std::string end = lower_case(trim(text.substr(dots + 2)));
    SpeedSpan span{Number::parse(text.substr(0, dots)), std::nullopt};
    if (end != "inf" && end != "infinity") span.to = Number::parse(end);
    if (span.from < 1) throw InputError("a range must start at 1 or above; speeds 1 and s are the same as 1 and 1/s");
    if (span.to && *span.to < span.from) throw InputError("the range ends below its start");
    return span;
}

/// On a terminal it rewrites one line. Elsewhere, as in the log of a batch job, it adds a line now and then.
RangeSearch::Progress progress_display(const Budget& budget) {
    const bool on_terminal = isatty(STDERR_FILENO) != 0;
    return [&budget, on_terminal, due = on_terminal ? 0.0 : 10.0](const std::vector<Curve::Piece>& pieces) mutable {
        if (budget.elapsed() < due) return;
        due = budget.elapsed() + (on_terminal ? 0.5 : 10 + budget.elapsed() / 10);
        const std::string line = fmt::format("{:.0f} s: {}.", budget.elapsed(), curve_summary(pieces));
        std::fputs((on_terminal ? erase_line + line : line + '\n').c_str(), stderr);
    };
}

/// What each rank does with a task.
class RankVisitor {
  public:
    explicit RankVisitor(const Budget& budget) : budget_(budget) {
        for (int thread = 0; thread < budget.threads(); ++thread) solvers_.emplace_back(std::random_device()());
    }

    std::string operator()(const std::string& task) {
        try {
            return arcs_text(pay_visit(Visit::from_text(task, budget_), solvers_, leftovers_, budget_));
        } catch (const Stopped&) {
            return arcs_text({});
        }
    }

  private:
    const Budget& budget_;
    std::vector<gridless::Solver> solvers_;
    Leftovers leftovers_;
};

void lead_visits(RangeSearch& search, Ranks& ranks, const RankLink::Work& work, const Budget& budget) {
    const auto next = [&] {
        const std::optional<Visit> visit = search.next_visit();
        return visit ? visit->text() : "";
    };
    // What a rank has found is worth its check even after the time is up.
    const Budget checking({.threads = 1});
    const auto done = [&](const std::string& result) { search.record(arcs_from_text(result, checking)); };
    RankLink::of(ranks).lead(next, work, done, budget);
}

}  // namespace

Exit run_exact_range(const Arguments& arguments) {
    if (arguments.has("--speeds") || arguments.has("--machines"))
        throw InputError("give only one of --speed, --speeds and --machines");
    require_exact_problem({Machines::equal(2), parse_model(arguments.text("--model", "known-opt"))});
    const SpeedSpan span = with_context("--speed", [&] { return speed_span(arguments.text("--speed")); });
    const CloseUps panels = close_ups(arguments);
    const std::unique_ptr<Ranks> ranks = Ranks::join();
    const Budget budget(arguments.limits(ExactOptions().limits.seconds));
    RankVisitor visitor(budget);
    if (ranks && !ranks->leads()) {
        RankLink::of(*ranks).serve(std::ref(visitor));
        return Exit::holds;
    }

    const std::filesystem::path folder = arguments.text("--out", "");
    if (arguments.has("--out")) make_folder(folder);
    for (const char* name : curve_files) require_writable(folder / name);
    RangeSearch search(span, folder, budget, progress_display(budget));
    ranks ? lead_visits(search, *ranks, std::ref(visitor), budget) : search.run();
    if (isatty(STDERR_FILENO) != 0) std::fputs(erase_line, stderr);
    write_curve_reports(search, folder, panels);

    const bool exact = std::ranges::all_of(search.pieces(), &Curve::Piece::exact);
    Json object = Json::object({{"verdict", exact ? "proved" : "unknown"},
                                {"model", model_name(Model::known_opt)},
                                {"exact", exact},
                                {"ranks", ranks ? ranks->count() : 1},
                                {"reused", search.resumed()},
                                {"notes", Json::array_of(search.notes())},
                                {"pieces", curve_json(search, folder)}});
    std::string text = "The optimal ratio on speeds 1 and s with known optimum:\n" + curve_lines(search.pieces());
    for (const std::string& note : search.notes()) text += note + '\n';
    if (search.resumed() > 0) text += fmt::format("The run went on from {} earlier certificates.\n", search.resumed());
    text += fmt::format("{}.\nThe checked certificates are listed in {}. See also {} and {}.",
                        curve_summary(search.pieces()), (folder / curve_files[0]).string(),
                        (folder / curve_files[1]).string(), (folder / curve_files[2]).string());
    if (!exact) {
        object["stopped"] = budget.reason();
        text += fmt::format("\nUnfinished, because {}. The same command resumes.", budget.reason());
    }
    arguments.print(object, text);
    return exact ? Exit::holds : Exit::stopped;
}

}  // namespace stretchproof::cli
