// Every format, through the checker and through the loader of algorithm maps. A short map can rightly ask for a
// long check, as its safe levels are not written out. So there are limits, and every check must keep to them.
#include "stretchproof/certificate.hpp"

#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    using namespace stretchproof;
    const std::string path = fuzz::as_file(fuzz::as_text(data, size));
    const Limits limits{.threads = 1, .seconds = 2, .memory = std::uint64_t{1} << 30};
    Verification result;
    if (fuzz::accepts([&] { result = verify_file(path, limits); }))
        fuzz::require(!result.message.empty(), "a verdict has a message");
    std::unique_ptr<Algorithm> map;
    if (fuzz::accepts([&] { map = load_algorithm(path, {.limits = limits}); })) {
        bool placed = false;
        fuzz::accepts([&] { placed = fuzz::places_jobs(*map); });
        fuzz::require(placed || !result.valid, "a valid map places every job");
    }
    return 0;
} catch (const stretchproof::Stopped&) {
    return 0;
}
