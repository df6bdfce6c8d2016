// An exception through the code of GMP would leave numbers broken, so a lack of memory there can only end the process.
#include <gmp.h>

#include <cstdlib>
#include "stretchproof/error.hpp"

namespace stretchproof {

void when_numbers_lack_memory(void (*give_up)()) {
    static void (*handler)() = nullptr;
    handler = give_up;
    static constexpr auto checked = [](void* block) {
        if (block == nullptr) handler();
        return block;
    };
    mp_set_memory_functions(
        [](std::size_t bytes) { return checked(std::malloc(bytes)); },
        [](void* block, std::size_t /*before*/, std::size_t bytes) { return checked(std::realloc(block, bytes)); },
        nullptr);
}

}  // namespace stretchproof
