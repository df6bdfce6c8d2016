#include "base/text_input.hpp"
#include "math/algebraic.hpp"
#include "math/rational_function.hpp"
#include "stretchproof/certificate.hpp"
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
        for (const std::string side : {"lower", "upper"}) {
            const std::string text = read_text(folder.path(piece.at(side + "_certificate").string()));
            const Verification checked = verify(text);
            CHECK((checked.valid && checked.bound == side && checked.ratio == piece.at(side).string()));
            const Json file = Json::parse(text);
            CHECK(Algebraic::from_json(file.at("from")) <= from);
            CHECK((file.at("to").is_null() || (end && *end <= Algebraic::from_json(file.at("to")))));
        }
        CHECK(piece.at("exact").boolean() == (piece.at("lower").string() == piece.at("upper").string()));
        if (std::exchange(formula, piece.at("lower").string()) != piece.at("lower").string())
            summary += from.str() + ": " + formula + "; ";
    }
    return summary;
}

constexpr const char* from_five_fourths =
    "5/4: (2s+2)/(2s+1); (1+sqrt(17))/4: s; (1+sqrt(3))/2: (2s+1)/(2s); (1+sqrt(21))/4: (6s+6)/(4s+5); ";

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
        "[ $(ls out/*/*.json | wc -l) -ge 4 ] && break; sleep 0.01; done; kill -9 $!; wait");
    const Json resumed = folder.run("bound --exact --speed 2..3 --out out --json").json();
    CHECK(resumed.at("reused").integer() >= 3);
    CHECK(resumed.at("notes").array().empty());
}

TEST_CASE("two ranks share a range" * doctest::skip(on_ranks(2).empty())) {
    const Folder folder;
    const Outcome outcome = folder.shell(on_ranks(2) + "bound --exact --speed 5/4..1.42 --threads 1 --out out --json");
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(outcome.json().at("ranks").integer() == 2);
    CHECK(checked_pieces(folder, outcome.json()) == from_five_fourths);
}

}  // namespace stretchproof::test
