// The public exact_range(): the search of ranges/, and then its reports.
#include <filesystem>

#include "base/file_output.hpp"
#include "math/interval.hpp"
#include "ranges/range_search.hpp"
#include "report/curve_report.hpp"
#include "stretchproof/exact.hpp"

namespace stretchproof {
namespace {

RangeResult range_so_far(const RangeSearch& search, const RangeFolder& files, const std::filesystem::path& folder) {
    RangeResult result;
    for (const Curve::Piece& piece : search.pieces())
        result.pieces.push_back({Interval::closed(piece.from, piece.to).speeds(), Formula(piece.lower->ratio.str()),
                                 Formula(piece.upper->ratio.str()), folder / files.name_of(piece.lower),
                                 folder / files.name_of(piece.upper)});
    result.summary = curve_summary(search.pieces());
    result.reused = files.resumed();
    result.notes = files.notes();
    return result;
}

}  // namespace

void require_exact_range(const SpeedInterval& speeds) {
    // The search steers by floats.
    if (const Interval range = Interval::given(speeds); range.to > Rational(10).pow(308))
        throw TooLarge("the speed is past the exact search's limit of 1e308; a range may end in inf");
}

RangeResult exact_range(const SpeedInterval& speeds, const std::optional<std::string>& folder,
                        const RangeOptions& options) {
    require_exact_range(speeds);
    require_close_ups(options.close_ups);
    RankLink* const ranks = options.ranks != nullptr ? &RankLink::of(*options.ranks) : nullptr;
    const Budget budget(options.limits);
    ArcBook book;
    const Driver<SpeedTask> driver = speed_task_driver(book, options.seed, ranks, budget);
    if (driver.serve()) return {};

    const std::filesystem::path path = folder.value_or("");
    if (folder) make_folder(*folder);
    const std::vector<std::string> reports{path / "pieces.csv", path / "pieces.tex", path / "pieces.svg"};
    for (const std::string& report : reports) require_writable(report);
    RangeFolder files(path, book, budget);
    const Interval range = Interval::of(speeds);
    RangeSearch search({range.from, range.endless ? std::nullopt : std::optional(range.to)}, files, book,
                       options.on_checking);
    double due = 0;
    search.run(driver, options.seed, [&] {
        if (!options.on_progress || budget.elapsed() < due) return;
        options.on_progress(range_so_far(search, files, path));
        due = budget.elapsed() + 0.5;
    });

    RangeResult result = range_so_far(search, files, path);
    result.table = curve_lines(search.pieces());
    result.svg = curve_svg(search.pieces(), options.close_ups);
    result.files = reports;
    write_file(reports[0], curve_csv(search.pieces(), files));
    write_file(reports[1], curve_latex(search.pieces()));
    write_file(reports[2], result.svg);
    if (!search.is_exact()) result.stopped = budget.spent() ? budget.reason() : "the search has no speed left to try";
    return result;
}

}  // namespace stretchproof
