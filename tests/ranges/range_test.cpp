#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "formats/lessons.hpp"
#include "ranges/range_folder.hpp"
#include "stretchproof/exact.hpp"
#include "stretchproof/export.hpp"
#include "stretchproof/schedule.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

/// Checks that the pieces have no holes and that their certificates say the same. Returns "END: FORMULA; " for each
/// change of the lower formula.
std::string checked_pieces(const Folder& folder, const Json& result) {
    std::string summary, formula;
    std::optional<Algebraic> end;
    for (const Json& piece : result.at("pieces").array()) {
        const Algebraic from = Algebraic::from_json(piece.at("from"));
        CHECK(end.value_or(from) == from);
        end = piece.at("to").is_null() ? std::nullopt : std::optional(Algebraic::from_json(piece.at("to")));
        const auto covers = [&](const Json& claim, const char* side) {
            return claim.at("ratio").string() == piece.at(side).string() &&
                   Algebraic::from_json(claim.at("from")) <= from &&
                   (claim.at("to").is_null() || (end && *end <= Algebraic::from_json(claim.at("to"))));
        };
        const std::string lower = folder.path(piece.at("lower_certificate").string()),
                          upper = folder.path(piece.at("upper_certificate").string());
        CHECK((verify_file(lower).valid && covers(Json::parse(read_text(lower)), "lower")));
        CHECK(verify_file(upper).valid);
        const Json book = Json::parse(read_text(upper));
        CHECK(
            std::ranges::any_of(book.at("starts").array(), [&](const Json& start) { return covers(start, "upper"); }));
        const Number speed = rational_between(from, end.value_or(1'000));
        CHECK(load_algorithm(upper, {.machines = Machines::pair(speed)})->ratio() ==
              Formula(piece.at("upper").string()).at(speed));
        CHECK(piece.at("exact").boolean() == (piece.at("lower").string() == piece.at("upper").string()));
        if (std::exchange(formula, piece.at("lower").string()) != piece.at("lower").string())
            summary += from.str() + ": " + formula + "; ";
    }
    return summary;
}

constexpr const char* from_five_fourths =
    "5/4: (2s+2)/(2s+1); (1+sqrt(17))/4: s; (1+sqrt(3))/2: (2s+1)/(2s); (1+sqrt(21))/4: (6s+6)/(4s+5); ";

/// Puts the stored folder for the speeds from 1.3 to 1.42, with a file for each upper arc, into "out".
void copy_old_folder(const Folder& folder) {
    REQUIRE(folder.shell("mkdir -p out && cp -r " + source_path("tests/stored/range-folder-v1/*") + " out").status ==
            0);
}

/// A run in "out" that stops before it can search.
RangeResult opened(const Folder& folder, const char* speeds, std::size_t* checks = nullptr) {
    std::atomic<bool> cancel = false;
    RangeOptions options{.limits = {.threads = 1, .cancel = &cancel}};
    options.on_progress = [&](const RangeResult& /*so_far*/) { cancel = true; };
    if (checks != nullptr) options.on_checking = [&](std::size_t /*done*/, std::size_t /*all*/) { ++*checks; };
    return exact_range(SpeedInterval::parse(speeds), folder.path("out"), options);
}

/// The ratios of the starts of a valid book, in alphabetical order.
std::string book_ratios(const std::string& path) {
    CHECK(verify_file(path).valid);
    const LessonsCertificate book = LessonsCertificate::from_json(Json::parse(read_text(path)));
    std::vector<std::string> ratios;
    for (const LessonsCertificate::Start& start : book.starts) ratios.push_back(start.ratio.str());
    std::ranges::sort(ratios);
    return join(ratios, " ");
}

}  // namespace

TEST_CASE("a range gives the published formulas with their exact ends, up to infinity") {
    const Folder folder;
    const Outcome far = folder.run("bound --exact --speed 1.72..inf --out out --json");
    CHECK(far.status == 0);
    CHECK(checked_pieces(folder, far.json()) ==
          "43/25: (12s+10)/(9s+7); (4+sqrt(133))/9: (s+1)/2; sqrt(3): (s+2)/(s+1); ");
    CHECK(far.json().at("pieces").array().back().at("to").is_null());
    CHECK(contains(read_text(folder.path("out/pieces.csv")), ",inf,(s+2)/(s+1),(s+2)/(s+1),true,lower/"));
    CHECK(contains(read_text(folder.path("out/pieces.tex")),
                   R"($\sqrt{3} \approx 1.732051$ & $\infty$ & \multicolumn{2}{c}{$\frac{s+2}{s+1}$})"));
    CHECK(contains(read_text(folder.path("out/pieces.svg")), "the optimal ratio"));

    // Another range in the same folder loses nothing of the first, and a file that is no proof stays.
    folder.write("out/upper/mine.json", "{}");
    const Outcome near = folder.run("bound --exact --speed 5/4..1.42 --out out --json");
    CHECK(checked_pieces(folder, near.json()) == from_five_fourths);
    CHECK(contains(near.json().at("notes").dump(), "mine.json"));
    CHECK(read_text(folder.path("out/upper/mine.json")) == "{}");
    const std::string files = folder.shell("ls out/lower out/upper").out;
    CHECK(folder.run("bound --exact --speed 1.72..inf --out out").status == 0);
    CHECK(folder.shell("ls out/lower out/upper").out == files);
}

TEST_CASE("a range of one speed closes where two different formulas meet") {
    const Folder folder;
    const Outcome point = folder.run("bound --exact --speed 2..2 --out out --json");
    CHECK(point.status == 0);
    const Json piece = point.json().at("pieces").array().at(0);
    CHECK(piece.at("exact").boolean());
    for (const char* side : {"lower", "upper"}) CHECK(Formula(piece.at(side).string()).at(2) == num("4/3"));
}

TEST_CASE("a range that is cut short has both bounds everywhere, and a killed one resumes") {
    const Folder folder;
    const Outcome stopped = folder.run("bound --exact --speed 1.51..1.54 --out out --time-limit 0.01 --json");
    CHECK(stopped.status == 3);
    CHECK(checked_pieces(folder, stopped.json()).starts_with("151/100: "));
    folder.shell(
        "stretchproof bound --exact --speed 1.45..1.6 --out out > log & for i in $(seq 6000); do "
        "[ $(ls out/lower/*.json | wc -l) -ge 2 ] && break; sleep 0.01; done; kill -9 $!; wait");
    const Json resumed = folder.run("bound --exact --speed 2..3 --out out --json").json();
    CHECK(resumed.at("reused").integer() >= 3);
    CHECK(resumed.at("notes").array().empty());
}

TEST_CASE("a folder with a file for each upper arc opens whole, and its lessons move into one book") {
    const Folder folder;
    copy_old_folder(folder);
    const std::string page = export_file(folder.path("out"), {.format = ExportFormat::html});
    CHECK(contains(page, "upper/1.395644.json"));

    // Only what meets the range is checked and moved. The rest stays, beside the book.
    std::size_t few = 0, all = 0;
    CHECK(opened(folder, "1..1.1", &few).reused == 7);
    CHECK(folder.shell("ls out/upper").out == "1.280776.json\n1.395644.json\nbook.json\n");
    const RangeResult mixed = opened(folder, "1.3..1.42", &all);
    CHECK((mixed.stopped.empty() && mixed.pieces.size() == 3 && mixed.notes.empty() && few < all));
    CHECK(folder.shell("ls out/upper").out == "book.json\n");
    CHECK(book_ratios(folder.path("out/upper/book.json")) == "(2s+1)/(2s) (6s+6)/(4s+5) (s+1)/s s");
    const auto lessons =
        LessonsCertificate::from_json(Json::parse(read_text(folder.path("out/upper/book.json")))).lessons;
    CHECK(std::set(lessons.begin(), lessons.end()).size() == lessons.size());

    // Packed files are read, and a packed book stays packed when it grows.
    REQUIRE(folder.shell("gzip out/lower/* out/upper/*").status == 0);
    CHECK(opened(folder, "1.3..1.42").table == mixed.table);
    CHECK(contains(export_file(folder.path("out"), {.format = ExportFormat::html}), "upper/book.json, start 3"));
    checked_pieces(folder, folder.run("bound --exact --speed 2..3 --out out --json").json());
    CHECK(folder.shell("ls out/upper").out == "book.json.gz\n");
    CHECK(opened(folder, "1.3..1.42").table == mixed.table);
}

TEST_CASE("a damaged book is kept, and its other starts go into the next one") {
    const Folder folder;
    copy_old_folder(folder);
    opened(folder, "1.3..1.42");
    const std::string path = folder.path("out/upper/book.json");
    Json book = Json::parse(read_text(path));
    book["lessons"].array().back()["chain"].array().resize(1);
    folder.write("out/upper/book.json", book.dump());
    CHECK(contains(error_of([&] { export_file(folder.path("out"), {.format = ExportFormat::html}); }),
                   "upper/book.json: start 2: a lesson fails"));
    CHECK(opened(folder, "1..1.1").notes.empty());  // the damage is out of range
    const RangeResult result = opened(folder, "1.4..1.42");
    CHECK(contains(result.notes.at(0), "Part of the file"));
    CHECK(read_text(folder.path("out/upper/book.kept-1.json")) == book.dump());
    CHECK(book_ratios(path) == "(2s+1)/(2s) (6s+6)/(4s+5) (s+1)/s");

    folder.write("out/upper/book.json", "{");
    CHECK(contains(opened(folder, "1.3..1.35").notes.back(), "book.kept-2.json"));
    CHECK(read_text(folder.path("out/upper/book.kept-2.json")) == "{");
    CHECK(book_ratios(path) == "(2s+1)/(2s) (s+1)/s");
}

TEST_CASE("two runs in one folder keep each other's starts") {
    const Folder folder;
    const Budget budget({.threads = 1});
    ArcBook book;
    RangeFolder first(folder.path("out"), book, budget);
    copy_old_folder(folder);
    opened(folder, "1.3..1.42");
    const ArcPtr gain = book.upper_arc(gridless::first_lessons()[1], 2, budget);
    first.keep({gain});
    CHECK(book_ratios(folder.path("out/upper/book.json")) == "(2s+1)/(2s) (6s+6)/(4s+5) (s+1)/s (s+2)/(s+1) s");
}

TEST_CASE("export writes over nothing that it reads from a folder") {
    const Folder folder;
    copy_old_folder(folder);
    REQUIRE(folder.run("sweep --speed 2 --grid 3 --out out").status == 0);
    for (const std::string name : {"upper/1.280776.json", "lower/1.366025.json", "pieces.csv", "speeds/s2/result.json",
                                   "speeds/s2/upper.json"}) {
        const Outcome outcome = folder.run("export out --format html --out out/" + name);
        CHECK((outcome.status == 2 && contains(outcome.err, "would destroy the input")));
    }
    for (int turn = 0; turn < 2; ++turn) CHECK(folder.run("export out --out out/page.html").status == 0);
}

TEST_CASE("a name with quotes, commas or lines is one cell of pieces.csv") {
    const Folder folder;
    copy_old_folder(folder);
    folder.shell("mv out/lower/1.366025.json 'out/lower/a\"b\n,,x,y.json'");
    opened(folder, "1.3..1.42");
    CHECK(contains(read_text(folder.path("out/pieces.csv")), ",true,\"lower/a\"\"b\n,,x,y.json\",upper/book.json\n"));
    CHECK(folder.run("export out --out page.html").status == 0);
}

TEST_CASE("on one thread a seed repeats its search of a range, and another seed does not") {
    const Folder folder;
    const auto book_of = [&](const std::string& out, const std::string& seed) {
        CHECK(folder.run("bound --exact --speed 1.1..1.42 --threads 1 --out " + out + " --seed " + seed).status == 0);
        return folder.shell("cat " + out + "/*/*").out;
    };
    const std::string first = book_of("a", "5");
    CHECK(book_of("b", "5") == first);
    CHECK(book_of("c", "6") != first);
}

TEST_CASE("two ranks share a range" * doctest::skip(on_ranks(2).empty())) {
    const Folder folder;
    const Outcome outcome = folder.shell(on_ranks(2) + "bound --exact --speed 5/4..1.42 --threads 1 --out out --json");
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(outcome.json().at("ranks").integer() == 2);
    CHECK(checked_pieces(folder, outcome.json()) == from_five_fourths);
}

}  // namespace stretchproof::test
