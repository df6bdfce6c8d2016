#include "formats/number_lists.hpp"

#include <utility>

namespace stretchproof {

NumberLists::NumberLists(const std::vector<std::vector<int>>& lists) {
    for (const std::vector<int>& list : lists) push_back(list);
}

NumberLists NumberLists::joined(std::vector<NumberLists>& parts) {
    std::size_t bytes = 0, lists = 0;
    for (const NumberLists& part : parts) {
        bytes += part.bytes_.size();
        lists += part.size();
    }
    NumberLists whole;
    whole.bytes_.reserve(bytes);
    whole.ends_.reserve(lists);
    for (NumberLists& held : parts) {
        const NumberLists part = std::exchange(held, {});
        for (const std::size_t end : part.ends_) whole.ends_.push_back(whole.bytes_.size() + end);
        whole.bytes_.insert(whole.bytes_.end(), part.bytes_.begin(), part.bytes_.end());
    }
    return whole;
}

void NumberLists::push_back(std::span<const int> numbers) {
    for (auto number : numbers) {
        auto bits = static_cast<std::uint32_t>(number);
        for (; bits >= 128; bits >>= 7) bytes_.push_back(bits | 128);
        bytes_.push_back(bits);
    }
    ends_.push_back(bytes_.size());
}

void NumberLists::read(std::size_t index, std::vector<int>& numbers) const {
    const std::size_t first = index == 0 ? 0 : ends_[index - 1], end = ends_.at(index);
    numbers.resize(end - first);
    std::size_t count = 0;
    for (std::size_t at = first; at < end;) {
        std::uint32_t bits = bytes_[at] & 127;
        for (int shift = 7; bytes_[at++] >= 128; shift += 7) bits |= (bytes_[at] & 127U) << shift;
        numbers[count++] = static_cast<int>(bits);
    }
    numbers.resize(count);
}

std::vector<std::vector<int>> NumberLists::all() const {
    std::vector<std::vector<int>> lists(size());
    for (std::size_t index = 0; index < size(); ++index) read(index, lists[index]);
    return lists;
}

}  // namespace stretchproof
