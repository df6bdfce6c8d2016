// The public exact_range(): the search of ranges/, and then its reports.
#include <algorithm>
#include <filesystem>

#include "base/file_output.hpp"
#include "math/interval.hpp"
#include "report/curve_report.hpp"
#include "stretchproof/exact.hpp"

namespace stretchproof {
namespace {

RangeResult range_so_far(const RangeSearch& search, const std::filesystem::path& folder) {
    RangeResult result;
    for (const Curve::Piece& piece : search.pieces())
        result.pieces.push_back({Interval::closed(piece.from, piece.to).speeds(), Formula(piece.lower->ratio.str()),
                                 Formula(piece.upper->ratio.str()), folder / search.name_of(piece.lower),
                                 folder / search.name_of(piece.upper)});
    result.summary = curve_summary(search.pieces());
    result.reused = search.resumed();
    result.notes = search.notes();
    return result;
}

}  // namespace

void require_exact_range(const SpeedInterval& speeds) { Interval::given(speeds); }

RangeResult exact_range(const SpeedInterval& speeds, const std::optional<std::string>& folder,
                        const RangeOptions& options) {
    const Interval range = Interval::given(speeds);
    require_close_ups(options.close_ups);
    RankLink* const ranks = options.ranks != nullptr ? &RankLink::of(*options.ranks) : nullptr;
    const Budget budget(options.limits);
    if (ranks != nullptr && !ranks->leads()) {
        RangeSearch::serve(*ranks, budget);
        return {};
    }

    const std::filesystem::path path = folder.value_or("");
    if (folder) make_folder(*folder);
    for (const char* name : curve_files) require_writable(path / name);
    double due = 0;
    const auto report = [&](const RangeSearch& search) {
        if (!options.on_progress || budget.elapsed() < due) return;
        options.on_progress(range_so_far(search, path));
        due = budget.elapsed() + 0.5;
    };
    RangeSearch search({range.from, range.endless ? std::nullopt : std::optional(range.to)}, path, budget, report);
    ranks != nullptr ? search.lead(*ranks) : search.run();

    RangeResult result = range_so_far(search, path);
    result.svg = write_curve_reports(search, path, options.close_ups);
    result.table = curve_lines(search.pieces());
    for (const char* name : curve_files) result.files.push_back(path / name);
    if (!std::ranges::all_of(search.pieces(), &Curve::Piece::exact))
        result.stopped = budget.spent() ? budget.reason() : "the search has no speed left to try";
    return result;
}

}  // namespace stretchproof
