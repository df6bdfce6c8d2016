// The page for a folder. Its curve is made from the certificates alone, so a stale table cannot put a bound on it.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "base/text_input.hpp"
#include "bound/proof_file.hpp"
#include "formats/formula.hpp"
#include "formats/header.hpp"
#include "formats/lessons.hpp"
#include "math/skyline.hpp"
#include "problem/model.hpp"
#include "ranges/speed_result.hpp"
#include "report/page.hpp"
#include "report/published.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

namespace fs = std::filesystem;

/// A certificate in the folder: for one speed of a sweep, or else for an interval.
struct FolderProof {
    fs::path path;
    std::optional<Problem> problem{};
    Side side = Side::lower;
    ModelSpec model = Model::known_opt;
    RationalFunction ratio{};
    Algebraic from{};
    std::optional<Algebraic> to{};
    bool is_embedded = false;
    Json entry{};
};

std::set<fs::path> entries_of(const fs::path& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder, ignored), {}};
}

std::vector<FolderProof> list_proofs(const fs::path& folder) {
    std::vector<FolderProof> proofs;
    for (const char* part : {"formulas", "lower", "upper"})
        for (const fs::path& path : entries_of(folder / part))
            if (path.extension() == ".json") proofs.push_back({path});
    for (const fs::path& place : entries_of(folder / "speeds")) {
        const std::string index = place / "result.json";
        if (std::error_code ignored; !fs::exists(index, ignored)) continue;
        const SpeedResult result =
            with_context(index, [&] { return SpeedResult::from_json(Json::parse(read_text(index, 1 << 20))); });
        if (result.lower) proofs.push_back({place / "lower.json", result.problem, Side::lower});
        if (result.upper) proofs.push_back({place / "upper.json", result.problem, Side::upper});
    }
    return proofs;
}

/// The smallest files go into the page, to be played and saved. The others are only named.
void choose_embedded(std::vector<FolderProof>& proofs) {
    std::multimap<std::uintmax_t, FolderProof*> by_size;
    std::error_code ignored;
    for (FolderProof& proof : proofs) by_size.emplace(fs::file_size(proof.path, ignored), &proof);
    std::uintmax_t left = 32 << 20;
    for (const auto& [size, proof] : by_size) {
        if (size > left) return;
        left -= size;
        proof->is_embedded = true;
    }
}

/// Checks a certificate for an interval, and notes what it claims.
Verification read_interval(FolderProof& proof, const std::string& text, const Json& file, const Budget& budget) {
    Limits alone = budget.rest();
    alone.threads = 1;
    Verification checked = require_valid(text, alone);
    const auto note = [&](const auto& certificate, Side side) {
        std::tie(proof.ratio, proof.from, proof.to) = std::tie(certificate.ratio, certificate.from, certificate.to);
        proof.side = side;
    };
    if (checked.format == FormulaCertificate::format) {
        const FormulaCertificate formula = FormulaCertificate::from_json(file, &budget);
        proof.model = formula.model;
        note(formula, Side::lower);
        if (formula.fixed_speeds.size() == 1) return checked;
    } else if (checked.format == LessonsCertificate::format) {
        const LessonsCertificate lessons = LessonsCertificate::from_json(file, &budget);
        note(lessons, Side::upper);
        if (!lessons.single) return checked;
    }
    throw InputError("this is no bound for speeds 1 and s on an interval of s");
}

void read_proof(FolderProof& proof, const fs::path& folder, const Budget& budget) {
    const std::string text = read_text(proof.path);
    const Json file = Json::parse(text, &budget);
    Verification checked;
    if (proof.problem) {
        const auto held = ProofFile(proof.path, *proof.problem, proof.side, budget).held();
        budget.check();
        if (!held || held->text != text || proof.problem->machines.count() != 2)
            throw InputError(fmt::format("this is no valid certificate of a sweep for {}", proof.problem->str()));
        proof.model = proof.problem->spec();
        checked.ratio = held->ratio.str();
        checked.message =
            (proof.side == Side::lower ? lower_bound_claim : upper_bound_claim)(*proof.problem, held->ratio);
    } else {
        checked = read_interval(proof, text, file, budget);
    }
    proof.entry = (proof.is_embedded ? game_data(file, budget) : std::nullopt).value_or(Json::object());
    proof.entry["name"] = printable(proof.path.lexically_relative(folder).string(), 400);
    proof.entry["claim"] = checked.message;
    proof.entry["ratio"] = proof.problem ? checked.ratio : proof.ratio.str();
}

Json end_json(const std::optional<Algebraic>& end) {
    return end ? Json::object({{"exact", end->str()}, {"decimal", end->decimal(15)}}) : Json();
}

/// The indices of the best lower and upper certificate.
using BestProofs = std::array<int, 2>;

