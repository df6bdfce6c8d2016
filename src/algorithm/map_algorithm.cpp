#include "algorithm/map_algorithm.hpp"

#include <fmt/core.h>

#include <numeric>

#include "check/map_referee.hpp"
#include "outline/outline.hpp"

namespace stretchproof {
namespace {

class MapRun : public Run {
  public:
    MapRun(const MapReferee& referee, int grid)
        : referee_(referee), frame_(referee.frame()), scale_(frame_.rescales ? 0 : grid), loads_(frame_.machines) {
        std::iota(machine_at_.begin(), machine_at_.end(), 0);
    }

    std::optional<int> place(const Number& size) override {
        // Where the model has no unit, the first job sets the unit.
        if (scale_.sign() == 0) scale_ = (frame_.least_volume + 1) / size;
        Number units = size * scale_;
        while (frame_.rescales && units > frame_.most_volume - frame_.volume(levels_) + 1) {
            if (!double_the_unit()) return std::nullopt;
            units /= 2;
        }
        if (units > frame_.largest_bucket + 1) return std::nullopt;
        last_bucket_ = static_cast<int>(units.ceil().to_int64()) - 1;
        last_pair_ = pair_;
        const std::optional<MapReferee::Move> move = referee_.move(pair_, levels_, last_bucket_);
        if (!move) return std::nullopt;

        int slot = move->machine;
        const int machine = machine_at_[slot];
        const Number load = loads_[machine] + units;
        const int level = static_cast<int>(load.ceil().to_int64());
        if (level > frame_.limit[slot]) return std::nullopt;  // only jobs that contradict what was announced get here
        loads_[machine] = load;
        pair_ = level > levels_[slot] + last_bucket_ ? move->high : move->low;
        for (levels_[slot] = level; frame_.fields.as_previous(slot) && levels_[slot - 1] < level; --slot) {
            std::swap(levels_[slot - 1], levels_[slot]);
            std::swap(machine_at_[slot - 1], machine_at_[slot]);
        }
        return machine;
    }

    std::string rule() const override {
        if (last_pair_ == MapReferee::no_pair) return fmt::format("safe levels, class {}", last_bucket_);
        return fmt::format("pair {}, class {}", last_pair_, last_bucket_);
    }

    std::string memory() const override {
        std::string text = fmt::format("{} {} ", pair_, frame_.rescales ? scale_.str() : "");
        for (int slot = 0; slot < frame_.machines; ++slot) text += static_cast<char>('a' + machine_at_[slot]);
        return text;
    }

    std::unique_ptr<Run> clone() const override { return std::make_unique<MapRun>(*this); }

  private:
    bool double_the_unit() {
        const std::optional<int> next = referee_.after_doubling(pair_);
        if (!next) return false;
        pair_ = *next;
        scale_ /= 2;
        for (Number& load : loads_) load /= 2;
        for (int& level : levels_) level = (level + 1) / 2;
        return true;
    }

    const MapReferee& referee_;
    const MapFrame& frame_;
    Number scale_;               // units in a job of size 1
    std::vector<Number> loads_;  // in units, by machine
    LevelVector levels_{};       // in the map's order, where machines of equal speed stand fullest first
    LevelVector machine_at_{};   // the machine at each place of that order
    int pair_ = 0, last_pair_ = 0, last_bucket_ = 0;
};

class MapAlgorithm : public Algorithm {
  public:
    MapAlgorithm(const MapCertificate& map, const Budget& budget)
        : problem_(map.problem), ratio_(map.ratio), grid_(map.grid), referee_(map, budget) {}

    std::string name() const override { return fmt::format("the algorithm map on grid {}", grid_); }
    const Problem& problem() const override { return problem_; }
    std::optional<Number> ratio() const override { return ratio_; }
    std::unique_ptr<Run> start() const override { return std::make_unique<MapRun>(referee_, grid_); }

  private:
    Problem problem_;
    Number ratio_;
    int grid_;
    MapReferee referee_;
};

}  // namespace

std::unique_ptr<Algorithm> load_map_algorithm(const Json& file, const Budget& budget) {
    return std::make_unique<MapAlgorithm>(read_map(file, budget), budget);
}

}  // namespace stretchproof
