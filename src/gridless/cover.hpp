// The jobs that known lessons answer at one situation. The answers are collected from the largest job down. Where they
// stop there is a hole, which the search must fill; once they come close enough to 0, a chain is chosen among them.
#pragma once

#include <optional>
#include <vector>

#include "gridless/learn.hpp"
#include "gridless/lesson_index.hpp"

namespace stretchproof::gridless {

class Cover {
  public:
    explicit Cover(Situation situation) : situation_(std::move(situation)), edge_(situation_.top()), searched_(edge_) {}

    const Situation& situation() const { return situation_; }

    /// Adds the links that answer this job, or only one of them. False if the index has none.
    bool look_up(double job, LessonIndex& index, bool all = true);
    /// Covers the jobs from the top down, as far as the index allows, and returns a chain if there is one by then.
    std::optional<Chain> extend(LessonIndex& index);
    /// The largest jobs that have no answer yet.
    Span hole() const;
    /// Goes on to the next hole. After that there is no chain.
    void skip_hole();
    bool has_skipped() const { return skipped_; }

  private:
    struct Answer {
        Link link;
        Span span;
    };
    void add(const Answer& answer);
    double reach_from(double edge) const;
    std::vector<Chain> endings(const Answer& answer) const;
    std::optional<Chain> best_chain() const;
    double cheapest_path(const std::vector<Span>& afterwards, std::size_t last, std::vector<Link>& links) const;

    Situation situation_;
    std::vector<Answer> answers_;  // by their largest job, descending
    double edge_;                  // every job from here up has an answer, or was skipped
    double searched_;              // from here up, the whole index has been asked
    bool skipped_ = false, changed_ = false;
};

}  // namespace stretchproof::gridless
