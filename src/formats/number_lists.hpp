// Many short lists of small whole numbers. A large certificate is millions of these, so a number takes one byte for
// every seven bits that it needs, and all lists share one block of memory.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace stretchproof {

class NumberLists {
  public:
    NumberLists() = default;
    explicit NumberLists(const std::vector<std::vector<int>>& lists);
    /// The lists of all parts, in order. The parts are left empty.
    static NumberLists joined(std::vector<NumberLists>& parts);

    std::size_t size() const { return ends_.size(); }
    void push_back(std::span<const int> numbers);
    /// Replaces `numbers` with one of the lists.
    void read(std::size_t index, std::vector<int>& numbers) const;
    std::vector<std::vector<int>> all() const;

  private:
    std::vector<std::uint8_t> bytes_;
    std::vector<std::size_t> ends_;
};

}  // namespace stretchproof
