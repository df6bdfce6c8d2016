// Finds the moves of an algorithm map.
//
// A map lists no moves. It lists pairs, each of which claims that the algorithm can keep the ratio from some levels.
// For a pair and a job, the referee looks for a machine on which the job is in time and leads to another pair or to
// safe levels. The checker asks for every such move, and so proves all claims at once by induction. A scheduler asks
// only for the moves it needs.
#pragma once

#include <optional>
#include <vector>

#include "check/safe_levels.hpp"

namespace stretchproof {

class MapReferee {
  public:
    /// In place of a pair: the levels are safe, or no legal jobs lead there.
    static constexpr int no_pair = -1;

    /// A machine, and the pair that holds after each landing.
    struct Move {
        int machine = 0;
        int low = no_pair, high = no_pair;  // high: one level above the old level plus the bucket
    };

    /// Throws Invalid for a pair that is malformed, TooLarge and Stopped.
    MapReferee(const MapCertificate& map, const Budget& budget);
    MapReferee(const MapReferee&) = delete;
    MapReferee& operator=(const MapReferee&) = delete;

    const MapFrame& frame() const { return frame_; }
    /// Null in the online model, which has no safe levels.
    const SafeLevels* safe_levels() const { return safe_ ? &*safe_ : nullptr; }

    LevelVector levels_of(int pair) const;
    /// The move for a job of this bucket. `levels` are those of `pair`, or safe ones for no_pair.
    std::optional<Move> move(int pair, const LevelVector& levels, int bucket) const;
    /// The online model: the pair that holds once the unit is doubled.
    std::optional<int> after_doubling(int pair) const;
    /// Throws Invalid unless the pair has a move for every bucket that can come, and a pair for a doubling.
    void require_closed(int pair) const;

  private:
    struct Position {
        int pair;
        const LevelVector& levels;
        Packed packed;
        int volume;
        const SafeLevels::View* view;
    };
    /// A machine on a level above MapFrame::on_time is too late only if the jobs fit `room`, with at most this volume.
    struct Lateness {
        Packed room;
        int volume;
    };

    void read_pairs(const MapCertificate& map, const Budget& budget);
    void tabulate_lateness(const MapCertificate& map, const Budget& budget);
    bool rules_out(int pair, Packed room) const;
    bool rules_out_with_job(int pair, Packed room, int bucket) const;
    template <class RuledOut>
    std::optional<int> find_pair(Packed levels, const RuledOut& ruled_out) const;
    std::optional<int> after_landing(const Position& at, int machine, int bucket, int level) const;
    std::optional<Move> move(const Position& at, int bucket) const;

    MapFrame frame_;
    std::optional<SafeLevels> safe_;
    std::vector<std::vector<Lateness>> lateness_;  // by machine and level
    std::vector<Packed> levels_, rooms_;
    std::vector<std::size_t> first_room_;  // by pair, and one more
    VectorNumbers level_numbers_;
    std::vector<int> first_pair_, next_pair_;  // the pairs with the same levels, as a list
};

}  // namespace stretchproof
