// A convex set of situations, held both as inequalities and as corners, so that it can be cut down step by step.
//
// This is the double description method of Motzkin, Raiffa, Thompson and Thrall, in whole numbers. The set is kept as a
// cone: a corner whose unit column is 0 is a direction in which the set has no end.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "gridless/lesson.hpp"

namespace stretchproof::gridless {

/// A region grew past its limit on corners or rows, or a number grew too large to stay exact.
struct TooIntricate {};

class Region {
  public:
    static constexpr int most_coefficient = 1 << 17;
    using Point = std::array<std::int64_t, most_marks + 3>;

    /// The points with u >= 0 and with this many ascending numbers from 0 up, where the rows of `domain` hold.
    Region(int numbers, const std::vector<Row>& domain);

    /// Keeps the part where the row holds. Its coefficients must be at most `most_coefficient`. Throws TooIntricate.
    void cut(const Row& row);

    /// Cuts until every corner is accepted. `objection` returns false, or true and a row that the corner violates.
    template <class Objection>
    void cut_until_accepted(const Objection& objection) {
        for (int slot = 0; slot < std::ssize(corners_); ++slot) waiting_.push_back(slot);
        for (Row row{}; !waiting_.empty();) {
            const int slot = waiting_.back();
            waiting_.pop_back();
            if (corners_[slot] != Point{} && objection(corners_[slot], row)) cut(row);
        }
    }

    /// The cuts that bound the region. The others follow from them and from the inequalities that it started with.
    std::vector<Row> needed_cuts() const;
    Box box() const;
    int columns() const { return columns_; }
    template <class Sum = std::int64_t>
    Sum value(const Row& row, const Point& point) const {
        Sum sum = 0;
        for (int k = 0; k < columns_; ++k) sum += Sum{row[k]} * point[k];
        return sum;
    }

  private:
    static constexpr int words = 4;
    using RowSet = std::array<std::uint64_t, words>;

    using CornerSet = std::vector<std::uint64_t>;
    struct Corner {
        Point point;
        RowSet tight;
    };

    std::vector<bool> needed_rows() const;
    void forget_needless_rows();
    void find_crossings(int outside, const std::vector<std::int64_t>& values, std::vector<Corner>& crossings) const;
    void add(const Corner& corner);
    void remove(int slot);

    int columns_;
    std::size_t given_ = 0;  // the first given_ rows are those it started with
    std::vector<Row> rows_;
    std::vector<CornerSet> met_;  // by row: the corners that meet it with equality
    std::vector<Point> corners_;  // by slot; all zeros in a vacant one
    std::vector<RowSet> tight_;   // by slot: the rows that the corner meets with equality
    std::vector<int> vacant_;
    std::vector<int> waiting_;  // slots that cut_until_accepted() has yet to look at
};

}  // namespace stretchproof::gridless
