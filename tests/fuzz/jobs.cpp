#include "stretchproof/jobs.hpp"

#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace stretchproof;
    for (const JobListOptions& options : {JobListOptions{}, JobListOptions{"2", DecimalMark::comma},
                                          JobListOptions{"size", DecimalMark::point}, JobListOptions{"all"}})
        fuzz::accepts([&] {
            for (const Number& job : parse_jobs(fuzz::as_text(data, size), options))
                fuzz::require(job.sign() >= 0, "no size is negative");
        });
    return 0;
}
