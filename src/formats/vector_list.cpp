#include "formats/vector_list.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <utility>

#include "base/text.hpp"
#include "base/text_input.hpp"

namespace stretchproof {

std::string format_vectors(std::span<const int> flat, int width) {
    std::string text;
    std::array<char, 12> digits{};
    for (std::size_t i = 0; i < flat.size(); ++i) {
        if (i > 0) text += i % width == 0 ? ", " : " ";
        text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), flat[i]).ptr);
    }
    return text;
}

std::vector<int> parse_vectors(std::string_view text, int width) {
    const auto fail = [&] {
        throw InputError(fmt::format("{} is not a list of vectors of {} whole numbers", excerpt(text), width));
    };
    std::vector<int> flat;
    flat.reserve(text.size() / 3);
    int in_vector = 0;
    for (std::size_t at = 0; at < text.size();) {
        if (!is_ascii_digit(text[at])) {
            if (text[at] == ',' ? std::exchange(in_vector, 0) != width : text[at] != ' ') fail();
            ++at;
            continue;
        }
        int value = 0;
        for (int digits = 0; at < text.size() && is_ascii_digit(text[at]); ++at) {
            if (++digits > 9) fail();
            value = value * 10 + (text[at] - '0');
        }
        flat.push_back(value);
        ++in_vector;
    }
    if (!flat.empty() && in_vector != width) fail();
    return flat;
}

}  // namespace stretchproof
