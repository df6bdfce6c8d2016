// The jobs sent so far, kept as a stack that follows the search down and up.
//
// The past matters only through the offline packings that these jobs can form. So the search asks one question about
// them: can they be packed within this room? That is a bin packing problem, which this class answers exactly.
#pragma once

#include <cstdint>
#include <vector>

#include "grid/game/job_sets.hpp"

namespace stretchproof {

/// The set of all packings of the jobs is never built: it is dense, and the search asks about few of them. A question
/// is reduced to questions about fewer jobs, and answers are cached under the exact set and room. For one thread.
class History {
  public:
    static constexpr int doubling = JobSets::doubling;

    explicit History(const Game& game);

    void push(int job);
    void pop() { steps_.pop_back(); }
    int depth() const { return static_cast<int>(steps_.size()) - 1; }
    int last_job() const { return steps_.back().job; }
    /// The steps, without those too old to decide any question.
    std::vector<int> steps() const;
    void reset(const std::vector<int>& steps);

    bool fits(Room room) { return !game_.remembers_jobs || fits_set(steps_.back().set, room); }
    /// The same for the first `steps` steps.
    bool fits_after(int steps, Room room) { return !game_.remembers_jobs || fits_set(steps_[steps].set, room); }
    /// Whether they fit together with one more job.
    bool fits_with(int job, Room room) {
        return game_.layout.any_origin(room, job, [this](Room origin) { return fits(origin); });
    }
    /// The loads of one packing within a room that the jobs fit. Not after a doubling.
    Room packing_within(Room room);

  private:
    struct Step {
        int job = 0;
        SetId set = JobSets::empty;  // of the jobs up to here
    };
    struct Answer {
        Room room = 0;
        std::uint64_t tagged = 0;  // the set times two, plus one if it fits
    };

    bool fits_set(SetId id, Room room);
    bool fits_by_search(SetId id, Room room);

    const Game& game_;
    JobSets sets_;
    std::size_t bytes_after_clearing_ = 0;
    std::vector<Step> steps_{1};
    int answer_bits_;
    std::uint64_t misses_ = 0;
    std::vector<Answer> answers_;
};

}  // namespace stretchproof