Json piece_json(const Algebraic& from, const std::optional<Algebraic>& to, const BestProofs& best) {
    const auto index = [](int k) { return k == Skyline::none ? Json() : Json(k); };
    return Json::object({{"from", end_json(from)},
                         {"to", end_json(to)},
                         {"speed", plain_speed(from, to).str()},
                         {"lower", index(best[0])},
                         {"upper", index(best[1])}});
}

Json::Array folder_pieces(const std::vector<FolderProof>& proofs, const Budget& budget) {
    constexpr BestProofs neither{Skyline::none, Skyline::none};
    std::array skylines{Skyline(Skyline::Best::highest, 1), Skyline(Skyline::Best::lowest, 1)};
    std::array<std::vector<int>, 2> added;
    std::map<Number, BestProofs> points;
    for (int k = 0; k < std::ssize(proofs); ++k) {
        budget.check();
        const FolderProof& proof = proofs[k];
        const int side = proof.side == Side::lower ? 0 : 1;
        if (proof.problem) {
            points.try_emplace(proof.problem->machines.fastest(), neither).first->second[side] = k;
        } else if (!proof.to || proof.from < *proof.to) {
            skylines[side].add(proof.ratio, proof.from, proof.to);
            added[side].push_back(k);
        }
    }
    Json::Array pieces;
    for (const auto& [speed, best] : points) pieces.push_back(piece_json(speed, speed, best));
    std::set<Algebraic> cuts;
    for (const Skyline& skyline : skylines)
        for (const auto& [from, owner] : skyline.owners()) cuts.insert(from);
    for (auto cut = cuts.begin(); cut != cuts.end();) {
        const Algebraic& from = *cut++;
        BestProofs best = neither;
        for (const int side : {0, 1})
            if (const int owner = skylines[side].at(from)->second; owner != Skyline::none)
                best[side] = added[side][owner];
        if (best != neither)
            pieces.push_back(piece_json(from, cut == cuts.end() ? std::nullopt : std::optional(*cut), best));
    }
    return pieces;
}

/// The speeds that the plot shows at first: those that were asked for, since certificates often hold further.
Json first_window(const std::vector<FolderProof>& proofs, const fs::path& folder) {
    std::set<Rational> speeds;
    for (const FolderProof& proof : proofs)
        if (proof.problem) speeds.insert(Rational::parse(proof.problem->machines.fastest().decimal(9)));
    const std::string table = folder / "pieces.csv";
    if (std::error_code ignored; fs::exists(table, ignored)) {
        const std::string text = read_text(table);
        for (const std::string_view row : split(text, '\n')) {
            const std::vector<std::string_view> cells = split(row, ',');
            if (cells.size() < 4 || cells[0] == "from") continue;
            with_context(table, [&] {
                const Rational from = Rational::parse(cells[2]);
                speeds.insert({from, cells[3] == "inf" ? from * Rational(5, 4) : Rational::parse(cells[3])});
            });
        }
    }
    if (speeds.empty()) speeds = {1, 2};
    const Rational least = *speeds.begin(), most = speeds.size() > 1 ? *speeds.rbegin() : least + Rational(1, 10);
    return Json::Array{Number(least).decimal(9), Number(most).decimal(9)};
}

Json published_json(ModelSpec model) {
    Json::Array bounds;
    for (const PublishedPiece& piece : published_pieces(model)) {
        using enum PublishedPiece::Side;
        bounds.push_back(Json::object({{"side", piece.side == both    ? "both"
                                                : piece.side == lower ? "lower"
                                                                      : "upper"},
                                       {"ratio", piece.ratio.str()},
                                       {"from", end_json(piece.from)},
                                       {"to", end_json(piece.to)},
                                       {"source", piece.source}}));
    }
    return bounds;
}

}  // namespace

std::string folder_page(const std::string& folder, const Budget& budget) {
    std::vector<FolderProof> proofs = list_proofs(folder);
    choose_embedded(proofs);
    parallel_for(budget.threads(), proofs.size(), [&](std::size_t k, int /*worker*/) {
        with_context(proofs[k].path.string(), [&] { read_proof(proofs[k], folder, budget); });
    });
    Json::Array pieces = folder_pieces(proofs, budget), entries;
    if (pieces.empty())
        throw InputError(
            fmt::format("{} holds no results of `sweep`, nor of `bound --exact` on a range of speeds", folder));
    const ModelSpec model = proofs[0].model;
    for (FolderProof& proof : proofs) {
        if (proof.model != model)
            throw InputError(
                fmt::format("{} and {} are for different models", proofs[0].path.string(), proof.path.string()));
        entries.push_back(std::move(proof.entry));
    }
    Json data = Json::object(
        {{"claim", fmt::format("Certified bounds on the optimal ratio for speeds 1 and s{}", rules_of(model).phrase)},
         {"whole", first_window(proofs, folder)},
         {"published", published_json(model)}});
    data["pieces"] = std::move(pieces);
    data["certificates"] = std::move(entries);
    return page_with(data);
}

}  // namespace stretchproof
