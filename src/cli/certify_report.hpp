// What `certify` prints about its findings, in words and as JSON.
#pragma once

#include <string>

#include "command.hpp"
#include "stretchproof/certify.hpp"

namespace stretchproof::cli {

struct CertifyReport {
    Json object;
    std::string text;
    Exit status;
};

CertifyReport report_of(const CertifyResult& result);

}  // namespace stretchproof::cli
