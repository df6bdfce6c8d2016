#include "base/ceilings.hpp"

#include <fmt/core.h>

#include "stretchproof/error.hpp"

namespace stretchproof {

void require_between(std::string_view name, std::int64_t value, std::int64_t least, std::int64_t most) {
    if (value > most) throw TooLarge(fmt::format("{} {} is past the limit of {}", name, value, most));
    if (value < least) throw InputError(fmt::format("{} must be at least {}, not {}", name, least, value));
}

}  // namespace stretchproof
