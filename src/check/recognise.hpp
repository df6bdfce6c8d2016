// The steps of verify(): recognising a certificate's format, and handing it to its checker.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "base/budget.hpp"
#include "check/check.hpp"
#include "formats/dot_strategy.hpp"
#include "stretchproof/certificate.hpp"

namespace stretchproof {

struct Recognised {
    CertificateKind kind;
    std::string_view format, bound;
};

/// Parses decoded text that is not DOT. Throws InputError, which says what it seems to be, unless it is a JSON object.
Json certificate_json(std::string_view text, const Budget& budget);
/// Throws InputError unless the format and its version are known.
Recognised recognise(const Json& file);
Recognised recognise(const DotStrategy& graph);

Verification verify_json(Json file, const Budget& budget);
Verification verify_dot(const DotStrategy& graph, const Budget& budget);

/// Calls `check`, which returns a Claim. Bad input from it is an invalid proof, unless it is past a limit.
template <class Check>
Verification verdict_of(std::string_view format, std::string_view bound, const Check& check) {
    try {
        Claim claim = check();
        return {true, std::string(format), std::move(claim.sentence), std::move(claim.ratio), std::string(bound)};
    } catch (const TooLarge&) {
        throw;
    } catch (const InputError& error) {
        return {false, std::string(format), error.what(), "", std::string(bound)};
    }
}

}  // namespace stretchproof
