// The best exact job sizes for an adversary's strategy, as numbers or as formulas in the fastest speed s.
// docs/method/polish.md has the method.
#pragma once

#include <cstddef>
#include <string>

#include "stretchproof/certificate.hpp"

namespace stretchproof {

struct PolishOptions {
    static constexpr int most_variations = 1'000;

    bool formula = false;  ///< find the ratio and the jobs as functions of s
    int variations = 8;    ///< how many other small trees to try
    Limits limits{};
};

struct PolishResult {
    /// An adversary, or a formula certificate whose claim() has the formula and its range. It has passed the checker.
    Certificate certificate;
    std::string message;        ///< what it proves, as a sentence
    Number speed;               ///< the fastest of the given strategy
    Number ratio, given_ratio;  ///< at that speed
    std::size_t nodes = 0, given_nodes = 0;
    int trees = 0;          ///< how many were polished
    std::string stopped{};  ///< if not empty, why the work ended early; the result is then the best so far
};

/// Throws InputError unless the certificate is a valid adversary, or if it has no formula; TooLarge and Stopped.
PolishResult polish(const Certificate& adversary, const PolishOptions& options = {});
/// The same for a file, or standard input for "-".
PolishResult polish_file(const std::string& path, const PolishOptions& options = {});

}  // namespace stretchproof
