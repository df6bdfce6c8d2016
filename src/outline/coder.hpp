// Packs a stream of whole numbers, by predicting each from several contexts (docs/formats/outline.md#the-code).
//
// This is context mixing with an arithmetic coder, after Mahoney's PAQ. A general packer such as xz sees only the bytes
// just before. Our numbers follow from other things, such as the loads, and this takes a third of xz's space.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace stretchproof {

/// One class writes and reads, so that a format is one walk over its data, and the two directions cannot differ.
class Coder {
  public:
    using Context = std::uint64_t;
    static constexpr int kinds = 24, most_contexts = 10;

    /// A writer. `items` is about the number of things in the stream, and sets the size of the table.
    explicit Coder(std::size_t items);
    /// A reader of what finish() gave. Throws InputError.
    Coder(std::size_t items, std::string_view code);

    bool reads() const { return reads_; }
    /// Writes `value`, from 0 to 2^30, and returns it. A reader ignores it and returns the next number; it throws
    /// InputError if there is none. Each `kind` of number is learned by itself.
    int number(int kind, int value, std::initializer_list<Context> contexts);
    /// The same, as the difference from a guess. Both are from 0 to 2^29, and so is the result.
    int near(int kind, int value, int guess, std::initializer_list<Context> contexts);
    /// A writer's code, in base 64. A reader throws InputError unless it is at the end.
    std::string finish();

    template <class... Numbers>
    static Context mix(Numbers... numbers) {
        Context all = 0;
        ((all = (all + static_cast<Context>(numbers) + 1) * 0x9E3779B97F4A7C15U, all ^= all >> 29), ...);
        return all;
    }

  private:
    struct Counter {
        std::uint16_t chance = 0;  // of a 1, in 65536ths
        std::uint8_t uses = 0, tag = 0;
    };
    using Weights = std::array<int, most_contexts>;

    bool predicted_bit(bool bit, std::uint32_t place, Weights& weights);
    bool coded_bit(bool bit, int chance);
    std::uint8_t next_byte();

    bool reads_ = false;
    std::vector<Counter> counters_;
    std::vector<Weights> weights_;
    std::array<Context, most_contexts> contexts_{};  // of the number in hand
    int context_count_ = 0;
    std::string bytes_;
    std::size_t bytes_read_ = 0;
    std::uint32_t low_ = 0, high_ = UINT32_MAX, window_ = 0;
};

}  // namespace stretchproof
