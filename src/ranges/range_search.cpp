#include "ranges/range_search.hpp"

namespace stretchproof {

RangeSearch::RangeSearch(SpeedSpan span, RangeFolder& folder, ArcBook& book, CheckProgress on_checking)
    : span_(std::move(span)), folder_(folder), on_checking_(std::move(on_checking)), trivial_(trivial_arcs(book)) {
    for (const ArcPtr& arc : trivial_) curve_.add(arc);
    record(folder_.check(span_, on_checking_));
}

void RangeSearch::record(const std::vector<ArcPtr>& arcs) {
    if (arcs.empty() && !pieces_.empty()) return;
    for (const ArcPtr& arc : arcs) curve_.add(arc);
    pieces_ = curve_.pieces(span_);
    // Outside the range, a trivial arc may be the best only because the folder's arcs there have not been checked.
    std::vector<ArcPtr> needed = curve_.arcs();
    for (const ArcPtr& arc : trivial_)
        if (std::ranges::count(pieces_, arc, arc->side == Side::lower ? &Curve::Piece::lower : &Curve::Piece::upper) ==
            0)
            std::erase(needed, arc);
    folder_.keep(needed);
}

void RangeSearch::run(const Driver<SpeedTask>& driver, std::uint64_t seed, const std::function<void()>& on_progress) {
    on_progress();
    try {
        // A search also starts from the arcs just outside the range.
        const auto moved = [](const Algebraic& end, double by) { return Rational::from_double(end.to_double() + by); };
        SpeedSpan near{moved(span_.from, -0.01), std::nullopt};
        if (span_.to) near.to = moved(*span_.to, 0.01);
        if (!is_exact()) record(folder_.check(near, on_checking_));
    } catch (const Stopped&) {
        // The pieces stand, and the driver still has to dismiss the other ranks.
    }
    Planner planner(seed);
    driver.lead(
        driver.budget.threads(), [&] { return planner.next(curve_, pieces_); },
        [&](const SpeedTask& task) {
            record(task.arcs);
            on_progress();
        });
}

}  // namespace stretchproof
