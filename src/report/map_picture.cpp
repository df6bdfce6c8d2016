#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "check/map_referee.hpp"
#include "report/chart.hpp"
#include "report/load_picture.hpp"
#include "stretchproof/error.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {
namespace {

enum class MapCell : std::uint8_t { blank, one_takes_all, safe, small_to_first, small_to_second, no_job };

/// The plane of levels, in cells that each stand for stride(0) levels of one machine and stride(1) of the other.
class MapRaster {
  public:
    MapRaster(const MapFrame& frame, double unit)
        : limit_{frame.limit[0], frame.limit[1]},
          unit_(unit),
          cells_(limit_[0] / stride(0) + 1, std::vector<MapCell>(limit_[1] / stride(1) + 1)) {}

    int stride(int machine) const { return limit_[machine] / most_cells + 1; }
    void set(int first, int second, MapCell cell) { cells_[first / stride(0)][second / stride(1)] = cell; }

    /// Where a cell begins. Level c stands for the loads in (c - 1, c] units. Level 0 is the one load 0, and gets a
    /// thin strip outside the axis, however large the unit is.
    double edge(int machine, std::ptrdiff_t cell) const {
        return unit_ *
               (cell == 0 ? -std::min(1.0, limit_[machine] / 50.0) : static_cast<double>(cell * stride(machine) - 1));
    }

    /// One rectangle for each vertical run of such cells.
    std::vector<ChartPoint> outline(MapCell cell) const {
        std::vector<ChartPoint> points;
        for (int i = 0; i < std::ssize(cells_); ++i) {
            const double left = edge(0, i), right = edge(0, i + 1);
            const std::vector<MapCell>& column = cells_[i];
            for (auto run = std::ranges::find(column, cell); run != column.end();) {
                const auto end = std::find_if(run, column.end(), [&](MapCell other) { return other != cell; });
                const double low = edge(1, run - column.begin()), high = edge(1, end - column.begin());
                points.insert(points.end(), {{left, low}, {right, low}, {right, high}, {left, high}, {NAN, NAN}});
                run = std::find(end, column.end(), cell);
            }
        }
        return points;
    }

  private:
    static constexpr int most_cells = 500;
    std::array<int, 2> limit_;
    double unit_;
    std::vector<std::vector<MapCell>> cells_;
};

void mark_safe_levels(const MapFrame& frame, const SafeLevels& safe, bool equal_speeds, MapRaster& raster) {
    for (int first = 0; first <= frame.limit[0]; first += raster.stride(0)) {
        for (int second = 0; second <= frame.limit[1]; second += raster.stride(1)) {
            const LevelVector levels{first, second};
            if (frame.volume(levels) > frame.most_volume) break;
            if (equal_speeds && first < second) break;  // M1 is then the fuller machine
            if (safe.machine_for_all(levels)) {
                raster.set(first, second, MapCell::one_takes_all);
            } else if (safe.view(levels).safe(0, first)) {
                raster.set(first, second, MapCell::safe);
            }
        }
    }
}

}  // namespace

std::string map_svg(const MapCertificate& map, const Budget& budget) {
    if (map.problem.machines.count() != 2)
        throw InputError(fmt::format("a map can be drawn for two machines, not {}", map.problem.machines.count()));
    const MapReferee referee(map, budget);
    const MapFrame& frame = referee.frame();
    const double unit = frame.rescales ? 1 : 1.0 / map.grid;
    MapRaster raster(frame, unit);
    if (referee.safe_levels() != nullptr)
        mark_safe_levels(frame, *referee.safe_levels(), map.problem.machines.all_equal(), raster);
    for (int pair = 0; pair < std::ssize(map.pairs); ++pair) {
        budget.check();
        const LevelVector levels = referee.levels_of(pair);
        const auto move = referee.move(pair, levels, std::max(0, frame.least_volume - frame.volume(levels)));
        raster.set(levels[0], levels[1],
                   !move                ? MapCell::no_job
                   : move->machine == 1 ? MapCell::small_to_second
                                        : MapCell::small_to_first);
    }
    const char* in_units = frame.rescales ? ", in the map's present unit" : "";
    ChartPanel panel{.title = fmt::format("ratio {}, grid {}", with_decimal(map.ratio, Rounding::up), map.grid),
                     .x = {fmt::format("load of M1{}", in_units), raster.edge(0, 0), frame.limit[0] * unit},
                     .y = {fmt::format("load of M2{}", in_units), raster.edge(1, 0), frame.limit[1] * unit}};
    const auto draw = [&](MapCell cell, const char* label, const char* paint) {
        if (std::vector<ChartPoint> points = raster.outline(cell); !points.empty())
            panel.series.push_back({label, ChartSeries::Style::area, std::move(points), paint});
    };
    draw(MapCell::one_takes_all, "one machine can take all the rest", colour::grey);
    draw(MapCell::safe, "safe, whatever jobs came before", colour::green);
    draw(MapCell::small_to_first, "a pair sends small jobs to M1", colour::blue);
    draw(MapCell::small_to_second, "a pair sends small jobs to M2", colour::vermilion);
    draw(MapCell::no_job, frame.rescales ? "the unit doubles before any job" : "no job can come", colour::purple);
    return Chart{.title = fmt::format("A map for {}", map.problem.str()),
                 .panels = {panel},
                 .panel_width = 620,
                 .panel_height = 700}
        .svg();
}

}  // namespace stretchproof
