// What the reader makes of a job list, as text: its sizes or its error, and its notices.
#pragma once

#include "base/text.hpp"
#include "stretchproof/jobs.hpp"
#include "support/support.hpp"

namespace stretchproof::test {

inline std::string sizes_in(std::string_view bytes, const JobListOptions& options = {}) {
    std::vector<std::string> sizes;
    try {
        for (const Number& size : parse_jobs(bytes, options)) sizes.push_back(size.str());
    } catch (const InputError& error) {
        return error.what();
    }
    return join(sizes, " ");
}

inline std::string notices_of(std::string_view bytes, JobListOptions options = {}) {
    std::string notices;
    options.on_notice = [&](const std::string& notice) { notices += notice + "\n"; };
    parse_jobs(bytes, options);
    return notices;
}

}  // namespace stretchproof::test
