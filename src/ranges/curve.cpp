#include "ranges/curve.hpp"

#include <algorithm>

namespace stretchproof {

bool Curve::Piece::exact() const {
    if (!lower || !upper) return false;
    if (lower->ratio == upper->ratio) return true;
    const std::optional<Number>& speed = from.number();
    return speed && to == from && lower->ratio.at(*speed) == upper->ratio.at(*speed);
}

void Curve::add(const ArcPtr& arc) {
    auto& [skyline, arcs] = halves_[arc->side == Side::lower ? 0 : 1];
    skyline.add(arc->ratio, arc->from, arc->to);
    arcs.push_back(arc);
    std::vector<ArcPtr> used(arcs.size());
    for (const auto& entry : skyline.owners())
        if (entry.second != Skyline::none) used[entry.second] = arcs[entry.second];
    arcs = std::move(used);
}

std::vector<Curve::Piece> Curve::pieces(const SpeedSpan& span) const {
    const auto& [below, above] = halves_;
    std::vector<Piece> pieces;
    auto lower = below.skyline.at(span.from), upper = above.skyline.at(span.from);
    for (Algebraic from = span.from;;) {
        Piece& piece = pieces.emplace_back(Piece{{from, span.to}, below.arc(lower->second), above.arc(upper->second)});
        const auto next_lower = std::next(lower), next_upper = std::next(upper);
        const bool lower_ends = next_lower != below.skyline.owners().end(),
                   upper_ends = next_upper != above.skyline.owners().end();
        if (!lower_ends && !upper_ends) return pieces;
        const std::strong_ordering order =
            lower_ends && upper_ends ? next_lower->first <=> next_upper->first : upper_ends <=> lower_ends;
        from = std::is_lteq(order) ? next_lower->first : next_upper->first;
        if (span.to && from >= *span.to) return pieces;
        piece.to = from;
        if (std::is_lteq(order)) lower = next_lower;
        if (std::is_gteq(order)) upper = next_upper;
    }
}

std::vector<ArcPtr> Curve::arcs_near(Side side, const Algebraic& speed, int reach) const {
    const auto& [skyline, arcs] = half(side);
    auto below = skyline.at(speed), above = below;
    std::vector<ArcPtr> near{arcs[below->second]};
    const auto take = [&, &all = arcs](int index) {
        if (std::ranges::count(near, all[index]) == 0) near.push_back(all[index]);
    };
    for (int step = 0; step < reach; ++step) {
        if (below != skyline.owners().begin()) take((--below)->second);
        if (std::next(above) != skyline.owners().end()) take((++above)->second);
    }
    return near;
}

std::vector<ArcPtr> Curve::arcs() const {
    std::vector<ArcPtr> all;
    for (const Half& one : halves_)
        std::ranges::copy_if(one.arcs, std::back_inserter(all), [](const ArcPtr& arc) { return arc != nullptr; });
    return all;
}

std::vector<Curve::Piece> merged(const std::vector<Curve::Piece>& pieces) {
    const auto differ = [](const ArcPtr& a, const ArcPtr& b) { return a && b ? a->ratio != b->ratio : a != b; };
    std::vector<Curve::Piece> rows;
    for (const Curve::Piece& piece : pieces) {
        if (rows.empty() || differ(rows.back().lower, piece.lower) || differ(rows.back().upper, piece.upper))
            rows.push_back(piece);
        rows.back().to = piece.to;
    }
    return rows;
}

}  // namespace stretchproof
