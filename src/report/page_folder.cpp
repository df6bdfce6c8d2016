// The data for the page of a range of speeds.
#include <fmt/core.h>

#include "base/parallel.hpp"
#include "base/text_input.hpp"
#include "problem/model.hpp"
#include "ranges/proof_set.hpp"
#include "report/page.hpp"
#include "report/published.hpp"

namespace stretchproof {
namespace {

Json end_json(const std::optional<Algebraic>& end) {
    return end ? Json::object({{"exact", end->str()}, {"decimal", end->decimal(15)}}) : Json();
}

Json piece_json(const ProofSet::Piece& piece) {
    const auto index = [](const std::optional<int>& proof) { return proof ? Json(*proof) : Json(); };
    return Json::object({{"from", end_json(piece.from)},
                         {"to", end_json(piece.to)},
                         {"speed", plain_speed(piece.from, piece.to).str()},
                         {"lower", index(piece.lower)},
                         {"upper", index(piece.upper)}});
}

/// A proof without its text is only named.
Json proof_json(const ProofSet::Proof& proof, const Budget& budget) {
    const auto game = [&] { return proof.text ? game_data(Json::parse(*proof.text, &budget), budget) : std::nullopt; };
    Json entry = with_context(proof.name, game).value_or(Json::object());
    entry["name"] = printable(proof.name, 400);
    entry["claim"] = proof.claim;
    entry["ratio"] = proof.ratio;
    return entry;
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

std::string range_page(const ProofSet& set, const Budget& budget) {
    Json::Array pieces, entries(set.proofs.size());
    for (const ProofSet::Piece& piece : set.pieces) pieces.push_back(piece_json(piece));
    parallel_for(budget.threads(), entries.size(),
                 [&](std::size_t k, int /*worker*/) { entries[k] = proof_json(set.proofs[k], budget); });
    Json data =
        Json::object({{"claim", fmt::format("Certified bounds on the optimal ratio for speeds 1 and s{}",
                                            rules_of(set.model).phrase)},
                      {"whole", Json::Array{Number(set.first_speed).decimal(9), Number(set.last_speed).decimal(9)}},
                      {"published", published_json(set.model)}});
    data["pieces"] = std::move(pieces);
    data["certificates"] = std::move(entries);
    return page_with(data);
}

}  // namespace stretchproof
