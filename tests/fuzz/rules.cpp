#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace stretchproof;
    const std::string path = fuzz::as_file(fuzz::as_text(data, size));
    fuzz::accepts([&] { fuzz::places_jobs(*load_algorithm(path, {.machines = Machines::pair(Rational(17, 10))})); });
    return 0;
}
