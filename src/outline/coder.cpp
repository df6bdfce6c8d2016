#include "outline/coder.hpp"

#include <algorithm>
#include <bit>

#include "stretchproof/error.hpp"

namespace stretchproof {
namespace {

constexpr int widest = 30, weight_sets = 2 * (widest + 1), surest = 2560;
constexpr std::string_view base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Between chances and their log odds, in whole numbers, so that every machine computes the same.
struct Logistic {
    std::array<int, 2 * surest + 1> chance{};  // by log odds, from -surest
    std::array<int, 4096> log_odds{};          // by a sixteenth of the chance
    std::array<int, 31> rate{};                // by the uses of a counter

    constexpr Logistic() {
        constexpr std::uint64_t one = std::uint64_t{1} << 32;
        std::uint64_t against = one;
        for (int x = 0; x <= surest; ++x, against = against * 255 / 256) {
            chance[surest + x] = static_cast<int>((one << 16) / (one + against));
            chance[surest - x] = 65536 - chance[surest + x];
        }
        for (int part = 0, x = 0; part < 4096; ++part) {
            while (chance[x] < 16 * part + 8) ++x;
            log_odds[part] = x - surest;
        }
        for (int uses = 0; uses <= 30; ++uses) rate[uses] = 8192 / (2 * uses + 3);
    }
};
constexpr Logistic logistic;

[[noreturn]] void damaged(std::string_view how) { throw InputError("the code is damaged: " + std::string(how)); }

/// Cuts a string of `from`-bit digits into `to`-bit digits. With `pad`, zeros fill the last one.
std::string regrouped(std::string_view digits, int from, int to, bool pad) {
    std::string result;
    unsigned held = 0;
    int count = 0;
    for (const unsigned char digit : digits) {
        held = (held << from | digit) & 0xFFFF;
        for (count += from; count >= to; count -= to)
            result += static_cast<char>(held >> (count - to) & ((1 << to) - 1));
    }
    if (pad && count > 0) result += static_cast<char>(held << (to - count) & ((1 << to) - 1));
    return result;
}

}  // namespace

Coder::Coder(std::size_t items)
    : counters_(std::size_t{1} << std::clamp(static_cast<int>(std::bit_width(items)) + 3, 16, 26)),
      weights_(std::size_t{kinds} * weight_sets) {
    for (Weights& weights : weights_) weights.fill(20'000);
}

Coder::Coder(std::size_t items, std::string_view code) : Coder(items) {
    reads_ = true;
    std::string digits(code);
    for (char& digit : digits) {
        if (base64.find(digit) == base64.npos) damaged("it is not base 64");
        digit = static_cast<char>(base64.find(digit));
    }
    bytes_ = regrouped(digits, 6, 8, false);
    for (int k = 0; k < 4; ++k) window_ = window_ << 8 | next_byte();
}

std::uint8_t Coder::next_byte() {
    if (bytes_read_ == bytes_.size()) damaged("it ends early");
    return bytes_[bytes_read_++];
}

std::string Coder::finish() {
    if (reads_) {
        if (bytes_read_ != bytes_.size()) damaged("it goes on after the end of the proof");
        return {};
    }
    for (int shift = 24; shift >= 0; shift -= 8) bytes_ += static_cast<char>(low_ >> shift);
    std::string code = regrouped(bytes_, 8, 6, true);
    for (char& digit : code) digit = base64[digit];
    return code;
}

inline bool Coder::coded_bit(bool bit, int chance) {
    const auto middle = static_cast<std::uint32_t>(low_ + (std::uint64_t{high_ - low_} * chance >> 16));
    if (reads_) bit = window_ <= middle;
    bit ? high_ = middle : low_ = middle + 1;
    for (; (low_ ^ high_) >> 24 == 0; low_ <<= 8, high_ = high_ << 8 | 255) {
        if (reads_) {
            window_ = window_ << 8 | next_byte();
        } else {
            bytes_ += static_cast<char>(low_ >> 24);
        }
    }
    return bit;
}

inline bool Coder::predicted_bit(bool bit, std::uint32_t place, Weights& weights) {
    std::array<Counter*, most_contexts> counters{};
    std::array<int, most_contexts> opinions{};
    std::int64_t sum = 0;
    for (int i = 0; i < context_count_; ++i) {
        Counter& counter = counters_[(contexts_[i] + place) & (counters_.size() - 1)];
        const auto tag = static_cast<std::uint8_t>(contexts_[i] >> 56);
        if (counter.uses == 0 || counter.tag != tag) counter = {32768, 0, tag};
        counters[i] = &counter;
        opinions[i] = logistic.log_odds[counter.chance >> 4];
        sum += std::int64_t{weights[i]} * opinions[i];
    }
    const int chance = logistic.chance[surest + std::clamp<std::int64_t>(sum >> 16, -surest, surest)];
    bit = coded_bit(bit, chance);
    const int target = bit ? 65535 : 0;
    for (int i = 0; i < context_count_; ++i) {
        weights[i] =
            std::clamp(weights[i] + (((target - chance) * opinions[i] + (1 << 14)) >> 15), -(1 << 20), 1 << 20);
        Counter& counter = *counters[i];
        counter.chance += (target - counter.chance) * logistic.rate[counter.uses] >> 12;
        counter.uses += counter.uses < 30 ? 1 : 0;
    }
    return bit;
}

int Coder::number(int kind, int value, std::initializer_list<Context> contexts) {
    context_count_ = 0;
    for (const Context context : contexts) {
        contexts_.at(context_count_) = mix(context, kind, context_count_);
        __builtin_prefetch(&counters_[contexts_[context_count_++] & (counters_.size() - 1)]);
    }
    Weights* const weights = &weights_.at(static_cast<std::size_t>(kind) * weight_sets);
    // Elias's gamma code of value + 1: its width in unary, and then its digits. Small numbers use counters side by
    // side.
    const std::uint32_t whole = static_cast<std::uint32_t>(value) + 1;
    int width = 0;
    while (predicted_bit(whole >> width > 1, (1U << width) - 1, weights[width]))
        if (++width > widest) damaged("a number is too large");
    std::uint32_t digits = 1;
    for (int at = width - 1; at >= 0; --at) {
        const bool bit = predicted_bit((whole >> at & 1) != 0, (1U << width) - 1 + digits, weights[widest + 1 + width]);
        digits = 2 * digits + (bit ? 1 : 0);
    }
    if (digits - 1 > 1U << widest) damaged("a number is too large");
    return static_cast<int>(digits - 1);
}

int Coder::near(int kind, int value, int guess, std::initializer_list<Context> contexts) {
    const int folded = number(kind, value > guess ? 2 * (value - guess) - 1 : 2 * (guess - value), contexts);
    value = folded % 2 == 1 ? guess + folded / 2 + 1 : guess - folded / 2;
    if (value < 0 || value > 1 << 29) damaged("a number is out of range");
    return value;
}

}  // namespace stretchproof
