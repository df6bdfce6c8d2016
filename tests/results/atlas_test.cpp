#include <algorithm>
#include <filesystem>
#include <map>

#include "base/text.hpp"
#include "base/text_input.hpp"
#include "math/interval.hpp"
#include "report/published.hpp"
#include "support/support.hpp"

namespace stretchproof::test {
namespace {

constexpr std::size_t stride = sanitized ? 80 : 1;

struct AtlasPiece {
    Algebraic from;
    std::optional<Algebraic> to;
    RationalFunction lower, upper;
};

std::string atlas_path(std::string_view name) { return source_path("results/atlas/").append(name); }

/// What a certificate claims: itself, or its starts. Its other lines are long, and are not read.
const Json::Array& claims_in(const std::string& name) {
    static std::map<std::string, Json::Array> known;
    if (known.contains(name)) return known[name];
    const bool lower = name.starts_with("lower");
    const std::string text = read_text(atlas_path(name));
    const Json file = Json::parse(text.substr(0, text.find(lower ? "\"nodes\"" : "\"lessons\"")) + "\"rest\": 0}");
    CHECK(file.at("format").string() == (lower ? "stretchproof-formula" : "stretchproof-lessons"));
    CHECK(file.at("model").string() == "known-opt");
    return known[name] = lower ? Json::Array{file} : file.at("starts").array();
}

Algebraic end_in_table(std::string_view text) {
    if (!text.starts_with("the root of ")) return num(text);
    const std::vector<std::string_view> words = split(text, ' ');
    return Algebraic::from_json(
        Json::object({{"root_of", words.at(3)}, {"between", Json::Array{words.at(5), words.at(7)}}}));
}

/// The table, after checking that it has no holes, and that each piece is within the claims of its certificates.
std::vector<AtlasPiece> read_atlas() {
    const std::string table = read_text(atlas_path("pieces.csv"));
    std::vector<AtlasPiece> pieces;
    for (const std::string_view line : split(table, '\n')) {
        const std::vector<std::string_view> cells = split(line, ',');
        if (cells.size() != 9 || cells[0] == "from") continue;
        const AtlasPiece piece{end_in_table(cells[0]),
                               cells[1] == "inf" ? std::nullopt : std::optional(end_in_table(cells[1])),
                               RationalFunction::parse(cells[4]), RationalFunction::parse(cells[5])};
        INFO(std::string(line));
        CHECK(piece.from == (pieces.empty() ? 1 : pieces.back().to.value_or(0)));
        CHECK((cells[6] == "true") == (piece.lower == piece.upper));
        for (const int side : {0, 1})
            CHECK(std::ranges::any_of(claims_in(std::string(cells[7 + side])), [&](const Json& claim) {
                return claim.at("ratio").string() == cells[4 + side] &&
                       Algebraic::from_json(claim.at("from")) <= piece.from &&
                       (claim.at("to").is_null() || (piece.to && *piece.to <= Algebraic::from_json(claim.at("to"))));
            }));
        pieces.push_back(piece);
    }
    CHECK_FALSE(pieces.back().to);
    return pieces;
}

const std::vector<AtlasPiece>& atlas() {
    static const std::vector<AtlasPiece> pieces = read_atlas();
    return pieces;
}

const AtlasPiece& piece_at(const Algebraic& speed) {
    return *std::prev(std::ranges::upper_bound(atlas(), speed, {}, &AtlasPiece::from));
}

}  // namespace

TEST_CASE("every certificate in results is valid") {
    std::vector<std::string> paths;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path("results")))
        if (entry.path().extension() == ".json" ||
            (entry.path().extension() == ".xz" && !(sanitized && entry.path().filename() == "book.json.xz")))
            paths.push_back(entry.path());
    REQUIRE(paths.size() > 100);
    // Outlines are left to results/check, which knows how long each takes.
    std::string list;
    for (std::size_t k = 0; k < paths.size(); k += stride) list += paths[k] + '\n';
    const Folder folder;
    folder.write("list", list);
    const Outcome outcome = folder.shell(R"(xargs -d '\n' -n 1 -P 2 stretchproof verify --threads 1 < list)");
    CHECK_MESSAGE(outcome.status == 0, outcome.err);
    const std::vector<std::string_view> lines = split(outcome.out, '\n');
    CHECK(std::ranges::count_if(lines, [](std::string_view line) { return line.starts_with("Valid: "); }) ==
          std::ranges::count(list, '\n'));
}

TEST_CASE("the atlas takes at most 5 MB") {
    std::uintmax_t bytes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(atlas_path("")))
        if (entry.is_regular_file()) bytes += entry.file_size();
    CHECK(bytes <= 5'000'000);
}

TEST_CASE("the atlas lies within the published bounds, and is exact outside one range") {
    for (const AtlasPiece& piece : atlas()) {
        const Algebraic to = piece.to.value_or(1'000'000);
        const Number inside = rational_between(piece.from, to);
        INFO("s = ", inside.str());
        const PublishedBounds published = published_bounds({Machines::pair(inside)});
        CHECK((published.lower && piece.lower.at(inside) >= published.lower->ratio));
        CHECK((published.upper && piece.upper.at(inside) <= published.upper->ratio));
        if (piece.lower == piece.upper) continue;
        CHECK((piece.from > num("1.443") && to < num("5/3")));
        const RationalFunction width = piece.upper - piece.lower;
        CHECK_FALSE(Interval::closed(piece.from, to).signs(width.sign_polynomial()).negative);
        CHECK_FALSE(Interval::closed(piece.from, to).signs((width - Rational(1, 10'000)).sign_polynomial()).positive);
    }
}

TEST_CASE("the atlas is exact on most of the range that is left") {
    double open = 0;
    for (const AtlasPiece& piece : atlas())
        if (piece.lower != piece.upper) open += piece.to.value_or(2).to_double() - piece.from.to_double();
    CHECK(open < (5.0 / 3 - 1.443) / 5);
    int exact = 0;
    for (Rational speed(289, 200); speed < Rational(5, 3); speed += Rational(1, 200))
        exact += piece_at(speed).lower.at(speed) == piece_at(speed).upper.at(speed) ? 1 : 0;
    CHECK(exact >= 38);
    CHECK(piece_at(num("8/5")).lower.at(num("8/5")) == num("538/395"));
}

}  // namespace stretchproof::test
