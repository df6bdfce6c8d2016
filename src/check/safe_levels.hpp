// The safe levels of an algorithm map whose unit is fixed.
//
// From safe levels the algorithm keeps the ratio without knowing anything about the earlier jobs: every job has a
// machine that is surely in time and leads only to safe levels again. There are too many to list in a file, so the
// checker works them out itself, in one pass from the fullest levels to the emptiest.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <vector>

#include "base/budget.hpp"
#include "check/map_frame.hpp"

namespace stretchproof {

class SafeLevels {
  public:
    /// What is safe one move away from some levels.
    class View {
      public:
        /// Whether the levels are safe once `machine` has risen to `level`, or cannot arise for their volume.
        bool safe(int machine, int level) const;
        /// A bit for each of the 64 buckets from `first` on: whether some machine surely takes it in time, with every
        /// landing safe.
        std::uint64_t answered(int first) const;

      private:
        friend class SafeLevels;
        Packed bits_from(int machine, unsigned level) const;
        std::uint64_t perhaps_late(int machine, int first) const;

        const SafeLevels* table_ = nullptr;
        const LevelVector* levels_ = nullptr;
        std::array<std::size_t, ceiling::machines> strips_{};
    };

    SafeLevels(const MapCertificate& map, const MapFrame& frame, const Budget& budget);

    /// A machine that stays on time even if it takes all that can still come. Levels with one are safe.
    std::optional<int> machine_for_all(const LevelVector& levels) const;
    /// For levels within the limits that have no machine_for_all().
    View view(const LevelVector& levels) const;

  private:
    int first_without_look(const LevelVector& levels, int machine) const;
    void tabulate_large_buckets(const MapCertificate& map, int machine, const Budget& budget);
    std::size_t number_strips(int machine, std::size_t first);
    void start_strip(std::size_t strip, LevelVector levels, int machine);
    int end_of_looks(const LevelVector& levels, int machine) const;
    void decide_from(LevelVector& levels, int machine, const Budget& budget);
    void decide(const View& around);

    const MapFrame& frame_;
    std::size_t strip_words_;
    /// A strip holds a bit for each level of one machine, with the others fixed. Strips are numbered in the dictionary
    /// order of those others: earlier[k][level] counts the strips that agree up to the k-th of them and are lower
    /// there.
    struct Numbering {
        std::size_t first = 0;
        std::vector<std::vector<std::size_t>> earlier;
    };
    std::vector<Numbering> numberings_;  // by the machine left out
    /// By machine and level: the least bucket that is in time there because it raises the optimum by itself. Empty for
    /// a machine that is on time up to its limit.
    std::array<std::vector<int>, ceiling::machines> large_bucket_;
    std::vector<char> started_;
    std::unique_ptr<std::uint64_t, void (*)(void*)> bits_{nullptr, std::free};
};

}  // namespace stretchproof
