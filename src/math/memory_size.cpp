// Reads an amount of memory as users write it.
#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "stretchproof/text.hpp"

namespace stretchproof {

std::uint64_t parse_memory(std::string text) {
    std::erase(text, ' ');
    const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::string unit = lower_case(text.substr(end));
    Rational scale = unit.empty() || unit == "b" ? 1 : 0;
    for (int power = 0; const std::string letter : {"k", "m", "g", "t"})
        if (++power; unit == letter || unit == letter + "b" || unit == letter + "ib") scale = Rational(1024).pow(power);
    const Rational bytes = end == 0 ? 0 : (Rational::parse(text.substr(0, end)) * scale).floor();
    if (bytes < 1) throw InputError(fmt::format("{} is not a size such as 500M or 4G", excerpt(text)));
    return bytes.to_int64();
}

}  // namespace stretchproof
