// The board on which an algorithm map is checked: which jobs may come, and how high each level may rise.
//
// None of these numbers is read from the file. They follow from its speeds, ratio, grid and model, by the tables in
// docs/formats/map.md.
#pragma once

#include <array>
#include <vector>

#include "check/fields.hpp"
#include "formats/map.hpp"

namespace stretchproof {

using LevelVector = std::array<int, ceiling::machines>;

struct MapFrame {
    /// Throws Invalid, or TooLarge if the numbers do not fit.
    explicit MapFrame(const MapCertificate& map);

    bool rescales;  // whether the unit doubles as the jobs grow
    int machines;
    /// A job of bucket y may come at volume v if least_volume <= v + y <= most_volume, and y <= largest_bucket.
    int least_volume = 0, most_volume = 0, largest_bucket = 0;
    LevelVector capacity{};  // with a fixed unit: the room that the jobs always fit
    LevelVector limit{};     // the highest level of any pair
    LevelVector on_time{};   // up to this level a machine keeps the ratio, whatever the jobs are
    Fields fields;

    int volume(const LevelVector& levels) const {
        int total = 0;
        for (int i = 0; i < machines; ++i) total += levels[i] > 0 ? levels[i] - 1 : 0;
        return total;
    }
};

}  // namespace stretchproof
