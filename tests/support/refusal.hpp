// A test of bad input names the cause that it expects. Any other mistake, also one in the test, has status 2 as well.
#pragma once

#include "support/support.hpp"

namespace stretchproof::test {

inline void check_refusal(const Outcome& outcome, std::string_view cause) {
    INFO("expected: ", cause, "; printed: ", outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, cause));
}

}  // namespace stretchproof::test
