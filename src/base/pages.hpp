// An array of zeros that costs no memory until it is written, and gives all of it back to the system when it ends.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <utility>

namespace stretchproof {

template <class Item>
class Pages {
  public:
    Pages() = default;
    /// Throws std::bad_alloc. With `at_once` it takes all its memory now, which is quicker if most will be used.
    explicit Pages(std::size_t count, bool at_once = false) : bytes_(count * sizeof(Item) + 1) {
        const int flags = MAP_PRIVATE | MAP_ANONYMOUS | (at_once ? MAP_POPULATE : 0);
        void* memory = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, flags, -1, 0);
        if (memory == MAP_FAILED) throw std::bad_alloc();
        items_ = static_cast<Item*>(memory);
    }
    ~Pages() {
        if (items_ != nullptr) munmap(items_, bytes_);
    }
    Pages(Pages&& other) noexcept { *this = std::move(other); }
    Pages& operator=(Pages&& other) noexcept {
        std::swap(items_, other.items_);
        std::swap(bytes_, other.bytes_);
        return *this;
    }

    explicit operator bool() const { return items_ != nullptr; }
    Item& operator[](std::size_t index) const { return items_[index]; }

  private:
    Item* items_ = nullptr;
    std::size_t bytes_ = 0;
};

}  // namespace stretchproof
