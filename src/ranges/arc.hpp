// An arc is one checked bound for an interval of speeds 1 and s: a formula certificate for a lower bound, or a start in
// a book of lessons for an upper bound. It also gives its tree or its lessons in the form from which a search can go
// on.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "check/book.hpp"
#include "grid/game/game.hpp"
#include "gridless/proof.hpp"
#include "gridless/speed_bracket.hpp"

namespace stretchproof {

/// The speeds from `from` to `to`, or without `to` all larger ones.
struct SpeedSpan {
    Algebraic from;
    std::optional<Algebraic> to;

    bool meets(const SpeedSpan& other) const { return (!to || other.from <= *to) && (!other.to || from <= *other.to); }
};

/// Every Arc has passed the checker.
struct Arc : SpeedSpan {
    Side side;
    RationalFunction ratio;
    std::string claim{};

    // Of a lower bound:
    std::string text{};
    std::size_t nodes = 0;
    std::optional<TunedTree> tree{};  ///< unless it has sand

    // Of an upper bound:
    Book::Start start{};         ///< in the ArcBook that made the arc
    gridless::LessonPtr root{};  ///< if this process has found it

    double ratio_near(const Number& speed) const { return ratio.at(speed).to_double(); }
};
using ArcPtr = std::shared_ptr<const Arc>;

/// From the text of a formula certificate for speeds 1 and s. Throws InputError unless it is valid, and Stopped.
ArcPtr read_lower_arc(std::string text, const Budget& budget);
/// From a formula of our own, and its tree if that is known. Null if there is none, or it is past the format's limits.
ArcPtr lower_arc(const std::optional<FormulaCertificate>& formula, const Budget& budget,
                 std::optional<TunedTree> tree = {});

/// The lessons of all upper arcs of a run. Threads may share it. Whatever has a budget throws Stopped.
class ArcBook : public Book {
  public:
    /// Throws Invalid.
    ArcPtr upper_arc(const Start& start, const Budget& budget, gridless::LessonPtr root = nullptr);
    /// The root's least ratio at this speed, on the widest interval around it. Null if that is only a point, or the
    /// lessons are past the format's limits.
    ArcPtr upper_arc(const gridless::LessonPtr& root, const Number& speed, const Budget& budget);

    /// An arc of either side, as a certificate of its own.
    std::string text_of(const Arc& arc) const;
    /// Null for a lower arc, and if the search cannot use the lessons.
    gridless::LessonPtr root_of(const Arc& arc, const Budget& budget);

  private:
    std::mutex recalling_;
    gridless::RecalledLessons recalled_;
};

/// The bounds that need no search: the ratio 1, and that of putting all jobs on the fast machine.
std::vector<ArcPtr> trivial_arcs(ArcBook& book);

}  // namespace stretchproof
