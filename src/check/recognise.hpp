// The first step of verify(), for those who read a certificate without checking it.
#pragma once

#include <string>
#include <string_view>

#include "base/budget.hpp"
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

}  // namespace stretchproof
