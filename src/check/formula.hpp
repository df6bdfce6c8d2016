// The checker of formula certificates, for a caller that has read the file already.
#pragma once

#include "check/check.hpp"
#include "formats/formula.hpp"

namespace stretchproof {

/// The certificate must come from FormulaCertificate::from_json(), which checks its shape and its limits.
Claim check_read_formula(const FormulaCertificate& certificate, const Budget& budget);

}  // namespace stretchproof
